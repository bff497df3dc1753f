"""What node programs are built from. Each is called with `yield from`, by all nodes in the same round."""

import functools
import inspect
import numbers
import operator
from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, overload

from . import _core
from ._core import Cluster, Clustering, Node
from ._errors import InputError
from ._regions import Ball, Region

T = TypeVar("T")
Step = Generator[Any, Any, T]


def awaited(protocol: "_core.Subprotocol[T]") -> Step[T]:
    result: T = yield protocol
    return result


def _as_generator(function: Callable[..., Any], node: Node, *arguments: Any) -> Step[Any]:
    """A function that needs no round may be a plain one."""
    result = function(node, *arguments)
    return (yield from result) if inspect.isgenerator(result) else result


def count(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Integral) or not 0 <= int(value) < 2**32:
        raise InputError(f"{name} must be a whole number from 0 to {2**32 - 1}, not {value!r}")
    return int(value)


def ball(node: Node, radius: int, value: Any = None) -> Step[Ball]:
    """Learns all that is within `radius` hops, in exactly so many rounds. Each vertex's `value` travels with it."""
    return Ball(*(yield _core.ball(node, count("the radius", radius), value)))


def decompose(node: Node, clustering: Clustering | None = None) -> Step[Cluster]:
    """Divides the graph into clusters of small radius, in `clustering.rounds` rounds. Each call draws anew."""
    return awaited(_core.decompose(node, clustering or Clustering(node.n)))


@overload
def elect_leader(node: Node) -> Step[Cluster]: ...


@overload
def elect_leader(node: Node, ports: Iterable[int], height: int) -> Step[Cluster | None]: ...


def elect_leader(node: Node, ports: Iterable[int] | None = None, height: int | None = None) -> Step[Cluster | None]:
    """Makes each component one cluster, with a tree of shortest paths. One of height h takes 3h + 2 rounds.

    With `ports` and `height`, the components are those of the edges that both ends name. That takes exactly
    3 height + 4 rounds, and a component whose tree would be higher gets None.
    """
    if ports is None and height is None:
        return awaited(_core.elect_leader(node))
    return awaited(_core.elect_in_subgraph(node, set(node.ports if ports is None else ports),
                                           count("the height", height)))


def gather(node: Node, cluster: Cluster, value: Any) -> Step[dict[int, Any]]:
    """A centre gets its members' values by ID, and any other node an empty dict. It takes `cluster.radius` rounds."""
    return awaited(_core.gather(node, cluster, value))


def scatter(node: Node, cluster: Cluster, values: Mapping[int, Any] | None = None) -> Step[Any]:
    """After a gather: each member gets its entry of its centre's `values`, or None, in `cluster.radius` rounds."""
    return awaited(_core.scatter(node, cluster, dict(values or {})))


def tree_broadcast(node: Node, cluster: Cluster, value: Any = None) -> Step[Any]:
    """Each node gets the value that its centre passed, in `cluster.radius` rounds."""
    return awaited(_core.tree_broadcast(node, cluster, value))


def tree_fold(node: Node, cluster: Cluster, value: T, combine: Callable[[T, T], T]) -> Step[T]:
    """Joins the members' values two at a time, and tells all the result, in twice `cluster.radius` rounds."""
    return awaited(_core.tree_fold(node, cluster, value, combine))


def tree_sum(node: Node, cluster: Cluster, value: Any) -> Step[Any]:
    """`tree_fold` with +."""
    return tree_fold(node, cluster, int(value) if isinstance(value, bool) else value, operator.add)


def tree_min(node: Node, cluster: Cluster, value: Any) -> Step[Any]:
    """`tree_fold` with min."""
    return tree_fold(node, cluster, value, min)


def tree_max(node: Node, cluster: Cluster, value: Any) -> Step[Any]:
    """`tree_fold` with max."""
    return tree_fold(node, cluster, value, max)


def compute(node: Node, function: Callable[..., T], *arguments: Any) -> Step[T]:
    """Runs a pure function as a job, in no round. Any node may, if it has not yet sent in this round.

    Equal arguments are solved once, and the result is stored for replay and resume. The arguments and the
    result are values that could be messages. An argument may also be a Region or a Ball.
    """
    return awaited(_core.compute(node, function, arguments))


@dataclass(frozen=True)
class Answer:
    """One node's part of its centre's solution."""

    #: None if there is none for this vertex.
    value: Any
    #: By port. In a directed graph these are of the arcs that leave, and `incoming` of the others.
    edges: dict[int, Any]
    incoming: dict[int, Any]


def _solution_of(function: Callable[..., Any], *arguments: Any) -> tuple[dict[int, Any], dict[Any, Any]]:
    solution = function(*arguments)
    if not isinstance(solution, Mapping):
        raise InputError(f"a centre's function returns a dict by IDs or pairs of IDs, not a {type(solution).__name__}")
    return ({count("a vertex's ID", key): value for key, value in solution.items() if not isinstance(key, tuple)},
            {(count("an edge's end", source), count("an edge's end", target)): solution[source, target]
             for source, target in (key for key in solution if isinstance(key, tuple))})


def solve_at_centre(node: Node, cluster: Cluster, function: Callable[..., Mapping[Any, Any]], value: Any = None,
                    *parameters: Any) -> Step[Answer]:
    """Each centre learns its cluster, solves it in a job, and tells the members, in twice `cluster.radius` rounds.

    `function` takes the cluster as a Region with each member's `value`, and then the centre's `parameters`.
    It returns a dict, whose keys are members' IDs and edges as pairs of IDs.
    """
    gathered = yield _core.gather_region(node, cluster, value)
    if gathered is None:
        return Answer(*(yield _core.scatter_solution(node, cluster, [], {}, {})))
    region = Region(*gathered)
    solution = yield from compute(node, functools.partial(_solution_of, function), region, *parameters)
    return Answer(*(yield _core.scatter_solution(node, cluster, list(region.edges), *solution)))


def repeat(node: Node, copies: int, rounds_each: int, function: Callable[..., Any], *arguments: Any,
           schedule: str = "sequential") -> Step[list[Any]]:
    """Runs independent copies of `function(copy, *arguments)`, and gives their results.

    `copy` is a node with its own clock and random numbers, and it has `rounds_each` rounds. The schedule
    "sequential" runs the copies in turn, and "parallel" all at once. The results are the same.
    """
    if schedule not in ("sequential", "parallel"):
        raise InputError(f"schedule must be 'sequential' or 'parallel', not {schedule!r}")
    return awaited(_core.repeat(node, count("the copies", copies), count("the rounds", rounds_each),
                                schedule == "parallel", lambda copy: _as_generator(function, copy, *arguments)))


def within(node: Node, rounds: int, function: Callable[..., Any], *arguments: Any) -> Step[Any]:
    """Runs `function(copy, *arguments)` as one step. Nodes that finish early wait, so all go on after `rounds`."""
    return awaited(_core.within(node, count("the rounds", rounds),
                                lambda copy: _as_generator(function, copy, *arguments)))
