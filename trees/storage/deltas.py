"""A text as pieces of another. It is found in linear time, and suits JSON with long lists of ids."""

from bisect import bisect_left

Delta = list[tuple[int, int] | str]
"""In order: the ranges to take from the other text, and new text."""

_WORTH_A_RANGE = 16


def difference(old: str, new: str) -> Delta:
    shortest = min(len(old), len(new))
    head = bisect_left(range(shortest), True, key=lambda n: not old.startswith(new[: n + 1]))
    tail = bisect_left(range(shortest - head), True, key=lambda n: not old.endswith(new[-n - 1 :]))
    starts: dict[str, int] = {}
    position = head
    for item in _items(old[head : len(old) - tail]):
        starts.setdefault(item, position)
        position += len(item)

    pieces: Delta = [(0, head)]
    for item in _items(new[head : len(new) - tail]):
        last = pieces[-1]
        if isinstance(last, tuple) and old.startswith(item, last[1]):
            pieces[-1] = last[0], last[1] + len(item)
        else:
            pieces.append((starts[item], starts[item] + len(item)) if item in starts else item)
    pieces.append((len(old) - tail, len(old)))
    return _tidied(old, pieces)


def apply(old: str, delta: Delta) -> str:
    return "".join(piece if isinstance(piece, str) else old[piece[0] : piece[1]] for piece in delta)


def _items(text: str) -> list[str]:
    *whole, last = text.split(",")
    return [f"{item}," for item in whole] + [last]


def _tidied(old: str, pieces: Delta) -> Delta:
    tidy: Delta = []
    texts: list[str] = []
    for piece in pieces:
        if isinstance(piece, str) or piece[1] - piece[0] < _WORTH_A_RANGE:
            texts.append(apply(old, [piece]))
        else:
            tidy += "".join(texts), piece
            texts.clear()
    return [piece for piece in (*tidy, "".join(texts)) if piece]
