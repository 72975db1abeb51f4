"""What to buy: pipe in rolls or lengths, and the fittings, with spares."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from nomograms.network.building.works import Work
from nomograms.network.scheme.design import Design
from nomograms.network.scheme.scheme import FITTINGS
from nomograms.network.scheme.stock import Stock

_BUILT = ("tank", "box", "pump")
"""These have no spares."""
_ON_TEES = ("washout", "air valve", "air plug")
_SIZED = (*_ON_TEES, "orifice", "regulating valve", "float valve")
_Fitting = tuple[str, tuple[str, ...], float | None]


class Purchase(NamedTuple):
    """`needed` is in metres of a pipe, or a count of anything else. `price` is for one."""

    item: str
    pipes: tuple[str, ...]
    """The pipe's name, or the sizes that a fitting joins."""
    needed: float
    quantity: int
    price: float | None
    size: float | None = None
    """The length of a roll or a pipe, a hole's diameter, a tank's volume or a pump's head."""
    flow: float | None = None
    """A pump's."""

    @property
    def is_pipe(self) -> bool:
        return self.item in ("roll", "length")

    @property
    def cost(self) -> float | None:
        return None if self.price is None else self.price * self.quantity


def list_purchases(design: Design, works: Sequence[Work]) -> list[Purchase]:
    prices = {"box": design.scheme.rules.box_price, **design.scheme.bill.prices}
    pipes = [_buy_pipe(design, stock, length) for stock, length in design.lengths.items()]
    counts = Counter([*_list_joints(design), *_list_built(design, works)])
    for stock, pipe in zip(design.lengths, pipes, strict=True):
        counts["coupling", (stock.size,), None] += ceil(pipe.needed / (pipe.size or 1) - 1e-9) - 1
    ranks = {stock.size: rank for rank, stock in enumerate(design.lengths)}
    fittings = [
        Purchase(
            item, fits, count, count + _count_spares(design, item, count), prices.get(item), size
        )
        for (item, fits, size), count in counts.items()
        if count
    ]
    flow = design.reaches[0].flow.peak
    fittings = [one._replace(flow=flow) if one.item == "pump" else one for one in fittings]
    fittings.sort(
        key=lambda one: (
            FITTINGS.index(one.item),
            [ranks[size] for size in one.pipes],
            one.size or 0,
        )
    )
    return pipes + fittings


def _list_built(design: Design, works: Sequence[Work]) -> Iterator[_Fitting]:
    for work in works:
        if work.item in ("gate valve", "check valve"):
            outlets = (design.reaches[n].runs[0] for n in design.children[work.place])
            yield from ((work.item, (run.stock.size,), None) for run in outlets)
        elif work.item == "pump":
            yield work.item, (), work.head
        else:
            arriving = design.reaches[work.place].runs[-1:] if work.item in _SIZED else ()
            fits = tuple(run.stock.size for run in arriving)
            size = work.size and round(work.size, 4 if work.item == "orifice" else 2)
            yield from [(work.item, fits, size)] * work.number
            yield from [("tee", fits, None)] * (work.item in _ON_TEES)


def _count_spares(design: Design, item: str, count: int) -> int:
    """A burst pipe is mended with two couplings, so there are always those."""
    share = design.scheme.bill.spare
    return 0 if item in _BUILT or not share else max(round(share * count), 2 * (item == "coupling"))


def _buy_pipe(design: Design, stock: Stock, length: float) -> Purchase:
    quantity, each = design.scheme.bill.count_to_buy(stock, length)
    item = "roll" if each > 20 else "length"
    return Purchase(item, (stock.name,), length, quantity, stock.price and stock.price * each, each)


def _list_joints(design: Design) -> Iterator[_Fitting]:
    """A tee is of the pipe that arrives. Two classes of one size need only a coupling."""
    for place, reach in enumerate(design.reaches):
        pairs = [(first.stock, second.stock) for first, second in pairwise(reach.runs)]
        if reach.runs and not reach.point.is_open:
            last, beyond = reach.runs[-1].stock, design.children[place]
            pairs += [(last, design.reaches[child].runs[0].stock) for child in beyond]
            outlets = len(beyond) + (reach.point.taps or reach.point.draws)
            yield from [("tee", (last.size,), None)] * (outlets - 1)
        for pair in (pair for pair in pairs if pair[0] is not pair[1]):
            sizes = tuple(
                dict.fromkeys(one.size for one in sorted(pair, key=lambda one: -one.bore))
            )
            yield "reducer" if sizes[1:] else "coupling", sizes, None
