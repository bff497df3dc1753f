"""Built-in algorithms as steps of a program of one's own, as in `yield from lockstep.steps.luby_mis(node)`.

All nodes must make the same call in the same round, and those of a component go on together. Where nodes end
at different times, all wait until `rounds` have passed. The default is O(log n), and enough w.h.p.
"""

from . import _core
from ._core import Node
from ._toolkit import Step, awaited, count


def _optional(name: str, value: int | None) -> int | None:
    return None if value is None else count(name, value)


def bfs(node: Node, source: int) -> Step[int | None]:
    """The hops from the vertex with that ID, in n rounds."""
    return awaited(_core.bfs(node, count("the source's ID", source)))


def luby_mis(node: Node, rounds: int | None = None) -> Step[bool]:
    """Whether the node is in a maximal independent set."""
    return awaited(_core.luby_mis(node, _optional("the rounds", rounds)))


def ghaffari_mis(node: Node, rounds: int | None = None) -> Step[bool]:
    """The same by Ghaffari's algorithm."""
    return awaited(_core.ghaffari_mis(node, _optional("the rounds", rounds)))


def maximal_matching(node: Node, rounds: int | None = None) -> Step[int | None]:
    """The port of the node's mate."""
    return awaited(_core.maximal_matching(node, _optional("the rounds", rounds)))


def linial_colouring(node: Node) -> Step[int]:
    """One of O(max_degree**2) colours. It needs knows_max_degree=True."""
    return awaited(_core.linial_colouring(node))


def delta_colouring(node: Node) -> Step[int]:
    """A colour from 0 to max_degree. It needs knows_max_degree=True."""
    return awaited(_core.delta_colouring(node))


def cole_vishkin(node: Node, parent: int | None) -> Step[int]:
    """One of three colours, which differs from that of the neighbour at the port `parent`."""
    return awaited(_core.cole_vishkin(node, _optional("the parent's port", parent)))


def dominating_set(node: Node, iterations: int | None = None) -> Step[bool]:
    """Whether the node is in the set. The iterations run at once, and by default as many as the proof needs."""
    return awaited(_core.dominating_set(node, _optional("the iterations", iterations)))


def mst(node: Node) -> Step[set[int]]:
    """The ports of a minimum spanning forest's edges."""
    return awaited(_core.mst(node))


def baswana_sen(node: Node, stretch: int) -> Step[set[int]]:
    """The ports of a spanner's edges, for an odd stretch, in (stretch + 3) / 2 rounds."""
    return awaited(_core.baswana_sen(node, count("the stretch", stretch)))


def derbel(node: Node, stretch: int) -> Step[set[int]]:
    """The same without randomness, and with the stretch in hops."""
    return awaited(_core.derbel(node, count("the stretch", stretch)))


def elkin_neiman(node: Node, stretch: int) -> Step[set[int]]:
    """The same from exponential shifts, and with the stretch in hops."""
    return awaited(_core.elkin_neiman(node, count("the stretch", stretch)))
