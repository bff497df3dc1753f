"""How well a network in memory stands up to failures."""

import json
import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError
from ._question import FaultKind, Question, Request, WeightsAre
from ._spanners import to_keep
from ._tables import take_reading
from ._verify import NamedEdge


@dataclass(frozen=True)
class Damage:
    """What some failures do to the pairs that count."""

    failed_vertices: list[Hashable]
    failed_edges: list[NamedEdge]
    failed_groups: list[str]
    #: The worst, which is infinite if a pair is cut apart, and the pair that has it.
    stretch: float
    pair: NamedEdge | None
    pairs_cut: int


@dataclass(frozen=True)
class Level:
    """All sets of so many failures."""

    sets: int
    disconnecting: int
    #: Of the sets that disconnect nothing, if there are any.
    worst: Damage | None


@dataclass(frozen=True)
class Audit:
    #: By the number of failures, from 0 on.
    levels: list[Level]
    #: The first of the sets that disconnect the network and hold no smaller such set, and their number.
    cuts: list[Damage]
    cut_count: int
    #: Each failing alone, from the most harmful down.
    vertices: list[Damage]
    links: list[Damage]
    groups: list[Damage]
    in_hops: bool


def audit(G: Any, H: Any = None, weight: Any = None, *, faults: int = 1, fault_kind: FaultKind = "vertex",
          weights_are: WeightsAre | None = None, directed: bool | None = None, **settings: Any) -> Audit:
    """Tries every set of up to `faults` failures on the network H, and compares its distances with G's.

    Without H the network is G, and is compared with itself intact or, with candidates="all", with straight
    lines. H is given as `keep` is. The other arguments are those of `spanner`, with demands, reliable and
    risk_groups among the settings.
    """
    request = Request(1, faults, fault_kind, weights_are)
    reading = take_reading(settings)
    if unknown := settings.keys() - {"candidates", "demands", "reliable", "risk_groups", "threads"}:
        raise InputError(f"audit has no setting {unknown.pop()!r}")
    question = Question(G, request, weight, None, directed, reading, settings, False)
    network = question.network
    flags, rows = to_keep(network, H, weight, None, question.weights is not None)
    if H is not None and not rows and not any(flags):
        raise InputError("the network to audit has no edges")
    with question.asked() as (graph, given):
        figures = json.loads(_core.audit(graph, request, given, flags, rows))

    def edge(ends: list[str]) -> NamedEdge:
        return network.named((int(ends[0]), int(ends[1])))

    def damage(found: dict[str, Any]) -> Damage:
        return Damage([network.names[int(vertex)] for vertex in found["failed_vertices"]],
                      list(map(edge, found["failed_edges"])), found.get("failed_groups", []),
                      math.inf if found["stretch"] is None else found["stretch"], found["pair"] and edge(found["pair"]),
                      found.get("pairs_cut", 0))

    def ranked(kind: str) -> list[Damage]:
        return list(map(damage, figures["critical"].get(kind, [])))

    levels = [Level(level["sets"], level["disconnecting"],
                    damage(level) if level["sets"] > level["disconnecting"] else None)
              for level in figures["worst"]]
    return Audit(levels, list(map(damage, figures["cuts"])), figures["cut_count"], ranked("vertices"), ranked("links"),
                 ranked("groups"), figures["in_hops"])
