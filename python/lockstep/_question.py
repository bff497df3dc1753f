"""What `spanner`, `verify` and `audit` have in common: a graph, and what is asked of it, as the library takes both."""

import math
import numbers
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from ._errors import InputError, UnverifiedSpanner
from ._graphs import Numbered
from ._names import storable
from ._plans import PLAN_SETTINGS, tables_stored
from ._settings import as_setting
from ._tables import NEEDS_LENGTHS, Table, is_frame, is_path, read_network, text_of

FaultKind = Literal["vertex", "edge", "group"]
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
        for name, choices in [("fault_kind", ("vertex", "edge", "group")), ("weights_are", ("lengths", "costs", None)),
                              ("minimise", ("edges", "cost", None))]:
            if getattr(self, name) not in choices:
                allowed = " or ".join(repr(choice) for choice in choices if choice)
                raise InputError(f"{name} must be {allowed}, not {getattr(self, name)!r}")


class Question:
    """`reading` says how a file is read, and `settings` are the others."""

    def __init__(self, graph: Any, request: Request, weight: Any, cost: Any, directed: bool | None,
                 reading: dict[str, Any], settings: dict[str, Any], takes_unlisted_pairs: bool) -> None:
        self.weight = weight
        self.settings = settings | ({"fault_kind": "group"} if request.fault_kind == "group" else {})
        self.is_plan = is_plan(settings)
        is_unweighted = reading.get("unweighted")
        if settings.get("candidates") == "all":
            if is_unweighted or weight is False:
                raise InputError("candidates='all' measures links by their lengths, so the graph cannot be unweighted")
            self.settings["lengths_from"] = reading.get("lengths_from")
            reading = reading | {NEEDS_LENGTHS: True}
            # The library measures a graph in memory that has no weights.
            is_unweighted = not is_path(graph) and not is_frame(graph) and reading.pop("lengths_from", None)
        self.network = read_network(graph, directed, weight, cost, reading, takes_unlisted_pairs and not self.is_plan)
        self.weights = None if is_unweighted else self.network.weights(weight)
        self.network.check_faults(request.faults, request.fault_kind)

    def _numbered(self) -> Numbered:
        """A plan's tables name vertices, and its settings their attributes."""
        graph = self.network.numbered(self.weights, self.weight)
        if self.is_plan:
            is_table = isinstance(self.network, Table)
            rows = [] if is_table else [storable(each, ()) for each in self.network.vertex_attributes()]
            columns = {key: [text_of(row[key]) if key in row else None for row in rows]
                       for key in dict.fromkeys(key for row in rows for key in row)}
            graph.attributes = graph.attributes.with_vertices(list(map(text_of, self.network.names)), columns)
        return graph

    @contextmanager
    def asked(self) -> Iterator[tuple[Numbered, list[tuple[str, bytes]]]]:
        """Gives the graph and the settings for a call of the library, and puts its errors into the user's terms."""
        with tables_stored(self.settings) as settings:
            try:
                yield self._numbered(), [(name, as_setting(name, value)) for name, value in settings.items()]
            except (InputError, UnverifiedSpanner) as error:
                raise type(error)(self._in_own_terms(str(error))) from None

    def _in_own_terms(self, message: str) -> str:
        """Without a plan the library knows vertices by their numbers, and it gives advice for files."""
        def named(found: re.Match[str]) -> str:
            return re.sub(r"\d+", lambda number: repr(self.network.names[int(number[0])]), found[0])
        if not self.is_plan:
            message = re.sub(r"(?<=with failed ).*(?= are at distance)|\(\d+, \d+\)", named, message)
        if not isinstance(self.network, Table):
            message = message.replace("add undirected=True", "convert it to one")
            message = message.replace("take only the shortest with parallel_links='merge'",
                                      "give keep as an attribute of the edges")
            message = re.sub(r"vertex_table names a file that has them.*",
                             "give them as the attributes x and y, or longitude and latitude", message)
        return message


def is_plan(settings: dict[str, Any]) -> bool:
    return any(settings.get(name) is not None for name in PLAN_SETTINGS)
