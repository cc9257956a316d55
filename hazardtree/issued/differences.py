"""Where a result that was computed again departs from the frozen one."""

import math
from collections.abc import Iterator
from typing import Any

TOLERANCE = 1e-9
"""Relative. Processors and libraries differ in the last digits."""

_OF_THE_RUN = ("seconds", "version")
# A later version may put the same finding in other words.
_WORDING = ("message", "mends", "judged_because")
_FIRST = ("verdict", "figure", "consequences", "warnings")
_SHOWN_LETTERS = 60


def differences(frozen: Any, now: Any, *, wording: bool, place: str = "") -> Iterator[str]:
    """Both are plain JSON data. The verdict and the figure come first.

    Without `wording`, sentences may differ, and keys may have been added: that is for another version.
    """
    if isinstance(frozen, dict) and isinstance(now, dict):
        ignored = (*(() if place else _OF_THE_RUN), *(() if wording else _WORDING))
        added = [key for key in now if key not in frozen and (wording or key in (*_FIRST, "reservation"))]
        for key in sorted(
            [*frozen, *added], key=lambda key: _FIRST.index(key) if key in _FIRST else len(_FIRST)
        ):
            if key not in ignored:
                inner = f"{place}.{key}" if place else key
                yield from differences(frozen.get(key), now.get(key), wording=wording, place=inner)
    elif isinstance(frozen, list) and isinstance(now, list):
        if len(frozen) != len(now):
            yield f"{place} had {len(frozen):,} entries, and now has {len(now):,}"
            return
        for index, pair in enumerate(zip(frozen, now, strict=True)):
            yield from differences(*pair, wording=wording, place=f"{place}[{index}]")
    elif not _agree(frozen, now):
        yield f"{place} was {_shown(frozen)}, and is now {_shown(now)}"


def _agree(frozen: object, now: object) -> bool:
    if isinstance(frozen, float) and isinstance(now, float):
        return math.isclose(frozen, now, rel_tol=TOLERANCE)
    return frozen == now


def _shown(value: object) -> str:
    return "absent" if value is None else str(value)[:_SHOWN_LETTERS]
