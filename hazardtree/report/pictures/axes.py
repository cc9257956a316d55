"""Scales, and a plot area with two of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from hazardtree.model import numbers
from hazardtree.report.drawing import CONTRAST, MUTED, RULE, Drawing, Point

_MOST_TICKS = 7


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    logarithmic: bool
    ticks: dict[float, str]

    def fraction(self, value: float) -> float:
        """From 0 at `low` to 1 at `high`. A value beyond them is drawn at the end."""
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return (math.log(value) - math.log(self.low)) / (math.log(self.high) - math.log(self.low))
        return (value - self.low) / (self.high - self.low)


def linear_scale(values: Iterable[float], most_ticks: int = _MOST_TICKS) -> Scale:
    low, high = min(values := list(values)), max(values)
    if high - low <= max(1e-9 * max(abs(low), abs(high)), 1e-290):
        low, high = min(low, 0), max(high, 0) if abs(high) > 1e-280 else 1
    unit = 10 ** math.floor(math.log10((high - low) / most_ticks))
    step = next(
        unit * factor for factor in (1, 2, 5, 10, 20) if (high - low) / (unit * factor) <= most_ticks - 1
    )
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    digits = len(str(max(abs(steps[0]), abs(steps[-1])))) + 1
    ticks = {n * step: _tick_label(n * step, digits) for n in steps}
    return Scale(min(ticks), max(ticks), False, ticks)


def _tick_label(value: float, digits: int) -> str:
    if value and not 1e-2 <= abs(value) < 1e6:
        return numbers.scientific(value, digits)
    return numbers.stated(value)


def log_scale(values: Iterable[float], most_ticks: int = _MOST_TICKS) -> Scale:
    positive = [max(value, 1e-300) for value in values if value > 0] or [1.0]
    first = math.floor(math.log10(min(positive)))
    last = max(math.ceil(math.log10(max(positive))), first + 1)
    exponents = range(last, first - 1, -math.ceil((last - first) / most_ticks))
    return Scale(10.0**first, 10.0**last, True, {10.0**n: numbers.power_of_ten(n) for n in exponents})


def probability_scale(values: Iterable[float], most_ticks: int = _MOST_TICKS) -> Scale:
    """Logarithmic where the values are all above zero and span more than a decade."""
    values = list(values)
    return (
        log_scale(values, most_ticks)
        if min(values) > 0 and max(values) > 10 * min(values)
        else linear_scale([0, *values], most_ticks)
    )


class Plot:
    def __init__(
        self, width: float, height: float, x: Scale, y: Scale, x_title: str, y_title: str, left: float = 58
    ) -> None:
        self.drawing = drawing = Drawing(
            width, height, f"Chart of {' against '.join(filter(None, [y_title, x_title]))}."
        )
        self._x, self._y = x, y
        self._left, self._right, self._top, self._bottom = left, width - 28, 20.0, height - 28
        for value, text in y.ticks.items():
            level = self.at(x.low, value)[1]
            drawing.line([(self._left, level), (self._right, level)], RULE, 0.4)
            drawing.text(self._left - 4, level + 2.5, text, "right", color=MUTED)
        for value, text in x.ticks.items():
            place = self.at(value, y.low)[0]
            drawing.line([(place, self._bottom), (place, self._bottom + 3)], MUTED)
            drawing.text(place, self._bottom + 12, text, color=MUTED)
        drawing.line([(self._left, self._bottom), (self._right, self._bottom)], MUTED)
        drawing.text((self._left + self._right) / 2, height - 3, x_title, size=8.5)
        drawing.text(0, 8, y_title, "left", size=8.5)

    def at(self, x: float, y: float) -> Point:
        return (
            self._left + self._x.fraction(x) * (self._right - self._left),
            self._bottom - self._y.fraction(y) * (self._bottom - self._top),
        )

    def mark_level(self, y: float, meaning: str) -> None:
        self._mark([self.at(self._x.low, y), self.at(self._x.high, y)], meaning)

    def mark_place(self, x: float, meaning: str) -> None:
        if self._x.low <= x <= self._x.high:
            self._mark([self.at(x, self._y.low), self.at(x, self._y.high)], meaning)

    def _mark(self, ends: list[Point], meaning: str) -> None:
        """The words stand above the plot, where they cannot run into the data."""
        self.drawing.line(ends, CONTRAST, 0.9, dashed=True)
        self.drawing.text(self._right, 8, f"Dashed: {meaning}", "right", color=CONTRAST)
