"""What runs, replays and sweeps return."""

import csv
import html
import io
import pickle
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._names import name_from
from ._old_formats import output_kinds
from ._plot import chart_named, draw
from ._programs import Program


class Table(dict[str, list[Any]]):
    """Columns by name. `pandas.DataFrame(table)` takes it as it is."""

    @staticmethod
    def of(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> "Table":
        listed = list(rows)
        return Table({name: [row[at] for row in listed] for at, name in enumerate(columns)})

    def rows(self) -> list[dict[str, Any]]:
        return [dict(zip(self, row)) for row in zip(*self.values())]

    def to_pandas(self) -> Any:
        import pandas
        return pandas.DataFrame(self)


def _typed(texts: list[str]) -> list[Any]:
    """A column is of numbers only if all of it is."""
    converters: list[Callable[[str], Any]] = [int, float]
    for convert in converters:
        try:
            if not any("_" in text or re.match(r"0\d", text) for text in texts):
                return [convert(text) if text else None for text in texts]
        except ValueError:
            pass
    return [text or None for text in texts]


def _unguarded(text: str) -> str:
    """Lockstep writes an apostrophe before text that a spreadsheet would run."""
    return text[1:] if re.match(r"'+[=+\-@\t\r\n]", text) else text


def _read_table(file: Path) -> Table:
    """Of text, with None in the cells that are blank."""
    # The csv module does not tell a blank from a quoted empty text. No decoded file has this character.
    empty = "\ud800"
    text = file.read_bytes().decode("utf-8-sig", errors="surrogateescape")
    text = re.sub(r'(?:"[^"]*")+', lambda quoted: empty if quoted[0] == '""' else quoted[0], text)
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return Table.of(["" if name == empty else _unguarded(name) for name in header],
                    (["" if cell == empty else _unguarded(cell) or None for cell in row] for row in rows))


def _can_be_pickled(program: Program) -> bool:
    try:
        pickle.dumps(program)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True


def _picklable(record: "Run | Sweep") -> dict[str, Any]:
    """Only a replay needs the program, and can be given it again."""
    return vars(record) | {"_programs": list(filter(_can_be_pickled, record._programs))}


def _report_in_frame(directory: Path) -> str:
    page = (directory / "report.html").read_text(errors="replace")
    return (f'<iframe sandbox="allow-scripts allow-downloads" style="width: 100%; height: 800px; border: 0; '
            f'background: white" srcdoc="{html.escape(page)}"></iframe>')


@dataclass(frozen=True)
class Replay:
    """True if the replay matches the record."""

    #: Where it first departs from it.
    difference: str | None
    #: What the vertex that was asked for sent and received.
    history: Table = field(repr=False)
    #: The ID of that vertex, unless nodes have none.
    id: int | None = None
    #: Of a sweep's row, if `out` was given.
    run: "Run | None" = None

    @property
    def matches(self) -> bool:
        return self.difference is None

    def __bool__(self) -> bool:
        return self.matches


@dataclass(repr=False)
class Run:
    """A run directory. Under mpirun every rank has the summary, and rank 0 can surely read the tables."""

    directory: Path
    #: The content of summary.json.
    summary: dict[str, Any]
    _programs: list[Program] = field(default_factory=list)
    _names: Mapping[str, Hashable] = field(default_factory=dict)

    @property
    def rounds(self) -> int | None:
        """None for a sequential algorithm."""
        return self.summary["rounds"]  # type: ignore[no-any-return]

    @property
    def messages(self) -> int:
        return int(self.summary["messages"])

    @property
    def bytes(self) -> int:
        return int(self.summary["bytes"])

    @property
    def digest(self) -> str:
        return str(self.summary["digest"])

    @property
    def valid(self) -> bool | None:
        """None without a checker, or if the check ran out of its budget."""
        return self.summary.get("valid")

    @property
    def reason(self) -> str:
        """The witness of an invalid output, or why the run stalled."""
        return str(self.summary.get("reason", ""))

    @property
    def phases(self) -> Table:
        columns = ["name", "rounds", "active_rounds", "messages", "bytes", "max_message_bytes"]
        return Table.of(columns, ([phase[name] for name in columns] for phase in self.summary["phases"]))

    @property
    def traffic(self) -> Table:
        """Each round in which a message moved."""
        return self.table("rounds")

    @property
    def vertices(self) -> Table:
        """Each vertex's outputs."""
        return self.table("vertices")

    @property
    def spanner(self) -> Table:
        return self.table("spanner")

    def table(self, name: str) -> Table:
        """Any CSV file of the directory, such as "edges", "decided" or "crashed"."""
        file = self.directory / f"{name}.csv"
        if not file.is_file():
            known = ", ".join(sorted(other.stem for other in self.directory.glob("*.csv")))
            raise InputError(f"the run in {self.directory} has no table {name!r}; it has {known}")
        table = _read_table(file)
        readers: dict[str, Callable[[str], Any]] = {
            "vertex": lambda text: name_from(text, self._names), "whole": int, "real": float, "text": str}
        kinds = self._kinds_of_columns(name)
        for column, cells in table.items():
            table[column] = ([None if cell is None else readers[kinds[column]](cell) for cell in cells]
                             if column in kinds else _typed([cell or "" for cell in cells]))
        return table

    def _kinds_of_columns(self, name: str) -> dict[str, str]:
        """Of those that need not be numbers."""
        kinds = dict.fromkeys(["vertex", "neighbour", "source", "target", "from", "to"], "vertex")
        kinds |= dict.fromkeys(["digest", "phase"], "text")
        if "outputs" not in self.summary:
            return kinds | output_kinds(self._programs[0].vertices if self._programs else None)
        return kinds | dict(self.summary["outputs"].get(name, {}))

    def replay(self, **options: Any) -> Replay:
        """As lockstep.replay."""
        from ._experiments import replay
        return replay(self, **options)

    def __getstate__(self) -> dict[str, Any]:
        return _picklable(self)

    def __repr__(self) -> str:
        verdict = {True: ", valid", False: f", NOT VALID: {self.reason}", None: ""}[self.valid]
        counts = "sequential" if self.rounds is None else f"{self.rounds} rounds, {self.messages} messages"
        return f"<lockstep.Run of {self.summary['algorithm']} in {self.directory}: {counts}{verdict}>"

    def _repr_html_(self) -> str:
        return _report_in_frame(self.directory)


@dataclass(repr=False)
class Sweep:
    """A sweep's directory."""

    directory: Path
    #: The content of sweep.json.
    analysis: dict[str, Any]
    #: How many runs an earlier start had finished.
    reused: int = 0
    _programs: list[Program] = field(default_factory=list)
    _names: Mapping[str, Hashable] = field(default_factory=dict)

    @property
    def results(self) -> Table:
        """A row for each run."""
        return self._table(self.analysis)

    @property
    def rates(self) -> Table:
        """Empty unless `success` or `least` was given."""
        return self._table(self.analysis.get("rates"))

    @property
    def thresholds(self) -> Table:
        """Empty unless `least` was given."""
        return self._table(self.analysis.get("thresholds"))

    @property
    def differences(self) -> Table:
        """Of each algorithm from the first, on the same graphs and seeds. Empty if there is only one."""
        return self._table(self.analysis.get("differences"))

    @property
    def fits(self) -> Table:
        """Every law for every quantity and series. The first is the closest, and is `chosen` if the data choose it."""
        of_fit = ["law", "formula", "a", "b", "misfit", "plausible", "chosen"]
        return Table.of(["quantity", "series", *of_fit],
                        ([curve["quantity"], curve["series"], *(fit[name] for name in of_fit)]
                         for curve in self.analysis["curves"] for fit in curve["fits"]))

    @property
    def charts(self) -> list[str]:
        """The names of the page's charts."""
        return [chart["name"] for chart in self.analysis["charts"]]

    def plot(self, quantity: str = "rounds", axes: Any = None) -> Any:
        """Draws one of `charts`, or any other figure, with matplotlib, and returns the axes."""
        chart = chart_named(self.analysis, quantity)
        if axes is None:
            import matplotlib.pyplot
            axes = matplotlib.pyplot.subplots()[1]
        draw(chart, axes)
        return axes

    def replay(self, row: int, **options: Any) -> Replay:
        """As lockstep.replay. The column `run` of `results` numbers the rows, from 1."""
        from ._experiments import replay
        return replay(self, row=row, **options)

    def __getstate__(self) -> dict[str, Any]:
        return _picklable(self)

    @staticmethod
    def _table(stored: dict[str, Any] | None) -> Table:
        table = Table.of(stored["columns"], stored["rows"]) if stored else Table()
        for column, cells in table.items():
            # Settings are kept as they were typed.
            if column not in ("digest", "graph") and all(isinstance(cell, str) for cell in cells):
                table[column] = _typed(cells)
        return table

    def __repr__(self) -> str:
        return f"<lockstep.Sweep of {len(self.analysis['rows'])} runs in {self.directory}>"

    def _repr_html_(self) -> str:
        return _report_in_frame(self.directory)
