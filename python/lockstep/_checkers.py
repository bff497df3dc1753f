"""What a checker of one's own is given, and what it returns."""

import itertools
from collections.abc import Callable, Hashable, Iterator, Sized
from typing import Any

from ._outputs import as_cell

#: Its name, whether it holds vertices' numbers, and its cells.
_Column = tuple[str, bool, list[Any]]


class CheckedGraph(dict[Any, list[Any]]):
    """Each vertex's neighbours, by name, with all that the nodes were told. Vertices that crashed are left out."""

    directed: bool
    #: By the edge's ends, and 1 in an unweighted graph. An undirected edge is there in both orders.
    weights: dict[tuple[Any, Any], float]
    #: By vertex: the neighbour at each of its ports.
    ports: dict[Any, dict[int, Any]]
    ids: dict[Any, int]
    #: By vertex and name, as node.input gives them. An input of edges is a dict by neighbour.
    inputs: dict[Any, dict[str, Any]]


def checker_arguments(whole: dict[str, Any], named: Callable[[str], Hashable],
                      usual_output: str) -> tuple[CheckedGraph, dict[Any, Any]]:
    """From a run as lockstep._core gives it, with vertices by number."""
    names = list(map(named, whole["names"]))
    graph = CheckedGraph({name: [names[other] for other in others] for name, others in zip(names, whole["neighbours"])})

    def cells_of(column: _Column) -> Iterator[Any]:
        _, are_vertices, cells = column
        return (names[cell] if are_vertices and cell is not None and 0 <= cell < len(names) else cell for cell in cells)

    def by_vertex(of_vertices: list[_Column], of_edges: list[_Column]) -> dict[Any, dict[str, Any]]:
        rows: dict[Any, dict[str, Any]] = {name: {} for name in names}
        for column in of_vertices:
            for row, cell in zip(rows.values(), cells_of(column)):
                row[column[0]] = cell
        for column in of_edges:
            cells = cells_of(column)
            for name, row in rows.items():
                row[column[0]] = dict(zip(graph[name], cells))
        return rows

    (ids, *inputs), (ports, *edge_inputs) = whole["told_of_vertices"], whole["told_of_edges"]
    graph.directed = whole["directed"]
    graph.weights = {(names[source], names[target]): weight for source, target, weight in whole["edges"]}
    if not graph.directed:
        graph.weights |= {(target, source): weight for (source, target), weight in graph.weights.items()}
    graph.ids = dict(zip(names, cells_of(ids)))
    graph.ports = {name: dict(sorted((port, other) for other, port in row["port"].items()))
                   for name, row in by_vertex([], [ports]).items()}
    graph.inputs = by_vertex(inputs, edge_inputs)
    outputs = by_vertex(whole["outputs_of_vertices"], whole["outputs_of_edges"])
    return graph, {name: row[usual_output] if list(row) == [usual_output] else row for name, row in outputs.items()}


def witness_in(found: Any) -> str | None:
    """What a checker has returned, in words; None if that says that the output is right."""
    most_letters, most_items = 500, 20
    if hasattr(found, "dtype") and hasattr(found, "tolist"):
        found = found.tolist()
    if isinstance(found, Iterator):
        found = list(itertools.islice(found, most_items))
    if found is None or found is True or (isinstance(found, Sized) and len(found) == 0):
        return None
    if found is False or isinstance(found, str):
        return str(as_cell(found or "the checker said no"))
    text = str(as_cell(found))
    return f"the checker found {text[:most_letters]}{'...' if len(text) > most_letters else ''}"
