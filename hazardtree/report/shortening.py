"""Cutting texts short, so that those which differ still look different."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from os.path import commonprefix
from typing import TypeVar

Cut = TypeVar("Cut", bound=Hashable)

BEFORE_LABEL = "\u00a0· "

_LONGEST_ID = 30
_HEAD = 10
_LEAD = 8
_MOST_ROUNDS = 4


def cut_apart(texts: Iterable[str], cut: Callable[[str], Cut]) -> dict[str, Cut]:
    """What `cut` makes of each text. Labels stay apart also where each follows an id of its own."""
    parts = {text: text.partition(BEFORE_LABEL) for text in texts}
    longest = max((name for name, _, label in parts.values() if label), key=len, default="")[:_LONGEST_ID]
    labels = _trimmed(
        (label for *_, label in parts.values()), lambda text: cut(longest + BEFORE_LABEL + text)
    )
    joined = {
        text: name + (sign + labels[label] if label else "") for text, (name, sign, label) in parts.items()
    }
    trimmed = _trimmed(joined.values(), cut)
    return {text: cut(trimmed[each]) for text, each in joined.items()}


def _trimmed(texts: Iterable[str], cut: Callable[[str], Cut]) -> dict[str, str]:
    """The texts that `cut` would make alike lose their common middle."""
    trimmed = {text: _remark_first(text, cut) for text in texts}
    shown = {text: cut(each) for text, each in trimmed.items()}
    for _ in range(_MOST_ROUNDS):
        for group in _alike(shown):
            common = commonprefix([trimmed[text] for text in group])  # noqa: RUF071
            start = max(common.rfind(" ", 0, -1) + 1, len(common) - _LEAD)
            head = common[: min(_HEAD, start // 2)].rstrip()
            trimmed |= {text: f"{head}…{trimmed[text][start:]}" for text in group}
            shown |= {text: cut(trimmed[text]) for text in group}
    # Texts can differ in more places than there is room for.
    left = [text for group in _alike(shown) for text in group]
    return trimmed | {text: f"({n}) {text}" for n, text in enumerate(left, 1)}


def _remark_first(text: str, cut: Callable[[str], Cut]) -> str:
    """Cut at its end, "Pump 1 and Pump 2 (common cause)" would read as the first pump alone."""
    found = re.fullmatch(r"(.+) (\([^()]{1,20}\))", text)
    return f"{found[2]} {found[1]}" if found and cut(text) == cut(f"{text} more") else text


def _alike(shown: dict[str, Cut]) -> list[list[str]]:
    groups = defaultdict(list)
    for text, short in shown.items():
        groups[short].append(text)
    return [
        group
        for group in groups.values()
        if group[1:] and len({" ".join(text.split()) for text in group}) > 1
    ]
