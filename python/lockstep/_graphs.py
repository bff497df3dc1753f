"""Other libraries' graphs, seen as lists of vertices and edges. None of them is imported here."""

import math
import numbers
import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError

Pair = tuple[int, int]


def is_missing(value: Any) -> bool:
    """None, NaN, or pandas' NA and NaT."""
    return value is None or type(value).__name__ in ("NAType", "NaTType") or (
        isinstance(value, numbers.Real) and value != value)


def _as_number(value: Any) -> float | None:
    try:
        return None if is_missing(value) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


@dataclass
class Numbered:
    """A graph as lockstep._core takes it. It may have loops and parallel edges."""

    vertices: int
    directed: bool
    edges: list[Pair]
    weights: list[float] | None
    attributes: _core.Attributes


class Network(ABC):
    """`edges` are between positions in `names`."""

    names: list[Hashable]
    edges: list[Pair]
    directed: bool
    #: What a file or a table calls the weights that it has by itself.
    weight_name = ""

    @abstractmethod
    def attribute(self, key: Any) -> Sequence[Any]:
        """Each edge's value, or None."""

    @abstractmethod
    def subgraph(self, positions: list[int]) -> Any:
        """Of the type that was given: all vertices, and these of the edges."""

    def vertex_attributes(self) -> list[Mapping[Any, Any]]:
        return [{} for _ in self.names]

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        return [{} for _ in self.edges]

    def ends(self, pair: Pair) -> Pair:
        """The same for all edges that are parallel."""
        return pair if self.directed or pair[0] <= pair[1] else (pair[1], pair[0])

    def named(self, pair: Pair) -> tuple[Hashable, Hashable]:
        return self.names[pair[0]], self.names[pair[1]]

    def numbered(self, weights: list[float] | None, weight: Any) -> Numbered:
        return Numbered(len(self.names), self.directed, self.edges, weights,
                        _core.Attributes(weight if isinstance(weight, str) else ""))

    def add_link(self, pair: Pair, length: float, key: str) -> int:
        """Gives a position to a link that was not listed, with its length under `key`. It takes coordinates."""
        raise NotImplementedError

    def stated(self, given: Any) -> list[float | None]:
        """The numbers that edges have where `numbers` would look for them in another graph."""
        values: Sequence[Any] = [None] * len(self.edges)
        with suppress(InputError, LookupError):
            if callable(given):
                values = [given(*self.named(pair), data) if data else None
                          for pair, data in zip(self.edges, self.edge_attributes())]
            elif isinstance(given, (str, int)) and given is not False:
                values = self.attribute("weight" if given is True else given)
        return list(map(_as_number, values))

    def check_faults(self, faults: int, fault_kind: str) -> None:
        """Refuses faults whose meaning the graph leaves open."""

    def weights(self, given: Any) -> list[float] | None:
        return self.numbers(given, "weight")

    def per_edge(self, values: Any) -> list[Any]:
        """From a list in the order in which the user gave the edges."""
        return list(values)

    def edge_keys(self) -> list[tuple[Hashable, ...]]:
        """What tells each edge from those parallel to it, if anything does."""
        return [() for _ in self.edges]

    def numbers(self, given: Any, role: str) -> list[float] | None:
        """A weight or a cost for each edge, from an attribute's name, a list, a dict by edge, or a function."""
        if given is None or given is False:
            return None
        what = role
        if callable(given):
            values = [given(*self.named(pair), data) for pair, data in zip(self.edges, self.edge_attributes())]
        elif isinstance(given, Mapping):
            values = [given.get((u, v, *key), None if self.directed else given.get((v, u, *key)))
                      for (u, v), key in zip(map(self.named, self.edges), self.edge_keys())]
        elif hasattr(given, "__len__") and not isinstance(given, str):
            values = self.per_edge(given)
        else:
            values = list(self.attribute("weight" if given is True else given))
            what = role if given is True else repr(given)
        if len(values) != len(self.edges):
            raise InputError(f"{role} has {len(values)} values, and the graph has {len(self.edges)} edges")
        return [self.number(pair, value, what) for pair, value in zip(self.edges, values)] or None

    def number(self, pair: Pair, value: Any, what: str) -> float:
        number = _as_number(value)
        if number is not None and 0 <= number < math.inf:
            return number
        found = f"no {what}" if value is None else f"{what} {value!r}, which is not a length or a cost"
        raise InputError(f"the edge {self.named(pair)} has {found}")


class NetworkXGraph(Network):
    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.names = list(graph)
        self.directed = graph.is_directed()
        self.rows = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
        number = {name: position for position, name in enumerate(self.names)}
        self.edges = [(number[row[0]], number[row[1]]) for row in self.rows]

    def attribute(self, key: Any) -> Sequence[Any]:
        return [row[-1].get(key) for row in self.rows]

    def add_link(self, pair: Pair, length: float, key: str) -> int:
        self.rows.append((*self.named(pair), {key: length, "is_new": True}))
        self.edges.append(pair)
        return len(self.edges) - 1

    def subgraph(self, positions: list[int]) -> Any:
        result = self.graph.__class__()
        # A new link may run beside a longer one.
        if not result.is_multigraph() and len({self.ends(self.edges[at]) for at in positions}) < len(positions):
            result = getattr(sys.modules["networkx"], "MultiDiGraph" if self.directed else "MultiGraph")()
        result.graph.update(self.graph.graph)
        result.add_nodes_from((name, dict(data)) for name, data in self.graph.nodes(data=True))
        result.add_edges_from((*self.rows[at][:-1], dict(self.rows[at][-1])) for at in positions)
        return result

    def vertex_attributes(self) -> list[Mapping[Any, Any]]:
        return [data for _, data in self.graph.nodes(data=True)]

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        return [row[-1] for row in self.rows]

    def edge_keys(self) -> list[tuple[Hashable, ...]]:
        return [row[2:-1] for row in self.rows]


class IGraph(Network):
    def __init__(self, graph: Any) -> None:
        self.graph = self.given = graph
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        are_names = len(set(map(repr, names))) == graph.vcount() and all(isinstance(n, Hashable) for n in names)
        self.names = names if are_names else list(range(graph.vcount()))
        self.directed = graph.is_directed()
        self.edges = graph.get_edgelist()

    def attribute(self, key: Any) -> Sequence[Any]:
        return list(self.graph.es[key]) if key in self.graph.es.attributes() else [None] * len(self.edges)

    def subgraph(self, positions: list[int]) -> Any:
        return self.graph.subgraph_edges(positions, delete_vertices=False)

    def add_link(self, pair: Pair, length: float, key: str) -> int:
        if self.graph is self.given:
            self.graph = self.given.copy()
        self.graph.add_edge(*pair).update_attributes({key: length, "is_new": True})
        self.edges.append(pair)
        return len(self.edges) - 1

    def vertex_attributes(self) -> list[Mapping[Any, Any]]:
        return [vertex.attributes() for vertex in self.graph.vs]

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        return [edge.attributes() for edge in self.graph.es]


class SparseMatrix(Network):
    """Every stored entry is an edge, as in scipy.sparse.csgraph. A symmetric matrix is undirected."""

    def __init__(self, matrix: Any, directed: bool | None) -> None:
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
        self.format = matrix.format
        self.entries = matrix.tocoo(copy=True)
        self.entries.sum_duplicates()
        if self.format == "bsr":
            self.entries.eliminate_zeros()  # They only fill its blocks.
        self.pairs = list(zip(self.entries.row.tolist(), self.entries.col.tolist()))
        values = dict(zip(self.pairs, self.entries.data.tolist()))
        if directed is None:
            directed = any(values.get((column, row)) != value for (row, column), value in values.items())
        self.directed = directed
        self.names = list(range(matrix.shape[0]))
        self.lightest: dict[Pair, Any] = {}
        for pair, value in values.items():
            self.lightest[self.ends(pair)] = min(value, self.lightest.get(self.ends(pair), value))
        self.edges = list(self.lightest)

    def attribute(self, key: Any) -> Sequence[Any]:
        if key != "weight":
            raise InputError(f"a matrix has no {key!r}; 'weight' stands for its entries")
        return list(self.lightest.values())

    def stated(self, given: Any) -> list[float | None]:
        """A matrix of ones only says which edges there are."""
        return super().stated(None if set(self.lightest.values()) <= {1} else given)

    def subgraph(self, positions: list[int]) -> Any:
        kept = {self.edges[at] for at in positions}
        chosen = [at for at, pair in enumerate(self.pairs) if self.ends(pair) in kept]
        entries = self.entries
        result = type(entries)((entries.data[chosen], (entries.row[chosen], entries.col[chosen])), entries.shape)
        return result.tobsr(blocksize=(1, 1)) if self.format == "bsr" else result.asformat(self.format)


class EdgeArray(Network):
    """Rows that begin with two ends: a list of tuples, a NumPy array, or a view of NetworkX's edges."""

    def __init__(self, table: Any, directed: bool | None) -> None:
        shape = getattr(table, "shape", None)
        if shape and len(shape) == 2 and shape[0] == shape[1] > 2 and (shape[0] > 3 or not any(table.diagonal())):
            raise InputError("a square array may be edges or an adjacency matrix; "
                             "pass list(array) for edges, or scipy.sparse.csr_array(array) for a matrix")
        self.table = table if shape or isinstance(table, tuple) else list(table)
        self.rows = table.tolist() if shape else self.table
        self.data: list[Mapping[Any, Any]] | None = None
        if type(table).__module__.startswith("networkx"):
            # A plain view lists no attributes, and a multigraph's has each edge's key in their place.
            self.data = [row[-1] for row in table.data()] if hasattr(table, "data") else None
            directed = type(table).__name__.startswith(("Out", "In")) if directed is None else directed
        self.directed = bool(directed)
        self.leaves_direction_open = directed is None
        number: dict[Hashable, int] = {}
        try:
            if any(isinstance(row, (str, bytes)) for row in self.rows):
                raise TypeError
            self.edges = [(number.setdefault(row[0], len(number)), number.setdefault(row[1], len(number)))
                          for row in self.rows]
        except (TypeError, LookupError):
            raise InputError("each row of an edge array must begin with the two ends of its edge") from None
        if any(map(is_missing, number)):
            raise InputError(f"the row {next(row for row in self.rows if any(map(is_missing, row[:2])))} lacks an end")
        # An array with real weights has real ends too.
        self.names = [int(name) if isinstance(name, float) and name.is_integer() else name for name in number]

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        return self.data or [row[-1] if isinstance(row[-1], Mapping) else {"weight": row[2]} if len(row) > 2 else {}
                             for row in self.rows]

    def attribute(self, key: Any) -> Sequence[Any]:
        if isinstance(key, int):
            return [row[key] if key < len(row) else None for row in self.rows]
        return [data.get(key) for data in self.edge_attributes()]

    def weights(self, given: Any) -> list[float] | None:
        lengths = super().weights(given)
        by_ends: dict[Pair, set[float]] = {}
        for pair, length in zip(self.edges if self.leaves_direction_open else [], lengths or []):
            by_ends.setdefault(pair, set()).add(length)
        for pair, forth in by_ends.items():
            if by_ends.get((pair[1], pair[0]), forth) != forth:
                raise InputError(f"the rows for {self.named(pair)} and for the way back have different weights; "
                                 "pass directed=True to keep directions, or directed=False to ignore them")
        return lengths

    def subgraph(self, positions: list[int]) -> Any:
        if hasattr(self.table, "shape"):
            return self.table[positions]
        return type(self.table)(self.table[at] for at in positions)


def network_of(graph: Any, directed: bool | None = None) -> Network:
    """`directed` is for matrices and edge arrays, which do not say."""
    def is_from(module: str) -> bool:
        return module in sys.modules and isinstance(graph, sys.modules[module].Graph)

    if is_from("networkx") or is_from("igraph"):
        if directed not in (None, graph.is_directed()):
            raise InputError("this graph says itself whether it is directed; convert it first")
        return NetworkXGraph(graph) if is_from("networkx") else IGraph(graph)
    if hasattr(graph, "tocoo"):
        return SparseMatrix(graph, directed)
    is_edge_view = hasattr(graph, "data") and type(graph).__module__.startswith("networkx")
    if not hasattr(graph, "__iter__") or (isinstance(graph, Mapping) and not is_edge_view):
        raise InputError("expected a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame, a file's name or "
                         f"an array of edges, not {type(graph).__name__}")
    return EdgeArray(graph, directed)
