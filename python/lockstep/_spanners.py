"""Spanners of graphs in memory."""

import math
import numbers
import os
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from . import _core
from ._errors import InputError
from ._graphs import Network, is_missing
from ._parts import rows_to_keep
from ._question import FaultKind, Question, Request, WeightsAre
from ._tables import take_reading

Graph = TypeVar("Graph")


@dataclass(frozen=True)
class Spanner(Generic[Graph]):
    """A spanner that has passed the exact check, and its figures."""

    graph: Graph
    edges: int
    #: Of the edges that were not in `keep`: the total of `cost`, or else of the weights.
    cost: float
    #: What was minimised: `cost`, or the number of edges that were not in `keep`.
    objective: float
    #: Proved: no spanner has a lower objective. None if it was not asked for.
    lower_bound: float | None
    #: Whether the stretch holds for the number of hops, and not for lengths.
    in_hops: bool
    #: The one that was asked for or, under a `budget`, the least that was found.
    stretch: float = 1
    #: Under a `budget`: (stretch, objective) for each design that was tried, by increasing stretch.
    curve: list[tuple[float, float]] = field(default_factory=list)

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no spanner is better."""
        return self.lower_bound is not None and self.objective * (1 - 1e-9) <= self.lower_bound < math.inf


def _seed_from(seed: Any) -> int:
    """NetworkX also takes a generator, and draws from it."""
    if seed is None:
        return 1
    if isinstance(seed, numbers.Integral):
        return int(seed) % 2**63
    if hasattr(seed, "random"):
        return int(seed.random() * 2**53)
    raise InputError(f"seed must be a whole number or a random generator, not {seed!r}")


def _exists(value: Any, key: str) -> bool:
    if not isinstance(value, str):
        return not is_missing(value) and bool(value)
    word = value.strip().lower()
    if word not in ("true", "yes", "y", "1", "false", "no", "n", "0", ""):
        raise InputError(f"an edge has {key!r} {value!r}; for keep, the values must be true or false, or yes or no")
    return word in ("true", "yes", "y", "1")


def to_keep(network: Network, keep: Any, weight: Any, cost: Any, has_lengths: bool) -> tuple[
        list[bool], list[tuple[int, int, float | None, float | None]]]:
    """Flags for the edges that `keep` singles out, and its rows that name only ends."""
    if keep is None:
        return [], []
    if isinstance(keep, str):
        values = network.attribute(keep)
        if any(value is not None for value in values) or not (values or os.path.isfile(keep)):
            return [_exists(value, keep) for value in values], []
        if not os.path.isfile(keep):
            raise InputError(f"no edge has the attribute {keep!r}; keep also takes a list of edges, or a file of them")
    number = {name: position for position, name in enumerate(network.names)}
    flags, rows = [False] * len(network.edges), []
    for source, target, length, price, position in rows_to_keep(network, keep, weight, cost, has_lengths):
        if position is not None:
            flags[position] = True
        elif source in number and target in number:
            rows.append((number[source], number[target], length if has_lengths else None, price))
        else:
            raise InputError(f"keep has the edge {(source, target)}, which is not in the graph")
    return flags, rows


def find_spanner(G: Graph, stretch: float = 3, weight: Any = None, seed: Any = None, *, faults: int = 0,
                 fault_kind: FaultKind = "vertex", cost: Any = None,
                 minimise: Literal["edges", "cost"] | None = None, keep: Any = None,
                 weights_are: WeightsAre | None = None, algorithm: str = "auto", directed: bool | None = None,
                 lower_bound: bool = True, **settings: Any) -> Spanner[Graph]:
    """As `spanner`, but with the figures, and a proved lower bound unless `lower_bound` is False."""
    reading = take_reading(settings)
    cost = reading.pop("cost_key", None) if cost is None else cost
    request = Request(stretch, faults, fault_kind, weights_are, minimise)
    question = Question(G, request, weight, cost, directed, reading, settings | {"lower_bound": lower_bound},
                        cost is None and _core.takes_unlisted_pairs(request, algorithm))
    network, has_weights = question.network, question.weights is not None
    costs = network.numbers(cost, "cost")
    flags, rows = to_keep(network, keep, weight, cost, has_weights)
    with question.asked() as (graph, given):
        found = _core.find_spanner(graph, request, algorithm, _seed_from(seed), given, costs or [], flags, rows)
    key = weight if isinstance(weight, str) else "weight" if weight is True else "length"
    positions = found.positions + [network.add_link((one, other), length, key) for one, other, length in found.others]
    in_hops = found.weights_are_costs or not (has_weights or settings.get("candidates") == "all")
    return Spanner(network.subgraph(positions), len(positions), found.cost, found.objective, found.lower_bound, in_hops,
                   found.stretch, found.curve)


def spanner(G: Graph, stretch: float = 3, weight: Any = None, seed: Any = None, *, faults: int = 0,
            fault_kind: FaultKind = "vertex", cost: Any = None,
            minimise: Literal["edges", "cost"] | None = None, keep: Any = None,
            weights_are: WeightsAre | None = None, algorithm: str = "auto", directed: bool | None = None,
            **settings: Any) -> Graph:
    """A small subgraph in which no distance grows over `stretch` times, whichever `faults` vertices fail.

    It takes the arguments of networkx.spanner, and the result has passed an exact check.

    G: a NetworkX or igraph graph, a SciPy sparse matrix, or rows that begin with an edge's ends. The
        result is of the same type, with all vertices and attributes. Loops are dropped. Each of parallel
        edges is a link of its own, with its own length and cost, and fails by itself.
        A DataFrame or a file's name is read as the command reads a file. The result is a DataFrame,
        or for a file a list of rows (source, target, attributes).
    weight: the attribute with the lengths, a list or a dict of them, or a function of an edge's ends and
        attributes. For a matrix "weight" is its entries, and for rows their third column.
        With None, a DataFrame or a file has the lengths that its columns name, and otherwise distances
        are in hops. With False they always are.
    seed: fixes the result. Without one it is the same each time.
    fault_kind: "edge" for failures of edges, and "group" for those of `risk_groups`.
    cost: what each edge costs, given as `weight` is.
    minimise: "edges" or "cost". By default it is the cost if `cost` is given. Without that, "cost" means
        the total weight.
    keep: edges that exist already, so that they stay and are free; or an attribute that is true of them.
    weights_are: "costs" makes every length 1. By default weights are lengths, except for the paper's
        algorithms for stretch 2, which are defined on costs.
    algorithm: "auto" searches for the smallest; "greedy" and "ft-greedy" are the fastest.
    directed: for a matrix, which is by default directed unless it is symmetric, and for rows.
    settings: the algorithm's own, such as `effort`; those for reading, such as `source_key`; and those of
        a plan: candidates, demands, reliable, risk_groups, degree_limit and budget.
    """
    return find_spanner(G, stretch, weight, seed, faults=faults, fault_kind=fault_kind, cost=cost,
                        minimise=minimise, keep=keep, weights_are=weights_are, algorithm=algorithm,
                        directed=directed, **settings | {"lower_bound": False}).graph
