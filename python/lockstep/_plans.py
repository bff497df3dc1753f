"""Demands, reliable vertices and risk groups in memory. They become the tables that the command reads."""

import numbers
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._graphs import is_missing, network_of
from ._tables import Sheet, is_frame, is_path, text_of

#: Those that make a request more than a stretch for all pairs.
PLAN_SETTINGS = ("candidates", "demands", "reliable", "risk_groups", "degree_limit", "budget")

_Rows = list[tuple[Any, ...]]


def _edges_in(edges: Any) -> list[tuple[Any, Any, Mapping[Any, Any]]]:
    network = network_of(edges)
    return [(*network.named(pair), data) for pair, data in zip(network.edges, network.edge_attributes())]


def _demand_rows(demands: Any) -> _Rows:
    def row(source: Any, target: Any, terms: Any = None) -> tuple[Any, ...]:
        terms = terms if isinstance(terms, Mapping) else {"stretch": terms}
        if others := terms.keys() - {"stretch", "limit"}:
            raise InputError(f"a demand has a 'stretch' or a 'limit', and no {others.pop()!r}")
        return source, target, terms.get("stretch"), terms.get("limit")

    if hasattr(demands, "is_directed"):
        return [(*ends, data.get("stretch"), data.get("limit")) for *ends, data in _edges_in(demands)]
    if isinstance(demands, Mapping) and not hasattr(demands, "data"):
        demands = [(*_listed(pair), terms) for pair, terms in demands.items()]
    return [row(*_listed(demand)) for demand in demands]


def _group_rows(groups: Any) -> _Rows:
    numbered = groups.items() if isinstance(groups, Mapping) else enumerate(groups)
    return [(group, source, target) for group, edges in numbered for source, target, _ in _edges_in(edges)]


def _vertex_rows(vertices: Any) -> _Rows:
    if isinstance(vertices, Mapping) and not hasattr(vertices, "data"):
        vertices = [vertex for vertex, is_reliable in vertices.items() if is_reliable]
    return [(vertex,) for vertex in vertices]


def _listed(items: Iterable[Any]) -> list[Any]:
    if isinstance(items, (str, bytes)):
        raise TypeError
    return list(items)


_TABLES: dict[str, tuple[str, Callable[[Any], _Rows], str]] = {
    "demands": ("source,target,stretch,limit", _demand_rows, "pairs (u, v), each perhaps with its stretch"),
    "reliable": ("reliable vertex", _vertex_rows, "a list of vertices"),
    "risk_groups": ("group,source,target", _group_rows, "a dict from each group's name to its edges"),
}


def _table(name: str, given: Any, text: Callable[[Any], str]) -> bytes:
    if is_frame(given):
        return Sheet(given).encoded().removeprefix(b"sep=,\n" if name == "reliable" else b"")
    header, rows_of, form = _TABLES[name]
    try:
        rows = rows_of(given)
    except TypeError:
        raise InputError(f"{name} takes a file, a DataFrame, or {form}") from None

    def cell(value: Any, column: str) -> str:
        if column in ("stretch", "limit") and (is_missing(value) or isinstance(value, numbers.Real)):
            return "" if is_missing(value) else repr(float(value))
        return '"' + text(value).replace('"', '""') + '"'

    return "\n".join([header, *(",".join(map(cell, row, header.split(","))) for row in rows), ""]).encode()


def store_tables(settings: Mapping[str, Any], folder: Path, text: Callable[[Any], str] = text_of) -> dict[str, Any]:
    """The settings, with a file in `folder` for each table in memory. `text` gives a vertex's name."""
    stored = dict(settings)
    for name in _TABLES:
        if stored.get(name) is not None and not is_path(stored[name]):
            stored[name] = folder / f"{name}.csv"
            stored[name].write_bytes(_table(name, settings[name], text))
    return stored


@contextmanager
def tables_stored(settings: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """For the time of one call. Settings that are None are left out."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            yield {name: value for name, value in store_tables(settings, Path(folder)).items() if value is not None}
        except InputError as error:
            raise InputError(str(error).replace(folder + "/", "").replace(".csv:", ", line ")
                             if folder in str(error) else str(error)) from None
