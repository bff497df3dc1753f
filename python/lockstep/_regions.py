"""Parts of the graph, as a node has learnt them from messages."""

from dataclasses import dataclass
from typing import Any


@dataclass
class Region:
    """All goes by ID. It may be an argument of a job."""

    #: In order.
    vertices: list[int]
    #: Their weights, by their ends. An undirected edge has the lower ID first. A cluster has those that leave it too.
    edges: dict[tuple[int, int], float]
    #: Of each of `vertices`: the other ends of its `edges`, whatever the directions.
    neighbours: dict[int, list[int]]
    #: What each passed.
    values: dict[int, Any]
    #: By vertex and name, as node.input gives them.
    inputs: dict[int, dict[str, Any]]

    def closed_neighbourhood(self, vertex: int) -> list[int]:
        """The vertex, and then its neighbours."""
        return [vertex, *self.neighbours[vertex]]


@dataclass
class Ball(Region):
    """The vertices within the radius, and the edges that have an end nearer than that."""

    #: In hops from the node, whatever the directions.
    distances: dict[int, int]
