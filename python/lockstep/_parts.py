"""Edges that are said to be among a graph's: those to keep, or a spanner's. C++ matches them to its links."""

import warnings
from collections.abc import Hashable
from typing import Any, NamedTuple

from . import _core
from ._errors import InputError
from ._graphs import EdgeArray, Network, network_of
from ._tables import Frame, Reading, Table, is_frame, is_path, key_of, text_of

#: A part is often the graph's own table with rows left out, so these settings are tried on it first.
_SHARED = ("source_key", "target_key", "name_key", "weight_key", "cost_key", "encoding", "header", "decimal_mark",
           "spelling", "matrix_zero", "format", "drop_incomplete")


class Row(NamedTuple):
    source: Hashable
    target: Hashable
    length: float | None
    cost: float | None
    #: Of the graph's edge, if the row names it by a multigraph's key.
    position: int | None


def _read_table(whole: Network, part: Any, weight: Any, cost: Any, plain: Reading, last: Reading) -> Table:
    like_whole = whole.reading if isinstance(whole, Table) else {
        "weight_key": key_of(part, weight) or "", "cost_key": key_of(part, cost) or ""}
    plain = plain | {"matrix_zero": "no-edge"}
    alike = plain | {name: like_whole[name] for name in _SHARED if name in like_whole}
    if alike.get("format") == "points":
        del alike["format"]

    def read(reading: Reading) -> Table:
        return Frame(part, reading, is_part=True) if is_frame(part) else Table(part, reading, is_part=True)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for reading in (alike, alike | {"weight_key": ""} | last):
            try:
                return read(reading)
            except InputError:
                continue
        return read(plain | last)


def _with_names_of(whole: Network, part: Network, match_by: str) -> Network:
    if isinstance(whole, Table) and isinstance(part, Table) and not isinstance(whole, Frame):
        places = whole.read.places_of(part.read, match_by)
        part.names = [whole.names[at] if at < len(whole.names) else (name,) for name, at in zip(part.names, places)]
    elif type(whole) is Table or type(part) is Table:
        # A file's names are text.
        own = {text_of(name): name for name in whole.names}
        part.names = [own.get(text_of(name), name) for name in part.names]
    return part


def rows_in(part: Network, whole: Network | None, weight: Any, cost: Any) -> list[Row]:
    """`weight` and `cost` say where the graph has these, and so where the part may."""
    graphs_name = (whole.weight_name if whole else "") or (weight if isinstance(weight, str) else "")
    if isinstance(part, Table):
        lengths = part.stated("weight" if _core.are_lengths_like(part.weight_name, graphs_name) else None)
    elif weight is None:
        lengths = [own if own is not None else usual
                   for own, usual in zip(part.stated(graphs_name), part.stated("weight"))]
    else:
        lengths = part.stated(weight)
    by_key: dict[tuple[Hashable, ...], int] = {}
    for position, key in enumerate(whole.edge_keys() if whole else []):
        if whole and key:
            source, target = whole.named(whole.edges[position])
            by_key[source, target, *key] = position
            if not whole.directed:
                by_key[target, source, *key] = position
    keys = part.edge_keys()
    if isinstance(part, EdgeArray):
        keys = [(row[2],) if len(row) > 2 and isinstance(row[2], Hashable) else () for row in part.rows]
    return [Row(*part.named(pair), length, price, by_key.get((*part.named(pair), *key)))
            for pair, length, price, key in zip(part.edges, lengths, part.stated(cost), keys)]


def rows_to_keep(whole: Network, keep: Any, weight: Any, cost: Any, has_lengths: bool) -> list[Row]:
    if is_path(keep) or is_frame(keep):
        as_written = {"directed": True, "parallel_links": "keep", "unweighted": not has_lengths}
        part: Network = _read_table(whole, keep, weight, cost, as_written, {})
    else:
        part = network_of(keep)
    return rows_in(_with_names_of(whole, part, "auto"), whole, weight, cost)


def rows_of_spanner(whole: Network, spanner: Any, weight: Any, match_by: str) -> list[Row]:
    if is_path(spanner) or is_frame(spanner):
        direction = {"directed" if whole.directed else "undirected": True}
        # Its lengths only tell parallel links apart, and it is refused if they would have been needed.
        part: Network = _read_table(whole, spanner, weight, None, direction, {"unweighted": True})
    else:
        part = network_of(spanner, whole.directed)
    return rows_in(_with_names_of(whole, part, match_by), whole, weight, None)
