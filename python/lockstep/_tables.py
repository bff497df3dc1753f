"""Files and DataFrames. The command's reader takes both, so that one set of rules gives them their meaning."""

import bisect
import itertools
import math
import numbers
import os
import re
import tempfile
import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from . import _core
from ._errors import InputError, in_python_terms
from ._graphs import Network, Numbered, Pair, is_missing, network_of
from ._settings import as_setting

Reading = dict[str, Any]
#: These are no settings. They say whether many points may come without an edge for each pair, and whether
#: edges without lengths are to be measured.
_UNLISTED, NEEDS_LENGTHS = "unlisted pairs", "needs lengths"


class Table(Network):
    """A file, whose spanner is a list of rows (source, target, attributes)."""

    def __init__(self, path: Any, reading: Reading, is_part: bool = False, with_rows: bool = False) -> None:
        self.reading = reading
        try:
            self.read = self._read(path, reading, is_part, with_rows)
        except InputError as error:
            # The weights of a matrix or of points have no name, and "weight" stands for them.
            if reading.get("weight_key") != "weight" or "leave out weight_key" not in str(error):
                raise
            self.read = self._read(path, reading | {"weight_key": ""}, is_part, with_rows)
        links = self.read.edges()
        self.texts = self.read.names()
        self.names = list(self.texts)
        self.directed = self.read.directed
        self.edges = [(source, target) for source, target, _ in links]
        self.lengths = [length for *_, length in links] if self.read.weighted else None
        self.columns = self.read.edge_columns()
        attributes = self.read.attributes
        self.weight_name = attributes.weight_name or ("length" if attributes.weights_are_measured else "")
        if reading.get("weight_key") and self.edges and self.lengths is None:
            raise InputError(f"the edges have no {reading['weight_key']!r}")
        for warning in self.read.warnings:
            warnings.warn(self.located(in_python_terms(warning.decode(errors="replace"))), stacklevel=2)

    def _read(self, path: Any, reading: Reading, is_part: bool, with_rows: bool) -> _core.ReadGraph:
        if is_frame(reading.get("vertex_table")):
            with Sheet(reading["vertex_table"]).saved(reading.get("encoding") or "utf-8") as saved:
                return self._read(path, reading | {"vertex_table": saved}, is_part, with_rows)
        given = [(name, as_setting(name, value)) for name, value in (reading | {"graph": path}).items()
                 if name not in (_UNLISTED, NEEDS_LENGTHS)]
        try:
            return _core.ReadGraph(given, is_part, with_rows, _UNLISTED in reading, NEEDS_LENGTHS in reading)
        except InputError as error:
            raise InputError(self.located(str(error))) from None

    def located(self, message: str) -> str:
        return message

    def numbered(self, weights: list[float] | None, weight: Any) -> Numbered:
        return Numbered(len(self.names), self.directed, self.edges, weights, self.read.attributes)

    def add_link(self, pair: Pair, length: float, key: str) -> int:
        if NEEDS_LENGTHS in self.reading:
            self.columns.setdefault("is_new", [False] * len(self.edges))
        self.edges.append(pair)
        for name, values in self.columns.items():
            values.append(True if name == "is_new" and NEEDS_LENGTHS in self.reading else None)
        if self.lengths is not None:
            self.lengths.append(length)
        return len(self.edges) - 1

    def weights(self, given: Any) -> list[float] | None:
        """`given` has been heeded in reading."""
        return self.lengths and [self.number(pair, value, "weight") for pair, value in zip(self.edges, self.lengths)]

    def attribute(self, key: Any) -> Sequence[Any]:
        if self.lengths is not None and key in ("weight", self.weight_name) and key not in self.columns:
            return self.lengths
        return self.columns.get(key, [None] * len(self.edges))

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        columns = self.columns | ({} if self.lengths is None else {self.weight_name or "weight": self.lengths})
        return [{key: values[at] for key, values in columns.items() if values[at] is not None}
                for at in range(len(self.edges))]

    def subgraph(self, positions: list[int]) -> Any:
        attributes = self.edge_attributes()
        return [(*self.named(self.edges[at]), attributes[at]) for at in positions]

    def check_faults(self, faults: int, fault_kind: str) -> None:
        if faults and fault_kind == "edge" and self.read.may_have_lost_links:
            raise InputError("some rows join the same ends in opposite directions, and may be one link or two; "
                             "choose with parallel_links='merge' or parallel_links='keep'")


def text_of(value: Any) -> str:
    """A column of integers turns into reals if it has a gap, or shares an array with reals."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 2**53 else repr(float(value))
    return str(value)


def _cell(value: Any) -> str:
    if is_missing(value):
        return ""
    return text_of(value) if isinstance(value, numbers.Real) else '"' + text_of(value).replace('"', '""') + '"'


class Sheet:
    """A DataFrame as CSV. Text is in quotes, so that "NA" stays a name."""

    def __init__(self, frame: Any) -> None:
        labels = list(frame.columns)
        self.has_header = labels != list(range(len(labels)))
        # An index that only counts the rows says nothing.
        index = frame.index.to_frame(index=False)
        levels = [at for at, name in enumerate(frame.index.names) if self.has_header and (
            name is not None or index.dtypes.iloc[at].kind not in "iu" or set(frame.index) == set(labels))]
        self.labels = [frame.index.names[at] or "name" for at in levels] + labels
        self.values = [index.iloc[:, at].tolist() for at in levels]
        self.values += [frame.iloc[:, at].tolist() for at in range(len(labels))]
        heading = ["sep=,"] + [",".join(map(_cell, self.labels))] * self.has_header
        self.records = heading + [",".join(map(_cell, row)) for row in zip(*self.values)]
        line_counts = (len(re.findall("\r\n?|\n", record)) + 1 for record in self.records)
        #: Of the heading, and then of each row.
        self.last_lines = list(itertools.accumulate(line_counts))[len(heading) - 1:]

    def encoded(self, encoding: str = "utf-8") -> bytes:
        return ("\n".join(self.records) + "\n").encode(encoding, errors="replace")

    @contextmanager
    def saved(self, encoding: str = "utf-8") -> Iterator[str]:
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            file.write(self.encoded(encoding))
            file.flush()
            yield file.name


class Frame(Table):
    """A DataFrame of edges, of points, or of a matrix's entries."""

    def __init__(self, frame: Any, reading: Reading, is_part: bool = False) -> None:
        sheet = Sheet(frame)
        self.frame, self.labels, self.values, self.last_lines = frame, sheet.labels, sheet.values, sheet.last_lines
        with sheet.saved(reading.get("encoding") or "utf-8") as self.path:
            super().__init__(self.path, reading | {"header": sheet.has_header}, is_part or frame.empty, with_rows=True)
        self.rows_of = self._rows_of_links()
        self._restore_names()

    def _row_at(self, line: int) -> int:
        return bisect.bisect_left(self.last_lines, line) - 1

    def located(self, message: str) -> str:
        def place(found: re.Match[str]) -> str:
            row = self._row_at(int(found[1] or 0))
            return "the DataFrame" + (f", row {row}" if 0 <= row < len(self.frame) else "")
        return re.sub(re.escape(self.path) + r"(?::(\d+))?", place, message)

    def _rows_of_links(self) -> list[list[int]]:
        """A link has two rows if the table lists it from both its ends."""
        if self.read.format in ("matrix", "points"):
            return []
        alike: dict[tuple[Pair, float], tuple[list[int], list[int]]] = {}
        for (source, target, length), line in self.read.rows:
            ends = self.ends((source, target))
            alike.setdefault((ends, length), ([], []))[ends != (source, target)].append(self._row_at(line))
        rows: list[list[int]] = []
        for key, links in itertools.groupby(zip(self.edges, self.lengths or itertools.repeat(1))):
            count, (forth, back) = len(list(links)), alike[key]
            if count == len(forth) + len(back):
                rows += [[row] for row in sorted(forth + back)]
            else:
                rows += [forth[at:at + 1] + back[at:at + 1] for at in range(count)]
        return rows

    def add_link(self, pair: Pair, length: float, key: str) -> int:
        if self.rows_of and NEEDS_LENGTHS not in self.reading:
            self.rows_of.append(self.rows_of[self.edges.index(pair)])
        return super().add_link(pair, length, key)

    def _restore_names(self) -> None:
        """The reader gives text, and the user's vertices may be any objects."""
        if self.read.format == "matrix":
            own = {text_of(label): label for label in itertools.chain(self.labels, *self.values[:2])}
            is_labelled = len(self.values) > len(self.frame) or not all(map(str.isdigit, self.texts)) or (
                self.labels != list(range(len(self.labels))))
            self.names = [own.get(text, text) for text in self.texts] if is_labelled else list(range(len(self.texts)))
            return
        wanted = set(self.texts)
        own = {}
        # The columns that hold most of the names come last, and so decide their types.
        for values in sorted(self.values, key=lambda values: len(wanted.intersection(map(text_of, values)))):
            own.update((text_of(value), value) for value in values if isinstance(value, Hashable))
        is_numbered = self.read.format == "points" and ", names " not in self.read.columns and (
            len(self.texts) == len(self.frame) and not self.reading.get("name_key"))
        self.names = list(self.frame.index) if is_numbered else [own.get(text, text) for text in self.texts]
        self.names = [int(name) if isinstance(name, float) and name.is_integer() else name for name in self.names]

    def attribute(self, key: Any) -> Sequence[Any]:
        if not self.rows_of or (key not in self.labels and not isinstance(key, int)):
            return super().attribute(key)
        return self.per_edge(self.values[self.labels.index(key)] if key in self.labels else self.frame.iloc[:, key])

    def per_edge(self, values: Any) -> list[Any]:
        listed = list(values)
        if len(listed) != len(self.frame) or len(self.rows_of) != len(self.edges):
            raise InputError(f"a list of {len(listed)} values does not give one for each row of edges")
        return [listed[rows[0]] for rows in self.rows_of]

    def edge_attributes(self) -> list[Mapping[Any, Any]]:
        if not self.rows_of:
            return super().edge_attributes()
        return [{label: values[rows[0]] for label, values in zip(self.labels, self.values)} for rows in self.rows_of]

    def subgraph(self, positions: list[int]) -> Any:
        if self.read.format == "matrix":
            return self._submatrix(positions)
        import pandas
        if NEEDS_LENGTHS in self.reading:
            # New links have no rows.
            return pandas.DataFrame([(*self.named(self.edges[at]), (self.lengths or [])[at], at >= len(self.rows_of))
                                     for at in positions], columns=["source", "target", "length", "is_new"])
        if self.read.format != "points":
            return self.frame.iloc[sorted({row for at in positions for row in self.rows_of[at]})]
        return pandas.DataFrame([(*self.named(self.edges[at]), self.lengths[at] if self.lengths else 1)
                                 for at in positions], columns=["source", "target", "length"])

    def _submatrix(self, positions: list[int]) -> Any:
        """The entries that are left out become 0, or NaN where that is or must be the mark for no edge."""
        order = len(self.names)
        entries = self.frame.iloc[:, -order:]
        place = {name: at for at, name in enumerate(self.names)}
        side = next((values for values in self.values[:len(self.values) - order] if set(values) == set(place)), None)
        top = list(entries.columns) if set(entries.columns) == set(place) else side or self.names
        kept = {self.edges[at] for at in positions}
        stays = [[row == column or self.ends((place[row], place[column])) in kept for column in top]
                 for row in side or top]
        marks_by_zero = self.reading.get("matrix_zero") != "length" and bool(
            entries.apply(lambda column: column.between(0, math.inf, inclusive="left")).all(axis=None))
        result = self.frame.copy()
        result[entries.columns] = entries.where(stays, 0 if marks_by_zero else math.nan)
        return result


def is_path(graph: Any) -> bool:
    return isinstance(graph, (str, bytes, os.PathLike))


def is_frame(graph: Any) -> bool:
    return hasattr(graph, "itertuples")


def take_reading(settings: dict[str, Any]) -> Reading:
    """Removes from `settings` those that say how a file is read, and returns them."""
    return {name: settings.pop(name) for name in _core.reading_settings() if name in settings}


def key_of(graph: Any, given: Any) -> str | None:
    """The name of the column that `weight` or `cost` stands for, if it stands for one."""
    if isinstance(given, int) and not isinstance(given, bool) and is_frame(graph):
        is_numbered = list(graph.columns) == list(range(graph.shape[1]))
        return str(given + 1 if is_numbered else given if given in graph.columns else graph.columns[given])
    return "weight" if given is True else given if isinstance(given, str) else None


def _with_weights(frame: Any, weight: Any, reading: Reading) -> Frame:
    """Weights that are no column become one, so that rows are compared by them."""
    rows = Frame(frame, reading | {"unweighted": True, "parallel_links": "keep"} | (
        {} if reading.get("directed") else {"undirected": True}))
    if rows.edges and not rows.rows_of:
        raise InputError("this table gives the lengths itself, so leave out weight")
    by_row: list[float] = [0] * len(frame)
    for (row, *_), value in zip(rows.rows_of, rows.numbers(weight, "weight") or []):
        by_row[row] = value
    is_numbered = list(frame.columns) == list(range(frame.shape[1]))
    extended = frame.copy()
    extended[frame.shape[1] if is_numbered else "given weight"] = by_row
    table = Frame(extended, reading | {"weight_key": str(extended.shape[1]) if is_numbered else "given weight"})
    table.frame = frame
    return table


def read_network(graph: Any, directed: bool | None, weight: Any, cost: Any, reading: Reading,
                 takes_unlisted_pairs: bool) -> Network:
    """Anything that `spanner` takes as a graph."""
    if not is_path(graph) and not is_frame(graph):
        if of_files := reading.keys() - {"unweighted", NEEDS_LENGTHS}:
            raise InputError(f"{of_files.pop()} is for reading files; here the graph, `weight` and `cost` say that")
        return network_of(graph, directed)
    reading = reading | ({_UNLISTED: True} if takes_unlisted_pairs else {})
    reading |= {} if directed is None else {"directed" if directed else "undirected": True}
    if key := key_of(graph, cost):
        reading["cost_key"] = key
    if weight is False:
        reading["unweighted"] = True
    elif reading.get("unweighted") or weight is None:
        pass
    elif key := key_of(graph, weight):
        reading["weight_key"] = key
    elif is_frame(graph):
        return _with_weights(graph, weight, reading)
    else:
        raise InputError("for a file, weight is the name of a column or an attribute")
    return Frame(graph, reading) if is_frame(graph) else Table(graph, reading)
