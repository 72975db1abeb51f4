"""A designed pipe network, with the purchases and pipe numbers that its report and exports use."""

from functools import cached_property

from nomoengine.units.unit import Unit
from nomograms.documents.review import Review
from nomograms.network.building.bill import Purchase, list_purchases
from nomograms.network.building.taps import TapFlow, find_tap_flows
from nomograms.network.building.works import Work
from nomograms.network.scheme.stock import Stock

_SIGNED_VALVES = ("regulating valve", "air valve", "air plug", "washout")


class SchemeReview(Review):
    @cached_property
    def works_at(self) -> list[list[Work]]:
        at: list[list[Work]] = [[] for _ in self.design.reaches]
        for work in self.works:
            at[work.place].append(work)
        return at

    @cached_property
    def tap_flows(self) -> dict[int, TapFlow]:
        return find_tap_flows(self.design, self.works)

    @cached_property
    def purchases(self) -> list[Purchase]:
        return list_purchases(self.design, self.works)

    @cached_property
    def numbers(self) -> dict[Stock, int]:
        """Maps each kind of pipe used to its number in the report, where it is shown as #1, #2…"""
        return {stock: number for number, stock in enumerate(self.design.lengths, 1)}

    @property
    def total_cost(self) -> float | None:
        """The cost of all purchases that have a price, or None if none has."""
        costs = [one.cost for one in self.purchases if one.cost is not None]
        return sum(costs) if costs else None

    @property
    def length_unit(self) -> Unit:
        return self.edition.list_units("m", "ft")[0]

    def find_sign(self, place: int) -> str:
        """Return the name of the symbol for a point, such as "tank" or "tap", or else ""."""
        point, items = self.design.reaches[place].point, {one.item for one in self.works_at[place]}
        if point.is_open or "pump" in items:
            return "pump" if "pump" in items and point.kind != "tank" else point.kind
        valves = (item for item in _SIGNED_VALVES if item in items)
        return "tap" if point.draws else next(valves, "")
