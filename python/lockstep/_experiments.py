"""The commands run, sweep, replay and load. Under mpirun, every rank makes the same calls."""

import inspect
import itertools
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
from ._errors import InputError, NodeError, SweepError, in_python_terms
from ._graphs import Network, network_of
from ._identity import code_identity
from ._names import name_from, names_by_text, write_anew, write_node_link
from ._parts import rows_in
from ._plans import store_tables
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

    def text_of(self, vertex: Hashable) -> str:
        """As the graph's file names it."""
        return str(vertex) if self.network else text_of(vertex)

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
        `demands`, `reliable` and `risk_groups` take what they take in `spanner`.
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
        for name, value in store_tables(settings, Path(scratch), call.text_of).items():
            if value is not None:
                call.set(name, [value])
        result = call.make(lambda: _core.run(call.programs, list(call.settings.items()), os.fsencode(config),
                                             resume, force, check, lambda: code_identity(call.programs)))
    return Run(_path_in(result), result["summary"], call.programs, call.names)


def _listed(value: Any) -> list[Any]:
    is_list = isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) == 1
    return list(value) if is_list else [value]


def _arguments_of(make: Callable[..., Any], settings: dict[str, Any], has_config: bool) -> dict[str, list[Any]]:
    """The lists of the sweep that a function which makes graphs has parameters for."""
    lists = {name: _listed(value) for name, value in settings.items() if value is not None}
    if "seed" not in lists and ("seeds" in lists or not has_config):
        lists["seed"] = list(range(1, int(lists.get("seeds", [1])[0]) + 1))
    arguments = {}
    for name, parameter in inspect.signature(make).parameters.items():
        if name in lists:
            arguments[name] = [each.item() if hasattr(each, "dtype") else each for each in lists[name]]
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD) and (
                parameter.default is parameter.empty or name == "seed"):
            raise InputError(f"the graph's function takes {name}, so pass {name}= to sweep itself")
    if settings.get("least") in arguments and isinstance(settings[settings["least"]], str):
        raise InputError(f"the graph's function takes {settings['least']}, so give that as a list and not as a range")
    return arguments


def _graphs_from(make: Callable[..., Any], arguments: dict[str, list[Any]], stem: Path,
                 store: Callable[[Any, Path], object]) -> str:
    """Stores a graph for each combination, and returns the files' name with the arguments left open."""
    def file_for(texts: list[str]) -> str:
        return f"{stem}({','.join(f'{name}={text}' for name, text in zip(arguments, texts))}).json"

    for values in itertools.product(*arguments.values()):
        texts = [os.fsdecode(as_setting(name, value)) for name, value in zip(arguments, values)]
        if any(not text or "/" in text for text in texts):
            raise InputError(f"the arguments of the graph's function name files, which {texts} cannot")
        graph = make(**dict(zip(arguments, values)))
        if isinstance(graph, (Run, str, os.PathLike)):
            raise InputError("the graph's function must return a graph in memory; for files and generators, pass "
                             'a name such as "cycle:n={n}"')
        store(graph, Path(file_for(texts)))
    return file_for(["{" + name + "}" for name in arguments])


def _refuse_faulty_runs(swept: Sweep, allow_failures: bool) -> None:
    overview = swept.analysis["overview"]
    if not overview["faulty"]:
        return
    words = {"failed": "failed", "invalid": "gave an invalid output", "unchecked": "were not fully checked"}
    message = ", ".join(f"{count} run(s) {words[status]}" for status, count in overview["faulty"].items())
    first = overview["first_faulty"][0]
    message += f"; the first is row {first['run']}" + (f": {in_python_terms(first['error'])}" if first["error"] else "")
    if allow_failures:
        return warnings.warn(message, stacklevel=3)
    error = SweepError(f"{message}\nAll runs are stored in {swept.directory}. To go on with them, pass "
                       "allow_failures=True, or take this error's `sweep`")
    error.sweep = swept
    raise error


def sweep(graph: Any = None, algorithm: Algorithm | list[Algorithm] | None = None, *, config: PathLike = "",
          weight: Any = None, cost: Any = None, allow_failures: bool = False, **settings: Any) -> Sweep:
    """Runs every combination of the lists among its arguments, and fits growth laws, as `lockstep sweep` does.

    They are those of `run`, and the keys of a sweep's config, such as `seeds`, `success` and `least`:

        sweep("rgg:n={n},degree=8", "luby-mis", n=[100, 400, 1600], seeds=5)

    A graph may also be a function, whose parameters name the settings or variables that it is made from:

        sweep(lambda n, seed: networkx.barabasi_albert_graph(n, 1, seed), "bfs", n=[100, 400, 1600], seeds=5)

    Where the command would exit with an error, this raises SweepError once all runs are stored. With
    `allow_failures` it only warns.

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

        def store(given: Any, file: Path) -> PathLike:
            return call.graph(given, weight, cost, settings.get("directed"), file)

        call.set("graph", [
            _graphs_from(each, _arguments_of(each, settings, bool(config)),
                         Path(folder, str(number) + "-" + re.sub(r"\W", "", getattr(each, "__name__", ""))), store)
            if callable(each) else store(each, Path(folder, f"{number}.json"))
            for number, each in enumerate([graph] if are_edges else _listed(graph), 1)])
    for name, value in settings.items():
        if value is not None:
            if not _listed(value):
                raise InputError(f"the list for {name} is empty")
            call.set(name, _listed(value))
    result = call.make(lambda: _core.sweep(call.programs, list(call.settings.items()), os.fsencode(config),
                                           os.fsencode(default_out), code_identity(call.programs)))
    swept = Sweep(_path_in(result), result["analysis"], result["reused"], call.programs, call.names)
    _refuse_faulty_runs(swept, allow_failures)
    return swept


def _call_on(stored: Run | Sweep | PathLike, program: Program | NodeFunction | None) -> tuple[_Call, Path]:
    call = _Call()
    if program is not None:
        call.algorithm(program)
    if not isinstance(stored, (Run, Sweep)):
        return call, Path(stored).absolute()
    call.programs, call.names = call.programs or stored._programs, dict(stored._names)
    return call, stored.directory


def replay(run: Run | Sweep | PathLike, program: Program | NodeFunction | None = None, *, vertex: Hashable = None,
           cone: bool = False, recompute: bool = False, row: int | None = None, force: bool = False,
           **settings: Any) -> Replay:
    """Runs a stored run, or a sweep's `row`, again, and compares. A directory of a Python program needs that `program`.

    vertex: gives its history. With `cone`, only what can influence it is run.
    recompute: solve the stored LPs and searches again.
    settings: override those of the row. With `out` its run is kept, and with `force` replaces what is there.
    """
    call, directory = _call_on(run, program)
    if row is not None and row < 1:
        raise InputError(f"rows are numbered from 1, as in the column `run`, and not {row}")
    for name, value in settings.items():
        if value is not None:
            call.set(name, [value])
    try:
        result = call.make(lambda: _core.replay(call.programs, os.fsencode(directory), recompute,
                                                None if vertex is None else str(vertex), cone, row,
                                                list(call.settings.items()), force))
    except InputError as error:
        unknown = re.search(r"there is no algorithm ('.*?')", str(error))
        if not unknown:
            raise
        raise InputError(f"the run is of the program {unknown[1]}; pass that as `program`") from None
    history = Table.of(["round", "phase", "event", "neighbour", "bytes", "content", "neighbour_id"],
                       result["history"])
    history["neighbour"] = [None if text is None else name_from(text, call.names) for text in history["neighbour"]]
    kept = _load_run(call, _path_in(result)) if result["directory"] else None
    return Replay(result["difference"], history, result["id"], kept)


def _load_run(call: _Call, path: Path) -> Run:
    return Run(path, call.make(lambda: _core.load_run(call.programs, os.fsencode(path))), call.programs, call.names)


def load(directory: PathLike, program: Program | NodeFunction | None = None) -> Run | Sweep:
    """A stored run, once its files have been checked, or a stored sweep. `program` is for replaying it."""
    call, path = _call_on(directory, program)
    analysis = call.make(lambda: _core.load_sweep(os.fsencode(path)))
    return _load_run(call, path) if analysis is None else Sweep(path, analysis, 0, call.programs, call.names)
