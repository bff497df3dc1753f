"""The commands run, sweep, replay and load. Under mpirun, every rank makes the same calls."""

import json
import logging
import os
import re
import tempfile
import warnings
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import Any

from . import _core
from ._errors import InputError, NodeError, in_python_terms
from ._graphs import Network, network_of
from ._identity import code_identity
from ._names import name_from, names_by_text, write_anew, write_node_link
from ._parts import rows_in
from ._programs import NodeFunction, Program
from ._records import Replay, Run, Sweep, Table
from ._settings import as_setting
from ._tables import Sheet, is_frame, key_of, text_of

Algorithm = str | Program | NodeFunction
PathLike = str | os.PathLike[str]

_log = logging.getLogger("lockstep")


class _Call:
    """The settings of one call, with the programs and the vertices' names that they stand for."""

    def __init__(self) -> None:
        self.settings: dict[str, list[bytes]] = {}
        self.programs: list[Program] = []
        self.names: dict[str, Hashable] = {}
        self.network: Network | None = None
        self.terms: dict[str, list[float]] = {}

    def algorithm(self, given: Algorithm) -> str:
        if isinstance(given, str):
            return given
        program = given if isinstance(given, Program) else Program(given)
        if any(other.name == program.name for other in self.programs):
            raise InputError(f"two programs are named {program.name}; use lockstep.program(name=...)")
        self.programs.append(program)
        return program.name

    def graph(self, given: Any, weight: Any, cost: Any, directed: bool | None, file: Path) -> PathLike:
        """The libraries read a graph in memory from `file`."""
        if isinstance(given, (Run, str, os.PathLike)):
            if weight is not None or cost is not None:
                raise InputError("weight and cost are for a graph in memory; for a file, use weight_key and cost_key")
            self.names |= given._names if isinstance(given, Run) else {}
            return given.directory if isinstance(given, Run) else given
        if is_frame(given):
            return self._frame(given, weight, cost, file.with_suffix(".csv"))
        network = self.network = network_of(given, None if hasattr(given, "is_directed") else directed)
        self.names |= names_by_text(network)
        self.terms = {name: values for name, values in
                      [("weight", network.weights(weight)), ("cost", network.numbers(cost, "cost"))] if values}
        if _core.rank() == 0:
            write_node_link(network, self.terms, file)
        self.settings |= {f"{name}_key": [name.encode()] for name in self.terms}
        self.settings |= {} if "weight" in self.terms else {"unweighted": [b"true"]}
        return file

    def _frame(self, frame: Any, weight: Any, cost: Any, file: Path) -> Path:
        sheet = Sheet(frame)
        self.set("header", [sheet.has_header])
        for name, given in [("weight", weight), ("cost", cost)]:
            if key := key_of(frame, given):
                self.set(f"{name}_key", [key])
            elif name == "weight" and given is False:
                self.set("unweighted", [True])
            elif given is not None:
                raise InputError(f"for a run on a DataFrame, {name} is the name of a column")
        self.names |= {text_of(value): value for values in sheet.values for value in values
                       if isinstance(value, Hashable) and not isinstance(value, float)}
        if _core.rank() == 0:
            write_anew(file, sheet.encoded())
        return file

    def keep(self, edges: Any, weight: Any, cost: Any, file: Path) -> Path:
        """Edges in memory, as a file with the lengths and costs that they state."""
        if is_frame(edges):
            return write_anew(file.with_suffix(".csv"), Sheet(edges).encoded())
        part = network_of(edges)
        links = []
        for source, target, length, price, position in rows_in(part, self.network, weight, cost):
            terms = {"weight": length, "cost": price} if position is None else {
                name: values[position] for name, values in self.terms.items()}
            links.append({"source": str(source), "target": str(target)} | terms)
        directed = part.directed or not hasattr(edges, "is_directed")
        return write_anew(file, json.dumps({"directed": directed, "links": links}).encode())

    def set(self, name: str, values: list[Any]) -> None:
        is_vertex = name == "source" or any(name in program.vertices for program in self.programs)
        if name in ("inputs", "input_table") and all(isinstance(value, Run) for value in values):
            for earlier in values:
                self.names = {**earlier._names, **self.names}
            name, values = "input_table", [earlier.directory for earlier in values]
        if name == "crash_vertices":
            values = list(map(_crash_list, values))
        self.settings[name] = [as_setting(name, str(value) if is_vertex else value) for value in values]

    def make(self, call: Callable[[], str]) -> Any:
        for program in self.programs:
            program._raised, program._names = None, self.names
        try:
            answer = json.loads(call())
        except NodeError as error:
            error.vertex = None if error.vertex is None else name_from(error.vertex, self.names)
            raise error from next((program._raised for program in self.programs if program._raised), None)
        for note in answer["notes"]:
            _log.info(in_python_terms(note))
        for warning in answer["warnings"]:
            warnings.warn(in_python_terms(warning), stacklevel=3)
        return answer["result"]


def _crash_list(given: Any) -> str:
    if isinstance(given, (str, int)):
        return str(given)
    entries = [f"{name}@{when}" for name, when in given.items()] if isinstance(given, Mapping) else map(str, given)
    return ",".join('"' + entry.replace('"', '""') + '"' for entry in entries)


def _path_in(result: dict[str, Any]) -> Path:
    return Path(os.fsdecode(bytes(result["directory"]))).absolute()


def run(graph: Any = None, algorithm: Algorithm | None = None, *, config: PathLike = "", weight: Any = None,
        cost: Any = None, check: bool = False, resume: bool = False, force: bool = False, **settings: Any) -> Run:
    """Runs an algorithm, checks its output, and stores the run as `lockstep run` does.

    graph: a file, a generator such as "grid:rows=9,cols=9", a Run whose spanner is to be the network, or
        anything that `spanner` takes, with its `weight` and `cost`.
    algorithm: a built-in one's name, or a node program.
    config: a TOML file of settings, which the others override.
    check: look for mistakes in the node program, by running it in two orders of the nodes.
    resume, force: finish, or replace, the run in `out`.
    settings: any key of a config, such as out, seed, stretch, ids, model or crashes, and the program's own.
        `crash_vertices` also takes a list of vertices, or a dict of their rounds, and `keep` edges.
        `inputs` also takes a Run, whose outputs the nodes are then told.
    """
    call = _Call()
    with tempfile.TemporaryDirectory() as scratch:
        if algorithm is not None:
            call.set("algorithm", [call.algorithm(algorithm)])
        if graph is not None:
            file = Path(scratch, "graph.json")
            call.set("graph", [call.graph(graph, weight, cost, settings.get("directed"), file)])
        if not isinstance(settings.get("keep"), (str, os.PathLike, type(None))):
            settings["keep"] = call.keep(settings["keep"], weight, cost, Path(scratch, "keep.json"))
        if isinstance(settings.get("inputs"), (list, tuple)):
            settings["inputs"] = ",".join(settings["inputs"])
        for name, value in settings.items():
            if value is not None:
                call.set(name, [value])
        result = call.make(lambda: _core.run(call.programs, list(call.settings.items()), os.fsencode(config),
                                             resume, force, check))
    return Run(_path_in(result), result["summary"], call.programs, call.names)


def _listed(value: Any) -> list[Any]:
    is_list = isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) == 1
    return list(value) if is_list else [value]


def sweep(graph: Any = None, algorithm: Algorithm | list[Algorithm] | None = None, *, config: PathLike = "",
          weight: Any = None, cost: Any = None, **settings: Any) -> Sweep:
    """Runs every combination of the lists among its arguments, and fits growth laws, as `lockstep sweep` does.

    They are those of `run`, and the keys of a sweep's config, such as `seeds`, `success` and `least`:

        sweep("rgg:n={n},degree=8", "luby-mis", n=[100, 400, 1600], seeds=5)

    Runs that an earlier call with this `out` finished are reused, if the program is provably the same. A
    graph in memory is written to a folder beside `out`.
    """
    call = _Call()
    names = [call.algorithm(each) for each in _listed(algorithm)] if algorithm is not None else []
    default_out = Path("runs", re.sub(r"[^\w.+-]", "_", f"{'+'.join(names)}-sweep")[-100:]
                       if names and not config else Path(config).stem or "sweep")
    if names:
        call.set("algorithm", names)
    if graph is not None:
        are_edges = isinstance(graph, (list, tuple)) and all(isinstance(row, (list, tuple)) for row in graph)
        folder = f"{Path(settings.get('out') or default_out)}-graphs"
        call.set("graph", [call.graph(each, weight, cost, settings.get("directed"), Path(folder, f"{number}.json"))
                           for number, each in enumerate([graph] if are_edges else _listed(graph), 1)])
    for name, value in settings.items():
        if value is not None:
            if not _listed(value):
                raise InputError(f"the list for {name} is empty")
            call.set(name, _listed(value))
    result = call.make(lambda: _core.sweep(call.programs, list(call.settings.items()), os.fsencode(config),
                                           os.fsencode(default_out), code_identity(call.programs)))
    swept = Sweep(_path_in(result), result["analysis"], result["reused"])
    errors = [error for error in swept.results["error"] if error]
    if errors:
        warnings.warn(f"{len(errors)} run(s) failed; the first with: {in_python_terms(errors[0])}", stacklevel=2)
    invalid = swept.results["status"].count("invalid")
    if invalid and not {"success", "stalled"} & set(swept.results):
        warnings.warn(f"{invalid} run(s) gave an invalid output", stacklevel=2)
    return swept


def _call_on(stored: Run | PathLike, program: Program | NodeFunction | None) -> tuple[_Call, Path]:
    call = _Call()
    if program is not None:
        call.algorithm(program)
    if not isinstance(stored, Run):
        return call, Path(stored).absolute()
    call.programs, call.names = call.programs or stored._programs, dict(stored._names)
    return call, stored.directory


def replay(run: Run | PathLike, program: Program | NodeFunction | None = None, *, vertex: Hashable = None,
           cone: bool = False, recompute: bool = False) -> Replay:
    """Runs a stored run again, and compares. A directory of a Python program needs that `program`.

    vertex: gives its history. With `cone`, only what can influence it is run.
    recompute: solve the stored LPs and searches again.
    """
    call, directory = _call_on(run, program)
    try:
        result = call.make(lambda: _core.replay(call.programs, os.fsencode(directory), recompute,
                                                None if vertex is None else str(vertex), cone))
    except InputError as error:
        unknown = re.search(r"there is no algorithm ('.*?')", str(error))
        if not unknown:
            raise
        raise InputError(f"the run is of the program {unknown[1]}; pass that as `program`") from None
    history = Table.of(["round", "phase", "event", "neighbour", "bytes", "content", "neighbour_id"],
                       result["history"])
    history["neighbour"] = [None if text is None else name_from(text, call.names) for text in history["neighbour"]]
    return Replay(result["difference"], history, result["id"])


def load(directory: PathLike, program: Program | NodeFunction | None = None) -> Run | Sweep:
    """A stored run, once its files have been checked, or a stored sweep. `program` is for replaying it."""
    call, path = _call_on(directory, program)
    analysis = call.make(lambda: _core.load_sweep(os.fsencode(path)))
    if analysis is not None:
        return Sweep(path, analysis)
    return Run(path, call.make(lambda: _core.load_run(call.programs, os.fsencode(path))), call.programs)
