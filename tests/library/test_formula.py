import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hazardtree.model.formula import FormulaError, is_name, parse, rename
from hazardtree.model.formula_functions import FUNCTIONS, OPERATORS


def value(text, **values):
    return parse(text).evaluate(values)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("10 - 3 - 2", 5),
        ("24 / 4 * 2 / 3", 4),
        ("-2^2", -4),
        ("2^-1 * 3", 1.5),
        ("2^3^2", 512),
        ("2 ** 3 − 1", 7),
        ("(-2)^3 + 4^0.5", -6),
        ("1.5e-3 * 1E3 + .5 + 2.", 4),
        ("(1 < 2) + (2 <= 2) + (3 != 3) + (3 == 3)", 3),
        ("not 1 > 2 and 0 or 1", 1),
        ("1 or 1 and 0", 1),
        ("if(1 > 2, 10, 20)", 20),
        ("min(3, 1, 2) + max(3, 1, 2) + mean(1, 2, 6)", 7),
        ("mod(-7, 3) + floor(-1.5) + ceil(1.2)", 2),
        ("log10(1000) + log(exp(2)) + abs(-1)", 6),
        ("tan(radians(45)) + degrees(atan2(1, 0)) + cos(pi)", 90),
    ],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    "name", [name for name in FUNCTIONS if hasattr(math, name) and FUNCTIONS[name].most == 1]
)
def test_functions_agree_with_the_standard_library(name):
    x = 1.3 if name == "acosh" else 0.3
    assert value(f"{name}(x)", x=x) == pytest.approx(getattr(math, name)(x), rel=1e-14)


def test_arrays_and_names():
    formula = parse("if(σ > 0, sqrt(σ), напор) * pi / pi + min")
    assert formula.names == {"σ", "напор", "min"}
    assert formula.evaluate({"σ": np.array([4.0, -1.0]), "напор": 7, "min": 1}) == pytest.approx([3, 8])


def test_an_undefined_value_is_never_swallowed():
    texts = ["not x", "x^0", "1^x", "if(x, 1, 1)", "if(1, x, 1)"]
    texts += [text for sign in OPERATORS for text in (f"x {sign} 0", f"1 {sign} x")]
    for name, function in FUNCTIONS.items():
        texts += [f"{name}(x)"] if function.most == 1 else [f"{name}(x, 1)", f"{name}(1, x)"] * (name != "if")
    for text in texts:
        assert math.isnan(value(text, x=math.nan)), text
        assert np.isnan(value(text, x=np.array([math.nan, 0.5]))[0]), text


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("R.real - 1", 1, '"." is not allowed'),
        ("__import__('os')", 0, "not a function"),
        ("R[0]", 1, "not allowed"),
        ("sqr(R)", 0, 'Did you mean "sqrt"'),
        ("2 R", 2, "operator"),
        ("1,5 * R", 1, "decimals"),
        ("(R - S", 0, "never closed"),
        ("R - S)", 5, "closes no bracket"),
        ("R - ", 3, "missing at the end"),
        ("R * / S", 4, "missing before"),
        ("R = S", 2, '"=="'),
        ("0 < R < 1", 6, "chained"),
        ("if(R, 1)", 0, "takes 3 arguments"),
        ("1e999", 0, "too large"),
        ("R\u200b", 1, "U+200B"),
        ("  ", 0, "empty"),
    ],
)
def test_faults_have_a_place_and_a_cause(text, position, words):
    with pytest.raises(FormulaError) as raised:
        parse(text)
    assert raised.value.position == position
    assert words in str(raised.value)


def test_limits():
    assert value("0 or 1 and 1 < 1 + 1 * abs(" * 100 + "1" + ")" * 100) == 1
    assert value("1" + "+1-1" * 2499) == 1
    for text in ("(" * 101 + "1" + ")" * 101, "-" * 5000 + "1", "1^" * 4000 + "1", "abs(" * 2000):
        with pytest.raises(FormulaError, match="100 levels"):
            parse(text)
    with pytest.raises(FormulaError, match="10,000"):
        parse("1+" * 5000 + "1")


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*"x12+-*/()., ", "**", "abs("]), max_size=12).map("".join))
def test_any_text_is_refused_or_gives_a_float(text):
    try:
        formula = parse(text)
    except FormulaError as error:
        assert 0 <= error.position <= len(text)
    else:
        assert isinstance(formula.evaluate(dict.fromkeys(formula.names, 3.0)), float)


def test_renaming_touches_only_that_name():
    assert rename("e + 1e5*e1 - exp( e )", {"e": "ecc"}) == "ecc + 1e5*e1 - exp( ecc )"
    assert rename("min(min, 2)", {"min": "low"}) == "min(low, 2)"
    assert rename("a - b", {"a": "b", "b": "a"}) == "b - a"
    assert [is_name(text) for text in ("γ_w", "e", "pi", "not", "2x", "a b", "")] == [True] * 2 + [False] * 5


def test_reading_a_formula_does_not_load_scipy():
    code = "import sys, hazardtree.model.physics_checks; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
