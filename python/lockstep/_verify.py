"""The exact check of a spanner in memory."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError
from ._graphs import Network, Numbered, Pair, network_of
from ._spanners import FaultKind, Request, WeightsAre

NamedEdge = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Witness:
    """Failures after which the ends of `edge` are too far apart in the spanner."""

    edge: NamedEdge
    failed_vertices: list[Hashable]
    failed_edges: list[NamedEdge]
    graph_distance: float
    spanner_distance: float


@dataclass(frozen=True)
class Verdict:
    """True only if the spanner is proved valid."""

    #: None if the check ran out of its budget.
    valid: bool | None
    reason: str = ""
    witness: Witness | None = None

    def __bool__(self) -> bool:
        return self.valid is True


class _NotASubgraph(Exception):
    pass


def _copies(graph: Network, spanner: Network, weight: Any) -> tuple[
        dict[Pair, list[float]], dict[Pair, list[float]]]:
    """By their ends, the lengths of the graph's edges that the spanner has, and of those that it lacks."""
    lacked: dict[Pair, list[float]] = {}
    lengths = graph.numbers(weight, "weight")
    for position, pair in enumerate(graph.edges):
        lacked.setdefault(graph.ends(pair), []).append(lengths[position] if lengths else 1)
    has_choice = any(len(set(parallel)) > 1 for parallel in lacked.values())
    if has_choice and hasattr(weight, "__len__") and not isinstance(weight, str):
        raise InputError("with parallel edges, weight must be an attribute, which the spanner's edges have too")
    own_lengths = spanner.numbers(weight, "weight") if has_choice else None

    number = {name: position for position, name in enumerate(graph.names)}
    had: dict[Pair, list[float]] = {}
    for position, pair in enumerate(spanner.edges):
        source, target = spanner.named(pair)
        ends = graph.ends((number.get(source, -1), number.get(target, -1)))
        left = lacked.get(ends, [])
        is_parallel = len(left) + len(had.get(ends, [])) > 1
        length = own_lengths[position] if own_lengths and is_parallel else max(left, default=-1)
        if length not in left:
            raise _NotASubgraph(f"the spanner has an edge {(source, target)} that the graph lacks")
        left.remove(length)
        had.setdefault(ends, []).append(length)
    return had, lacked


class _SimpleGraph:
    """The check takes no parallel edges. So where they matter, each of the spanner's becomes a path
    through a vertex of its own."""

    def __init__(self, graph: Network, request: Request, had: dict[Pair, list[float]],
                 lacked: dict[Pair, list[float]]) -> None:
        self.edges: list[Pair] = []
        self.lengths: list[float] = []
        self.kept: list[bool] = []
        self.first_middle = len(graph.names)
        self.middle_of: list[Pair] = []
        for ends, missing in lacked.items():
            present = sorted(had.get(ends, []))
            if request.fault_kind == "vertex" and present:
                missing = [length for length in missing if length < present[0]]
                # So many that failing their middles gains nothing.
                present = present[:1] * (min(request.faults, len(graph.names)) + 1 if missing else 1)
            if missing:
                self._add(ends, min(missing), False)
            elif present:
                self._add(ends, present.pop(0), True)
            for length in present:
                middle = self.first_middle + len(self.middle_of)
                self.middle_of.append(ends)
                self._add((ends[0], middle), length, True)
                self._add((middle, ends[1]), 0, True)

    def _add(self, pair: Pair, length: float, is_kept: bool) -> None:
        self.edges.append(pair)
        self.lengths.append(length)
        self.kept.append(is_kept)

    def original(self, pair: Pair) -> Pair:
        return self.middle_of[max(pair) - self.first_middle] if max(pair) >= self.first_middle else pair


def verify(G: Any, H: Any, stretch: float = 3, weight: Any = None, *, faults: int = 0,
           fault_kind: FaultKind = "vertex", weights_are: WeightsAre = "lengths", directed: bool | None = None,
           budget: int = 1_000_000) -> Verdict:
    """Checks exactly whether H is a spanner of G, whoever made it. The arguments are those of `spanner`.

    Vertices are matched by name, and the lengths are G's. `budget` is the path searches that one edge may take.
    """
    Request(stretch, faults, fault_kind, weights_are)
    request = Request(stretch, faults, fault_kind, "lengths")
    graph = network_of(G, directed)
    spanner = network_of(H, graph.directed)
    try:
        had, lacked = _copies(graph, spanner, weight if weights_are == "lengths" else None)
    except _NotASubgraph as error:
        return Verdict(False, str(error))
    simple = _SimpleGraph(graph, request, had, {ends: left for ends, left in lacked.items() if ends[0] != ends[1]})
    lengths = simple.lengths if set(simple.lengths) - {1} else None
    found, unchecked, _ = _core.verify_spanner(
        Numbered(simple.first_middle + len(simple.middle_of), graph.directed, simple.edges, lengths),
        simple.kept, request, max(budget, 1))
    if found is None:
        return Verdict(None, f"the budget ran out on {unchecked} edge(s); raise it") if unchecked else Verdict(True)

    edge, vertices, edges, graph_distance, spanner_distance = found
    witness = Witness(graph.named(edge), [graph.names[v] for v in vertices if v < simple.first_middle],
                      [graph.named(simple.original(pair)) for pair in edges], graph_distance, spanner_distance)
    failed = witness.failed_edges or witness.failed_vertices
    return Verdict(False, f"with {failed or 'nothing'} failed, the ends of the edge {witness.edge} are at "
                   f"distance {graph_distance:g} in the graph and {spanner_distance:g} in the spanner", witness)
