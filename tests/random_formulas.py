"""Random formulas, as text that Python can evaluate too."""

import math

from hypothesis import Phase, assume, given, reject, settings
from hypothesis import strategies as st


def combine(parts):
    return st.one_of(
        st.builds("({} {} {})".format, parts, st.sampled_from("+-*/"), parts),
        st.builds("({})**{}".format, parts, st.sampled_from(["2", "3", "0.5", "(-1)"])),
        st.builds("{}({})".format, st.sampled_from(["sqrt", "exp", "log", "atan", "-"]), parts),
    )


FORMULAS = st.recursive(st.sampled_from(["a", "b", "c", "2.0", "0.7"]), combine, max_leaves=7)
POINT = {"a": 1.37, "b": 0.61, "c": 2.23}


def calculate(text):
    """Evaluate a formula at `POINT` with Python itself. Hypothesis drops one with no value."""
    try:
        value = eval(text, vars(math) | POINT)
    except (ArithmeticError, ValueError, TypeError):
        reject()
    assume(isinstance(value, float) and 1e-6 < abs(value) < 1e6)
    return value


def assert_mostly_accepted(check, cases, *, count, least):
    """Run `check` on random cases. It returns False for a refused one, and few may be refused."""
    accepted = []

    @settings(max_examples=count, phases=[Phase.generate])  # Shrinking would redraw for minutes.
    @given(cases)
    def try_one(case):
        accepted.append(check(case))

    try_one()
    assert sum(accepted) >= least * count, f"Only {sum(accepted)} of {count} were accepted"
