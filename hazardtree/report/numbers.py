"""Numbers as a report writes them."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

Kind = Literal["text", "probability", "share", "number", "amount", "count"]
Cell = str | float | int | None

UNDEFINED = "–"

_SIGNS, _RAISED_SIGNS = "-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISED = str.maketrans(_SIGNS, _RAISED_SIGNS)
_NO_BREAK = "\u00a0"
_IN_ASCII = str.maketrans(
    {_NO_BREAK: " ", "−": "-", "–": "-", "≈": "~", "∞": "inf", "…": "...", "β": "beta", "Φ": "Phi"}
)


def in_ascii(text: str) -> str:
    """1.18e-10, for a terminal that lacks the signs of 1.18 × 10⁻¹⁰."""
    lowered = {ord(raised): plain for raised, plain in zip(_RAISED_SIGNS, _SIGNS, strict=True)}
    power = f"{_NO_BREAK}×{_NO_BREAK}10([{_RAISED_SIGNS}]+)"
    return re.sub(power, lambda found: f"e{found[1].translate(lowered)}", text).translate(_IN_ASCII)


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def scientific(value: float | Decimal, digits: int = 3) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}{_NO_BREAK}×{_NO_BREAK}{power_of_ten(int(exponent))}".replace("-", "−")


def probability(value: float | None) -> str:
    """1.18 × 10⁻¹⁰. A probability short of certainty is never rounded up to 1."""
    if value is None:
        return UNDEFINED
    if value in (0, 1):
        return f"{value:.0f}"
    if 0.9995 <= value < 1:
        return f">{_NO_BREAK}0.999"
    return f"{value:#.3g}".replace("-", "−") if abs(value) >= 0.1 else scientific(value)


def beside(value: float, bounds: Iterable[float]) -> str:
    """A probability that rounding does not move onto one of the bounds, or across it."""
    apart = [bound for bound in bounds if not math.isclose(value, bound, rel_tol=2e-12)]
    for digits in range(3, 16):
        rounded = float(f"{value:.{digits}g}")
        if all(rounded != bound and (rounded > bound) == (value > bound) for bound in apart):
            break
    if digits == 3:
        return probability(value)
    return f"{value:#.{digits}g}" if value >= 0.1 else scientific(value, digits)


def number(value: float, digits: int = 4) -> str:
    if value and not 1e-3 <= abs(value) < 1e9:
        return scientific(value) if math.isfinite(value) else "∞"
    text = f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    return text.replace("-", "−")


def stated(value: float | str) -> str:
    """An input, with every digit that was given."""
    if isinstance(value, str):
        return value
    mantissa, _, exponent = f"{value:.12{'e' if 0 < abs(value) < 1e-3 else 'g'}}".partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".") if exponent and "." in mantissa else mantissa
    text = f"{mantissa}{_NO_BREAK}×{_NO_BREAK}{power_of_ten(int(exponent))}" if exponent else mantissa
    return text.replace("-", "−")


def amount(value: float) -> str:
    """A cost or a time, which a reader will check against the one that was entered."""
    return f"{value:,.12g}" if 1 <= value < 1e12 else stated(value)


def share(value: float) -> str:
    """A percentage that shows neither a part as the whole nor a trace as nothing."""
    if 0 < abs(value) < 1e-4:
        return f"<{_NO_BREAK}0.01%" if value > 0 else f">{_NO_BREAK}−0.01%"
    if 0.99995 <= value < 1 - 1e-12:
        return f">{_NO_BREAK}99.99%"
    return f"{value:.2%}".replace("-", "−")


def interval(bounds: tuple[float, float]) -> str:
    return f"{probability(bounds[0])} to {probability(bounds[1])}"


def count(value: int) -> str:
    return f"{value:,}" if value < 10**18 else f"≈{_NO_BREAK}{scientific(Decimal(value))}"


def counted(value: int, noun: str, plural: str = "") -> str:
    return f"{count(value)} {noun if value == 1 else plural or noun + 's'}"


def cell(value: Cell, kind: Kind) -> str:
    if value is None:
        return "" if kind == "text" else UNDEFINED
    if isinstance(value, str):
        return "∞" if value == "inf" and kind != "text" else value
    if kind == "count":
        return count(int(value))
    return {"probability": probability, "share": share, "amount": amount}.get(kind, number)(value)
