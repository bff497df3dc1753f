"""Python functions as jobs. Equal inputs are solved once, so an input names all that the result depends on."""

import functools
import hashlib
import inspect
import types
from collections.abc import Callable
from typing import Any

from . import _core
from ._errors import InputError
from ._regions import Ball, Region

_REGIONS = {kind.__name__: kind for kind in (Region, Ball)}


def _packed(argument: Any) -> tuple[str, Any]:
    is_region = type(argument) in _REGIONS.values()
    return (type(argument).__name__, tuple(vars(argument).values())) if is_region else ("", argument)


def _parts_of(code: types.CodeType) -> list[Any]:
    constants = [_parts_of(each) if inspect.iscode(each) else sorted(map(repr, each)) if isinstance(each, frozenset)
                 else each for each in code.co_consts]
    return [code.co_code, code.co_names, constants]


class Jobs:
    """Those of one run."""

    def __init__(self) -> None:
        self._functions: dict[bytes, Callable[..., Any]] = {}
        self._code_by_name: dict[str, types.CodeType] = {}

    def input_of(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> bytes:
        identity = _core.encode(self._described(function, "the job's function", ()))
        self._functions[identity] = function
        return _core.encode((identity, tuple(map(_packed, arguments))))

    def run(self, job: bytes) -> Any:
        identity, arguments = _core.decode(job)
        return self._functions[identity](*(_REGIONS[kind](*value) if kind else value for kind, value in arguments))

    def _name_of(self, function: types.FunctionType) -> str:
        """Not its code where it has a name, so that a run replays under another version of Python."""
        name, code = function.__qualname__, function.__code__
        if function.__name__ == "<lambda>":
            return hashlib.sha256(ascii(_parts_of(code)).encode()).hexdigest()
        if self._code_by_name.setdefault(name, code) != code:
            raise InputError(f"two functions of jobs are named {name}; rename one")
        return name

    def _described(self, value: Any, what: str, outer: tuple[Any, ...]) -> Any:
        """A function with all that it has captured. `outer` are the functions that have captured this."""
        held: list[tuple[str, Any]] = []
        if isinstance(value, functools.partial):
            name = "partial"
            held = [("an argument", each) for each in (value.func, *value.args)] + list(value.keywords.items())
        elif inspect.isfunction(value):
            name = self._name_of(value)
            if value not in outer:
                held = [("a default", each) for each in value.__defaults__ or ()]
                held += (value.__kwdefaults__ or {}).items()
                held += zip(value.__code__.co_freevars, (cell.cell_contents for cell in value.__closure__ or ()))
        elif hasattr(value, "__wrapped__"):
            return self._described(value.__wrapped__, what, outer)
        elif inspect.ismodule(value) or inspect.isclass(value) or (
                inspect.isbuiltin(value) and inspect.ismodule(value.__self__)):
            return getattr(value, "__qualname__", value.__name__)
        else:
            try:
                return _core.encode(_packed(value))
            except TypeError:
                raise InputError(
                    f"{what} is a {type(value).__name__}, which cannot be part of a job's input; a job is a plain "
                    "function, and what it needs must be passed to it as values that could be messages") from None
        return name, [(key, self._described(each, f"{key}, which the job's function holds,", (*outer, value)))
                      for key, each in held]
