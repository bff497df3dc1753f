"""Node programs written as generators."""

import functools
import inspect
import itertools
import numbers
import sys
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sized
from typing import Any, overload

from . import _core
from ._decisions import Decision
from ._errors import InputError
from ._names import name_from

NodeFunction = Callable[..., Any]
Checker = str | Callable[[dict[Any, list[Any]], dict[Any, Any]], Any] | None
Cell = int | float | str | None

#: The output that each checker reads.
_OUTPUTS = {"colouring": "colour", "independent set": "in_set", "matching": "mate", "bfs": "distance",
            "decomposition": "cluster", "spanner": ""}
_KEYWORDS_OF_RUN = {"check", "config", "cost", "force", "out", "resume", "weight"}
_VERTICES = {"matching": {"mate"}, "bfs": {"source"}, "decomposition": {"cluster"}}


def _cell(value: Any) -> Cell:
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (set, frozenset)):
        # The order of a set of strings differs from process to process.
        return "{" + ", ".join(sorted(map(repr, value))) + "}"
    return value if value is None or isinstance(value, float) else str(value).encode(errors="replace").decode()


def _witness_in(found: Any) -> str | None:
    """What a checker has returned, in words; None if that says that the output is right."""
    most_letters, most_items = 500, 20
    if hasattr(found, "dtype") and hasattr(found, "tolist"):
        found = found.tolist()
    if isinstance(found, Iterator):
        found = list(itertools.islice(found, most_items))
    if found is None or found is True or (isinstance(found, Sized) and len(found) == 0):
        return None
    if found is False or isinstance(found, str):
        return str(_cell(found or "the checker said no"))
    text = str(_cell(found))
    return f"the checker found {text[:most_letters]}{'...' if len(text) > most_letters else ''}"


def _at_name(module: str, qualified_name: str) -> Any:
    found: Any = sys.modules.get(module)
    for name in qualified_name.split("."):
        found = getattr(found, name, None)
    return found


def _parameters_of(function: NodeFunction) -> dict[str, tuple[str, Any]]:
    """The type and the default of each parameter after the node."""
    given = list(inspect.signature(function).parameters.values())
    if not given:
        raise InputError("a node program takes the node as its first parameter")
    parameters: dict[str, tuple[str, Any]] = {}
    for parameter in given[1:]:
        if parameter.name in _KEYWORDS_OF_RUN:
            raise InputError(f"{parameter.name} is an argument of lockstep.run; give the parameter another name")
        default = None if parameter.default is parameter.empty else parameter.default
        annotation = getattr(parameter.annotation, "__name__", str(parameter.annotation)).split(" | ")[0]
        kind = annotation if annotation in ("bool", "int", "float", "str") else type(default).__name__
        if kind in ("bool", "int", "float", "str"):
            parameters[parameter.name] = (kind, default)
        elif default is None and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            parameters[parameter.name] = ("any", None)
    return parameters


class Program:
    """A node program with its checker, as `program` makes it. Calling it calls the function."""

    def __init__(self, function: NodeFunction, checker: Checker = None, *, name: str | None = None,
                 output: str | None = None, vertices: Iterable[str] = (), raw: bool = False) -> None:
        if not callable(function) or inspect.iscoroutinefunction(function):
            raise InputError(f"a node program is a generator function, not {function!r}")
        self._problem = "" if checker is None else "own problem"
        if isinstance(checker, str):
            self._problem = checker.replace("_", " ").replace("coloring", "colouring")
            if self._problem not in _OUTPUTS:
                raise InputError(f"checker must be a function or one of {', '.join(_OUTPUTS)}, not {checker!r}")
        self.function, self.checker, self.raw = function, checker, raw
        own_name = name or str(getattr(getattr(function, "func", function), "__name__", "program"))
        self.name = f"python-{own_name}" if own_name in _core.algorithms() else own_name
        self.output = output or _OUTPUTS.get(self._problem) or "output"
        self.vertices = {vertices} if isinstance(vertices, str) else set(vertices)
        self.vertices |= {self.output if name == _OUTPUTS[self._problem] else name
                          for name in _VERTICES.get(self._problem, ())}
        self._parameters = _parameters_of(function)
        self._parameters.update({name: ("str", None if default is None else str(default))
                                 for name, (_, default) in self._parameters.items() if name in self.vertices})
        self._raised: BaseException | None = None
        self._names: Mapping[str, Any] = {}
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def __repr__(self) -> str:
        return f"<lockstep.Program {self.name}>"

    def __getstate__(self) -> dict[str, Any]:
        # A function is pickled by its name. The decorator gave that to a Program, so it is told where it now is.
        name = getattr(self.function, "__qualname__", "")
        holder = _at_name(getattr(self.function, "__module__", ""), name)
        if isinstance(holder, Program) and holder.function is self.function:
            self.function.__qualname__ = f"{name}.function"
            if inspect.isfunction(holder.checker) and holder.checker.__qualname__ == "<lambda>":
                holder.checker.__qualname__ = f"{name}.checker"
        return vars(self) | {"_raised": None, "_names": {}}

    # lockstep._core calls the rest.

    def _starter(self, arguments: dict[str, Any]) -> Callable[[_core.Node], Generator[None, Any, Any]]:
        for name, (kind, _) in self._parameters.items():
            if kind == "any" and isinstance(arguments.get(name), str):
                arguments[name] = _typed(arguments[name])
        return functools.partial(self._at_node, arguments)

    def _at_node(self, arguments: dict[str, Any], node: _core.Node) -> Generator[None, Any, Any]:
        result = self.function(node, **arguments)
        if inspect.isgenerator(result):
            result = yield from result
        outputs = self._outputs_of(result)
        if self._problem == "spanner" and (outputs is None or any(port not in node.ports for port in outputs)):
            raise InputError(f"a spanner's node returns the ports that it keeps, not {result!r}")
        return outputs

    def _outputs_of(self, result: Any) -> dict[str, Cell] | list[int] | None:
        """By their names; for a spanner the ports, or None if it holds something else."""
        if self._problem == "spanner":
            ports = [] if result is None else list(result) if isinstance(result, Iterable) else [None]
            return sorted(set(ports)) if all(isinstance(port, numbers.Integral) for port in ports) else None
        is_named = isinstance(result, Mapping) and result and all(isinstance(name, str) for name in result)
        return {name: _cell(value) for name, value in (result if is_named else {self.output: result}).items()}

    def _decision(self, at_node: Any, named: tuple[Any, ...]) -> Decision:
        return Decision(at_node.gi_yieldfrom, named, self._outputs_of)

    def _explain(self, error: BaseException) -> str:
        self._raised = error
        own_frames = error.__traceback__
        while own_frames and own_frames.tb_next and own_frames.tb_frame.f_code.co_filename == __file__:
            own_frames = own_frames.tb_next
        text = "".join(traceback.format_exception(type(error), error, own_frames)).rstrip()
        return (text if text.startswith("Traceback") else f"Traceback: {text}").encode(errors="replace").decode()

    def _find_fault(self, neighbours: dict[str, list[str]], columns: dict[str, dict[str, Cell]]) -> str | None:
        assert callable(self.checker)

        def named(name: str) -> Any:
            return name_from(name, self._names)

        def cell(column: str, vertex: str) -> Any:
            value = columns[column][vertex]
            return named(value) if column in self.vertices and isinstance(value, str) else value

        is_single = list(columns) == [self.output]
        outputs = {named(vertex): cell(self.output, vertex) if is_single
                   else {column: cell(column, vertex) for column in columns} for vertex in neighbours}
        found = self.checker({named(vertex): list(map(named, others)) for vertex, others in neighbours.items()},
                             outputs)
        return _witness_in(found)


def _typed(text: str) -> Any:
    """A setting whose parameter gives no type."""
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text, text)


@overload
def program(function: NodeFunction, /) -> Program: ...


@overload
def program(*, checker: Checker = None, name: str | None = None, output: str | None = None,
            vertices: Iterable[str] = (), raw: bool = False) -> Callable[[NodeFunction], Program]: ...


def program(function: NodeFunction | None = None, /, **options: Any) -> Any:
    """Decorates a node program. A plain generator function will do where none of the options is needed.

    The function takes a `Node`, and then its settings, with their defaults. `inbox = yield` ends a round
    and gives its messages by port. What it returns is the vertex's output, or a dict of several.

    checker: "colouring", "independent set", "matching", "bfs" or "decomposition"; or "spanner", for a
        program that returns the ports that it keeps; or a function of each vertex's neighbours and each
        vertex's output. If they are right it returns None, True, or an empty string or collection.
        Anything else is a witness that they are wrong.
    name: in records; by default the function's.
    output: the name of its column; by default the checker's, or "output".
    vertices: the outputs and settings that are vertices. The program sees IDs, and the user names.
    raw: messages are bytes as they are, and not encoded.
    """
    return functools.partial(Program, **options) if function is None else Program(function, **options)
