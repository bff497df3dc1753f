"""Node programs written as generators."""

import functools
import inspect
import numbers
import sys
import traceback
from collections.abc import Callable, Generator, Iterable, Mapping
from typing import Any, overload

from . import _core
from ._checkers import CheckedGraph, checker_arguments, witness_in
from ._decisions import Decision
from ._errors import InputError
from ._names import name_from
from ._outputs import as_output, require_fitting

NodeFunction = Callable[..., Any]
Checker = str | Callable[[CheckedGraph, dict[Any, Any]], Any] | None

#: The output that each checker reads.
_OUTPUTS = {"colouring": "colour", "independent set": "in_set", "matching": "mate", "bfs": "distance",
            "decomposition": "cluster", "dominating set": "in_set", "mst": "in_tree", "spanner": ""}
_KEYWORDS_OF_RUN = {"check", "config", "cost", "force", "out", "resume", "weight"}
_VERTICES = {"matching": {"mate"}, "bfs": {"source"}, "decomposition": {"cluster"}}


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
            self._problem = checker.replace("_", " ").replace("-", " ").replace("coloring", "colouring")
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
        for output in outputs.values() if isinstance(outputs, dict) else ():
            require_fitting(output, node.ports, node.n)
        return outputs

    def _outputs_of(self, result: Any) -> dict[str, Any] | list[int] | None:
        """By their names; for a spanner the ports, or None if it holds something else."""
        if self._problem == "spanner":
            ports = [] if result is None else list(result) if isinstance(result, Iterable) else [None]
            return sorted(set(ports)) if all(isinstance(port, numbers.Integral) for port in ports) else None
        is_named = isinstance(result, Mapping) and result and all(isinstance(name, str) for name in result)
        return {name: as_output(value) for name, value in (result if is_named else {self.output: result}).items()}

    def _decision(self, at_node: Any, named: tuple[Any, ...]) -> Decision:
        return Decision(at_node.gi_yieldfrom, named, self._outputs_of)

    def _explain(self, error: BaseException) -> str:
        self._raised = error
        own_frames = error.__traceback__
        while own_frames and own_frames.tb_next and own_frames.tb_frame.f_globals.get("__package__") == __package__:
            own_frames = own_frames.tb_next
        text = "".join(traceback.format_exception(type(error), error, own_frames)).rstrip()
        return (text if text.startswith("Traceback") else f"Traceback: {text}").encode(errors="replace").decode()

    def _find_fault(self, whole: dict[str, Any]) -> str | None:
        assert callable(self.checker)
        return witness_in(self.checker(*checker_arguments(whole, lambda name: name_from(name, self._names),
                                                          self.output)))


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
    An output may be a `Vertex`, or a `ByPort` for the edges.

    checker: "colouring", "independent set", "dominating set", "matching", "mst", "bfs" or "decomposition";
        or "spanner", for a program that returns the ports that it keeps; or a function of a `CheckedGraph` and
        each vertex's output. If they are right it returns None, True, or an empty string or collection.
        Anything else is a witness that they are wrong.
    name: in records; by default the function's.
    output: the name of its column; by default the checker's, or "output".
    vertices: the outputs and settings that are vertices. The program sees IDs, and the user names.
    raw: messages are bytes as they are, and not encoded.
    """
    return functools.partial(Program, **options) if function is None else Program(function, **options)
