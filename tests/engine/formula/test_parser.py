from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nomoengine.findings import Refusal
from nomoengine.formula.expression import evaluate
from nomoengine.formula.parser import parse_equation, parse_expression
from nomopages.text.notation import Notation


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9), ("2^3^2", 512), ("2**-1", 0.5), ("x² · 2 × 3", 54), ("x⁻¹", 1 / 3),
        ("12 / 3 / 2", 2), ("8 - 3 − 1", 4), ("2x + 2(x + 1)", 14), ("√(x + 1)", 2),
        ("hypot(x, 4)", 5), ("max(x, 1e1)", 10), ("log10(1000)", 3), ("[x + 1] ÷ 2", 2),
    ],
)  # fmt: skip
def test_formulas_mean_what_they_do_on_paper(text, value):
    assert evaluate(parse_expression(text), {"x": 3.0}) == pytest.approx(value)


def test_an_ambiguous_fraction_is_refused():
    with pytest.raises(Refusal) as caught:
        parse_expression("1/2x")
    assert caught.value.finding.values["problem"].code == "ambiguous-fraction"


@settings(max_examples=600)
@given(
    st.lists(
        st.sampled_from([*"ab19.e+-*/^()=, ²π√_'", "sin(", "max(", "**", "\0", "é"]), max_size=14
    ).map("".join)
    | st.text(max_size=20)
)
def test_any_text_parses_or_is_refused(text):
    with suppress(Refusal):
        difference = parse_equation(text).difference
        assert evaluate(difference, dict.fromkeys(difference.names, 1.5)).dtype == float


ARITHMETIC = st.recursive(
    st.sampled_from(["x", "2", "0.5"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*/"), inner).map(lambda p: f"({' '.join(p)})")
        | inner.map("-{}".format)
    ),
    max_leaves=8,
)


@given(ARITHMETIC)
def test_arithmetic_agrees_with_python_and_prints_back_to_itself(text):
    with suppress(ZeroDivisionError):
        expected = eval(text, {"x": 1.7})
        tree = parse_expression(text)
        printed = Notation({}, ".", plain=True).write(tree)
        for expr in (tree, parse_expression(printed)):
            assert evaluate(expr, {"x": 1.7}) == pytest.approx(expected, abs=1e-9)
