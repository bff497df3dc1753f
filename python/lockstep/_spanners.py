"""Spanners of graphs in memory."""

import math
import numbers
import os
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Generic, Literal, TypeVar

from . import _core
from ._errors import InputError, UnverifiedSpanner
from ._graphs import Network, Numbered, is_missing
from ._settings import as_setting
from ._tables import Table, read_network, read_part, take_reading

Graph = TypeVar("Graph")
FaultKind = Literal["vertex", "edge"]
WeightsAre = Literal["lengths", "costs"]


@dataclass(frozen=True)
class Request:
    stretch: float
    faults: int
    fault_kind: str
    weights_are: str | None
    minimise: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.stretch, numbers.Real) or not 1 <= float(self.stretch) < math.inf:
            raise InputError(f"stretch must be a number of at least 1, not {self.stretch!r}")
        if not isinstance(self.faults, numbers.Integral) or not 0 <= int(self.faults) <= 10**9:
            raise InputError(f"faults must be a whole number from 0 to 10**9, not {self.faults!r}")
        for name, choices in [("fault_kind", ("vertex", "edge")), ("weights_are", ("lengths", "costs", None)),
                              ("minimise", ("edges", "cost", None))]:
            if getattr(self, name) not in choices:
                raise InputError(f"{name} must be {choices[0]!r} or {choices[1]!r}, not {getattr(self, name)!r}")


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


def _total(prices: Iterable[float]) -> float:
    try:
        return math.fsum(prices)
    except OverflowError:
        return math.inf


def _exists(value: Any, key: str) -> bool:
    if not isinstance(value, str):
        return not is_missing(value) and bool(value)
    word = value.strip().lower()
    if word not in ("true", "yes", "y", "1", "false", "no", "n", "0", ""):
        raise InputError(f"an edge has {key!r} {value!r}; for keep, the values must be true or false, or yes or no")
    return word in ("true", "yes", "y", "1")


def _kept_flags(network: Network, keep: Any, weight: Any, lengths: list[float] | None) -> list[bool]:
    if keep is None:
        return []
    if isinstance(keep, str):
        values = network.attribute(keep)
        if not values or any(value is not None for value in values):
            return [_exists(value, keep) for value in values]
        if not os.path.isfile(keep):
            raise InputError(f"no edge has the attribute {keep!r}; keep also takes a list of edges, or a file of them")
    listed = read_part(network, keep, weight, is_directed=None)
    # A table whose only numbers are prices says nothing of the lengths.
    name = listed.weight_name
    has_prices = name != (network.weight_name or weight) and re.search("(?i)cost|price", name)
    own_lengths = listed.lengths if isinstance(listed, Table) and lengths and not has_prices else None
    keys = [row[2] if len(row) == 4 else None for row in getattr(network, "rows", [])]
    rows = getattr(listed, "rows", [()] * len(listed.edges))
    number: dict[Hashable, int] = {name: position for position, name in enumerate(network.names)}
    positions: dict[tuple[int, int], list[int]] = {}
    for position, pair in enumerate(network.edges):
        positions.setdefault(network.ends(pair), []).append(position)
    flags = [False] * len(network.edges)
    for pair, row, length in zip_longest(listed.edges, rows, own_lengths or []):
        source, target = listed.named(pair)
        parallel = positions.get(network.ends((number.get(source, -1), number.get(target, -1))))
        if not parallel:
            raise InputError(f"keep has the edge {(source, target)}, which is not in the graph")
        # A multigraph's edge may be given with its key.
        keyed = [at for at in parallel if keys and len(row) > 2 and keys[at] is not None and keys[at] == row[2]]
        meant = [at for at in keyed or parallel if not lengths or length is None or math.isclose(lengths[at], length)]
        if not meant:
            raise InputError(f"keep gives the edge {(source, target)} the length {length}, which it does not have in "
                             "the graph; correct it, or leave out keep's lengths to take the graph's")
        if lengths and not all(math.isclose(lengths[at], lengths[meant[0]]) for at in meant):
            raise InputError(f"edges of several lengths join {(source, target)}, and keep does not tell which exists; "
                             "give keep as an attribute of the edges, or as a table with their lengths")
        for position in meant:
            flags[position] = True
    return flags


def find_spanner(G: Graph, stretch: float = 3, weight: Any = None, seed: Any = None, *, faults: int = 0,
                 fault_kind: FaultKind = "vertex", cost: Any = None,
                 minimise: Literal["edges", "cost"] | None = None, keep: Any = None,
                 weights_are: WeightsAre | None = None, algorithm: str = "auto", directed: bool | None = None,
                 lower_bound: bool = True, **settings: Any) -> Spanner[Graph]:
    """As `spanner`, but with the figures, and a proved lower bound unless `lower_bound` is False."""
    reading = take_reading(settings)
    cost = reading.pop("cost_key", None) if cost is None else cost
    network = read_network(G, directed, weight, cost, reading)
    weights = None if reading.get("unweighted") else network.weights(weight)
    costs = network.numbers(cost, "cost")
    kept_before = _kept_flags(network, keep, weight, weights)
    request = Request(stretch, faults, fault_kind, weights_are, minimise or (None if costs is None else "cost"))
    network.check_faults(faults, fault_kind)
    given = [(name, as_setting(name, value)) for name, value in (settings | {"lower_bound": lower_bound}).items()]
    try:
        positions, bound, has_costs = _core.find_spanner(
            Numbered(len(network.names), network.directed, network.edges, weights), request, algorithm,
            _seed_from(seed), given, costs or [], kept_before,
            network.weight_name or (weight if isinstance(weight, str) else ""))
    except InputError as error:
        raise InputError(str(error).replace("add undirected=True", "convert it to one")) from None
    except UnverifiedSpanner as error:
        # The witness, with its failed vertices or edges, is between these words.
        raise UnverifiedSpanner(re.sub(r"(?<=with failed ).*(?= are at distance)", lambda witness: re.sub(
            r"\d+", lambda number: repr(network.names[int(number[0])]), witness[0]), str(error))) from None

    added = [at for at in positions if not (kept_before and kept_before[at])]
    prices = costs or weights
    total = _total(prices[at] for at in added) if prices else len(added)
    by_cost = request.minimise == "cost" if request.minimise else has_costs
    return Spanner(network.subgraph(positions), len(positions), total, total if by_cost else len(added), bound,
                   has_costs or weights is None)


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
    fault_kind: "edge" for failures of edges.
    cost: what each edge costs, given as `weight` is.
    minimise: "edges" or "cost". By default it is the cost if `cost` is given. Without that, "cost" means
        the total weight.
    keep: edges that exist already, so that they stay and are free; or an attribute that is true of them.
    weights_are: "costs" makes every length 1. By default weights are lengths, except for the paper's
        algorithms for stretch 2, which are defined on costs.
    algorithm: "auto" searches for the smallest; "greedy" and "ft-greedy" are the fastest.
    directed: for a matrix, which is by default directed unless it is symmetric, and for rows.
    settings: the algorithm's own, such as `effort`, and those for reading, such as `source_key`.
    """
    return find_spanner(G, stretch, weight, seed, faults=faults, fault_kind=fault_kind, cost=cost,
                        minimise=minimise, keep=keep, weights_are=weights_are, algorithm=algorithm,
                        directed=directed, **settings | {"lower_bound": False}).graph
