"""Writing a table's fitted polynomial as the text of a formula."""

from collections.abc import Sequence

import numpy as np

from nomoengine.relation.table.regression import Polynomial, Powers


def write_formulas(fit: Polynomial, names: Sequence[str]) -> list[str]:
    """Write a fitted polynomial as formula texts. `names` are the inputs, then the answer. The
    first text gives the answer, and any others define the rescaled inputs that it uses."""
    *knowns, answer = names
    scalings = fit.scalings
    inner = [one.write(name) for name, one in zip(knowns, scalings, strict=True)]
    if max(map(sum, fit.terms)) == 1:
        slopes = [
            fit.coefficients[fit.terms.index(tuple(row))] / one.half
            for row, one in zip(np.eye(len(knowns), dtype=int).tolist(), scalings, strict=True)
        ]
        constant = fit.coefficients[0] - np.dot(slopes, [one.centre for one in scalings])
        if fit.is_log and all(one.shape == "ln" and not one.shift for one in scalings):
            powers = (f"{name}^{slope:.6g}" for name, slope in zip(knowns, slopes, strict=True))
            return [f"{answer} = {np.exp(constant):.6g} * {' * '.join(powers)}"]
        addends = [f"{slope:.9g} * {term}" for slope, term in zip(slopes, inner, strict=True)]
        # Rounding leaves a speck of a constant in a plain proportion.
        if abs(constant) > 1e-12 * np.abs(fit.coefficients).max():
            addends.insert(0, f"{constant:.9g}")
        helpers = []
    else:
        letters = [letter for letter in "stuvwxyzabcd" if letter not in names][: len(knowns)]
        helpers = [
            f"{letter} = ({term} - {one.centre:.9g}) / {one.half:.9g}"
            for letter, term, one in zip(letters, inner, scalings, strict=True)
        ]
        terms = zip(fit.terms, fit.coefficients, strict=True)
        addends = [_write_term(size, letters, powers) for powers, size in terms]
    total = " + ".join(addends)
    formula = f"{answer} = exp({total})" if fit.is_log else f"{answer} = {total}"
    return [text.replace("+ -", "- ").replace("- -", "+ ") for text in (formula, *helpers)]


def _write_term(size: float, letters: Sequence[str], powers: Powers) -> str:
    raised = zip(letters, powers, strict=True)
    factors = (f"{letter}^{power}".removesuffix("^1") for letter, power in raised if power)
    return " * ".join([f"{size:.7g}", *factors])
