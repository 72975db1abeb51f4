"""A smooth formula for a table of measurements: the simplest that foretells rows left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from nomoengine.arrays import Array
from nomoengine.findings import Refusal

Powers = tuple[int, ...]
_CLEARLY_BETTER, _GOOD_ENOUGH = 0.7, 2e-4


@dataclass(frozen=True)
class _Polynomial:
    """A polynomial in the knowns or their logarithms, each scaled to run from −1 to 1."""

    logs: tuple[bool, ...]
    terms: list[Powers]
    coefficients: Array
    error: float


def fit_formulas(names: Sequence[str], rows: Array) -> list[str]:
    """The last name is the answer."""
    best: _Polynomial | None = None
    for terms in _list_polynomials(len(names) - 1):
        if len(terms) < len(rows):
            options = product(
                *([True, False] if column.min() > 0 else [False] for column in rows.T)
            )
            models = [model for logs in options if (model := _fit_polynomial(rows, logs, terms))]
            model = min(models, key=lambda rival: round(rival.error, 9), default=None)
            if model and (
                best is None
                or (best.error > _GOOD_ENOUGH and model.error < _CLEARLY_BETTER * best.error)
            ):
                best = model
    if best is None:
        raise Refusal("table-too-small")
    return _write_formulas(best, names, rows)


def _list_polynomials(count: int) -> Iterator[list[Powers]]:
    """Sums of separate terms first, since they draw on straight scales; then mixed terms."""
    for mixed, degree in [
        *product([False], range(1, 6 if count < 3 else 3)),
        *product([True] * (count == 2), (2, 3, 4)),
    ]:
        every = (
            powers for powers in product(range(degree + 1), repeat=count) if sum(powers) <= degree
        )
        yield [powers for powers in every if mixed or np.count_nonzero(powers) < 2]


def _scale_column(column: Array, log: bool) -> tuple[Array, float, float]:
    values = np.log(column) if log else column
    centre, half = (values.max() + values.min()) / 2, np.ptp(values) / 2
    return (values - centre) / half, float(centre), float(half)


def _fit_polynomial(rows: Array, logs: tuple[bool, ...], terms: list[Powers]) -> _Polynomial | None:
    def design(spots: Array) -> Array:
        return np.stack([np.prod(spots ** np.array(powers), axis=-1) for powers in terms], axis=-1)

    answers = rows[:, -1]
    spots = np.column_stack(
        [_scale_column(column, log)[0] for column, log in zip(rows.T[:-1], logs, strict=False)]
    )
    weights = (
        np.ones(len(rows))
        if logs[-1]
        else 1 / (answers if answers.min() > 0 else np.full(len(rows), np.ptp(answers)))
    )
    matrix = design(spots) * weights[:, None]
    target = (np.log(answers) if logs[-1] else answers) * weights
    if np.linalg.matrix_rank(matrix) < len(terms):
        return None
    inverse = np.linalg.pinv(matrix)
    coefficients = inverse @ target
    left_out = (matrix @ coefficients - target) / np.maximum(
        1 - (matrix * inverse.T).sum(axis=1), 1e-6
    )
    axes = np.meshgrid(
        *[np.linspace(-1, 1, 25 if spots.shape[1] < 3 else 4)] * spots.shape[1], indexing="ij"
    )
    surface = design(np.stack(axes, axis=-1)) @ coefficients
    if any(
        np.diff(surface, axis=axis).min() * np.diff(surface, axis=axis).max() <= 0
        for axis in range(surface.ndim)
    ):
        return None
    return _Polynomial(logs, terms, coefficients, float(np.sqrt(np.mean(left_out**2))))


def _write_formulas(model: _Polynomial, names: Sequence[str], rows: Array) -> list[str]:
    *knowns, answer = names
    scalings = [
        _scale_column(column, log)[1:] for column, log in zip(rows.T[:-1], model.logs, strict=False)
    ]
    inner = [f"ln({name})" if log else name for name, log in zip(knowns, model.logs, strict=False)]
    if len(model.terms) == len(names):
        slopes = [
            model.coefficients[model.terms.index(tuple(row))] / half
            for row, (_, half) in zip(
                np.eye(len(knowns), dtype=int).tolist(), scalings, strict=True
            )
        ]
        constant = model.coefficients[0] - sum(
            slope * centre for slope, (centre, _) in zip(slopes, scalings, strict=True)
        )
        if all(model.logs):
            powers = (f"{name}^{slope:.6g}" for name, slope in zip(knowns, slopes, strict=True))
            return [f"{answer} = {np.exp(constant):.6g} * {' * '.join(powers)}"]
        total = " + ".join(
            [
                f"{constant:.9g}",
                *(f"{slope:.9g} * {term}" for slope, term in zip(slopes, inner, strict=True)),
            ]
        )
        helpers = []
    else:
        letters = [letter for letter in "stuvwxyzabcd" if letter not in names][: len(knowns)]
        helpers = [
            f"{letter} = ({term} - {centre:.9g}) / {half:.9g}"
            for letter, term, (centre, half) in zip(letters, inner, scalings, strict=True)
        ]
        total = " + ".join(
            " * ".join(
                [
                    f"{size:.7g}",
                    *(
                        f"{letter}^{power}".removesuffix("^1")
                        for letter, power in zip(letters, powers, strict=True)
                        if power
                    ),
                ]
            )
            for powers, size in zip(model.terms, model.coefficients, strict=True)
        )
    formula = f"{answer} = exp({total})" if model.logs[-1] else f"{answer} = {total}"
    return [text.replace("+ -", "- ").replace("- -", "+ ") for text in (formula, *helpers)]
