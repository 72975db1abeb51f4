"""A model as EPANET read it, and what EPANET found at each step of its run. All is in SI units."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from nomoengine.arrays import Array
from nomograms.network.model.text import ModelText
from nomograms.network.survey.points import Kind

Formula = Literal["Hazen–Williams", "Darcy–Weisbach", "Chézy–Manning"]
LEAST_FLOW = 1e-7
"""In m³/s. EPANET leaves a trickle of this order in a pipe whose water is still."""
CANNOT_LIFT, LAST_SHUT, PAST_CURVE, SHORT_OF_FLOW, SHORT_OF_PRESSURE = 0, 2, 5, 6, 7
"""Some of EPANET's states of a link. Those up to `LAST_SHUT` pass no water."""


class Node(NamedTuple):
    name: str
    id: str
    """The name, unless that was too long for EPANET."""
    kind: Kind
    level: float
    depth: float
    """Of a tank when it is full."""
    row: int


class Link(NamedTuple):
    """A pipe, a pump or a valve. Its flow counts from `start` to `end`, which are nodes' places."""

    name: str
    kind: str
    """One of "pipe", "CV" (a pipe with a check valve), "pump", or a valve's type, as "PRV"."""
    start: int
    end: int
    length: float
    bore: float
    roughness: float
    """A length, for Darcy–Weisbach; otherwise the formula's coefficient."""
    starts_shut: bool
    held_pressure: float | None
    """What a pressure-reducing valve is set to."""

    @property
    def is_pipe(self) -> bool:
        return self.kind in ("pipe", "CV")

    @property
    def is_one_way(self) -> bool:
        return self.kind in ("CV", "pump", "PRV", "PSV")

    def get_other_end(self, node: int) -> int:
        return self.end if node == self.start else self.start


@dataclass(frozen=True, eq=False)
class Solution:
    """Each array but `powers` has a row for each of `times`, and a column for each node or link."""

    text: ModelText
    nodes: Sequence[Node]
    links: Sequence[Link]
    formula: Formula
    viscosity: float
    duration: float
    pattern_time: float
    """When the last step of the longest pattern starts."""
    times: Sequence[float]
    heads: Array
    demands: Array
    flows: Array
    states: Array
    powers: Array
    """What each pump takes at the start."""
    unsettled_at: float | None
    """The first time at which the flows did not settle."""

    @cached_property
    def links_at(self) -> list[list[int]]:
        at: list[list[int]] = [[] for _ in self.nodes]
        for place, link in enumerate(self.links):
            at[link.start].append(place)
            at[link.end].append(place)
        return at

    @cached_property
    def cut_off(self) -> list[frozenset[int]]:
        """At each time, the nodes that no open link joins to a reservoir or a tank."""
        found: dict[bytes, frozenset[int]] = {}
        rows = self.states > LAST_SHUT
        for row in rows:
            if row.tobytes() not in found:
                links = (link for link, is_open in zip(self.links, row, strict=True) if is_open)
                found[row.tobytes()] = find_cut_off(self.nodes, links)
        return [found[row.tobytes()] for row in rows]

    def is_shut(self, link: int) -> bool:
        """Whether a link passes no water at the start."""
        return bool(self.states[0, link] <= LAST_SHUT)

    def get_head(self, node: int) -> float:
        """The head at the start. A node that is cut off is taken to be dry."""
        return self.nodes[node].level if node in self.cut_off[0] else float(self.heads[0, node])

    def get_flow(self, link: int, start: int) -> float:
        """The flow at the start of the run, away from the node `start`."""
        flow = float(self.flows[0, link])
        if abs(flow) < LEAST_FLOW or start in self.cut_off[0]:
            return 0.0
        return flow if start == self.links[link].start else -flow


def find_cut_off(nodes: Sequence[Node], links: Iterable[Link]) -> frozenset[int]:
    """The nodes that these links do not join to a reservoir or a tank."""
    beside: list[list[int]] = [[] for _ in nodes]
    for link in links:
        beside[link.start].append(link.end)
        beside[link.end].append(link.start)
    waiting = [place for place, node in enumerate(nodes) if node.kind]
    dry = set(range(len(nodes))).difference(waiting)
    while waiting:
        reached = dry.intersection(beside[waiting.pop()])
        dry -= reached
        waiting += reached
    return frozenset(dry)
