"""Where a result that was computed again departs from the frozen one."""

import math
from collections.abc import Iterator
from typing import Any

TOLERANCE = 1e-9
"""Relative. Processors and libraries differ in the last digits."""

_ROUNDING = 1e-12
"""Of the figure. A contribution is a difference of two figures, so a tiny one has few true digits."""

_OF_THE_RUN = ("seconds", "version")
# A later version may put the same finding in other words.
_WORDING = ("message", "mends", "judged_because")
_FIRST = ("verdict", "figure", "consequences", "warnings")
_SHOWN_LETTERS = 60

_Data = dict[str, Any]


def differences(frozen: _Data, now: _Data, *, wording: bool) -> Iterator[str]:
    """Both are plain JSON data. The verdict and the figure come first.

    Without `wording`, sentences may differ, keys may have been added, and a list of cut sets may be cut
    at another one of several equals: that is for another version.
    """
    return _Comparison(now, wording).of(frozen, now, "")


class _Comparison:
    def __init__(self, result: _Data, wording: bool) -> None:
        self.wording = wording
        self.most_sets = result.get("settings", {}).get("cut_sets")
        self.slack = {
            "figure_share": _ROUNDING,
            "figure_contribution": _ROUNDING * (result.get("figure") or 0),
        }

    def of(self, frozen: Any, now: Any, place: str) -> Iterator[str]:
        if isinstance(frozen, dict) and isinstance(now, dict):
            for key in self._keys(frozen, now, place):
                yield from self.of(frozen.get(key), now.get(key), f"{place}.{key}" if place else key)
        elif isinstance(frozen, list) and isinstance(now, list):
            if len(frozen) != len(now):
                yield f"{place} had {len(frozen):,} entries, and now has {len(now):,}"
                return
            if place.endswith(("cut_sets", "cut_sets.listed")):
                frozen, now = self._untied(frozen), self._untied(now)
            for index, pair in enumerate(zip(frozen, now, strict=True)):
                yield from self.of(pair[0], pair[1], f"{place}[{index}]")
        elif not _agree(frozen, now, self.slack.get(place.rpartition(".")[2], 0.0)):
            yield f"{place} was {_shown(frozen)}, and is now {_shown(now)}"

    def _keys(self, frozen: _Data, now: _Data, place: str) -> list[str]:
        ignored = (*(() if place else _OF_THE_RUN), *(() if self.wording else _WORDING))
        added = [
            key for key in now if key not in frozen and (self.wording or key in (*_FIRST, "reservation"))
        ]
        keys = [key for key in (*frozen, *added) if key not in ignored]
        return sorted(keys, key=lambda key: _FIRST.index(key) if key in _FIRST else len(_FIRST))

    def _untied(self, sets: list[_Data]) -> list[_Data]:
        """Equally likely sets come in an order that the engine is free to choose."""
        ties: list[list[_Data]] = []
        for each in sets:
            if not (ties and _agree(_weight(ties[-1][0]), _weight(each))):
                ties.append([])
            ties[-1].append(each)
        if not self.wording and len(sets) == self.most_sets and sets and _weight(sets[-1]):
            ties[-1] = [{"figure": _weight(each)} for each in ties[-1]]
        return [each for tie in ties for each in sorted(tie, key=lambda each: each.get("events", []))]


def _weight(cut_set: _Data) -> object:
    return cut_set.get("figure", cut_set.get("probability"))


def _agree(frozen: object, now: object, slack: float = 0.0) -> bool:
    if isinstance(frozen, float) and isinstance(now, float):
        return math.isclose(frozen, now, rel_tol=TOLERANCE, abs_tol=slack)
    return frozen == now


def _shown(value: object) -> str:
    return "absent" if value is None else str(value)[:_SHOWN_LETTERS]
