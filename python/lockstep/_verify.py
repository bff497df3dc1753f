"""The exact check of a spanner in memory."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._errors import InputError
from ._parts import rows_of_spanner
from ._plans import PLAN_SETTINGS
from ._question import FaultKind, Question, Request, WeightsAre
from ._tables import take_reading

NamedEdge = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Witness:
    """Failures after which the ends of `edge` are too far apart in the spanner."""

    edge: NamedEdge
    failed_vertices: list[Hashable]
    failed_edges: list[NamedEdge]
    graph_distance: float
    spanner_distance: float
    failed_groups: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Verdict:
    """True only if the spanner is proved valid."""

    #: None if the check ran out of its budget.
    valid: bool | None
    reason: str = ""
    witness: Witness | None = None

    def __bool__(self) -> bool:
        return self.valid is True


def verify(G: Any, H: Any, stretch: float = 3, weight: Any = None, *, faults: int = 0,
           fault_kind: FaultKind = "vertex", weights_are: WeightsAre | None = None,
           directed: bool | None = None, budget: int = 1_000_000, match_by: str = "auto",
           **settings: Any) -> Verdict:
    """Checks exactly whether H is a spanner of G, whoever made it. The arguments are those of `spanner`.

    Vertices are matched by name, and the lengths are G's. `budget` is the path searches that one edge may take.
    `match_by` is for two files, whose vertices may have both ids and labels.
    It takes the settings of a plan, except that one's budget.
    """
    request = Request(stretch, faults, fault_kind, weights_are)
    reading = take_reading(settings)
    if unknown := settings.keys() - set(PLAN_SETTINGS):
        raise InputError(f"verify has no setting {unknown.pop()!r}")
    question = Question(G, request, weight, None, directed, reading,
                        settings | {"verify_budget": min(max(budget, 1), 2**62)}, weights_are != "costs")
    graph = question.network
    number = {name: position for position, name in enumerate(graph.names)}
    rows = []
    for source, target, length, *_ in rows_of_spanner(graph, H, weight, match_by):
        if source not in number or target not in number:
            return Verdict(False, f"the spanner has an edge {(source, target)} that the graph lacks")
        rows.append((number[source], number[target], length, None))
    with question.asked() as (numbered, given):
        stray, doubtful, found, unchecked, reason = _core.verify_spanner(numbered, request, given, rows)
    if stray:
        return Verdict(False, f"the spanner has an edge {graph.named(stray)} that the graph lacks")
    if doubtful:
        raise InputError(f"edges of several lengths join {graph.named(doubtful)}, and the spanner does not tell "
                         "which it has; give weight as an attribute that its edges have too")
    if unchecked and not found:
        return Verdict(None, f"the budget ran out on {unchecked} edge(s); raise it")
    if found is None:
        return Verdict(not reason, reason)

    edge, vertices, edges, graph_distance, spanner_distance, groups = found
    witness = Witness(graph.named(edge), [graph.names[v] for v in vertices],
                      [graph.named(pair) for pair in edges], graph_distance, spanner_distance, groups)
    failed = witness.failed_edges or witness.failed_vertices
    return Verdict(False, reason if question.is_plan else
                   f"with {failed or 'nothing'} failed, the ends of the edge {witness.edge} are at "
                   f"distance {graph_distance:g} in the graph and {spanner_distance:g} in the spanner", witness)
