"""A hash of all that a node program can reach, so that a sweep reuses only runs of the same program.

The user's functions, classes, modules and objects count by their content, wherever they are installed. A
few libraries that only compute count by name and version. Whatever else the program can reach, such as a
file or the environment, may have changed unseen, and then no run is reused.
"""

import builtins
import dis
import hashlib
import logging
import os
import re
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import _core
from ._programs import Program

_PURE_STANDARD_MODULES = frozenset("""
    __future__ abc array bisect builtins cmath collections contextlib copy copyreg dataclasses decimal enum fractions
    functools graphlib hashlib heapq itertools json math numbers operator random re reprlib statistics string struct
    textwrap types typing blake2 sha3 sre
""".split())
_PURE_PACKAGES = frozenset({"lockstep", "networkx", "numpy", "scipy"})
#: What those still offer for reading files, or for reaching variables by a name that is computed.
_WAYS_OUT = re.compile(r"load(txt|mat|_npz)?|read_\w+|fromfile|fromregex|genfromtxt|memmap|mmread|__globals__")
_IMPURE_BUILTINS = ("open", "input", "eval", "exec", "globals", "__import__")
_ATOMS = (type(None), type(...), type(NotImplemented), bool, int, float, complex, str, bytes, range)
#: Python's own bookkeeping in a module or a class.
_UNSEEN = {"__builtins__", "__cached__", "__dict__", "__file__", "__firstlineno__", "__loader__", "__path__",
           "__slotnames__", "__spec__", "__warningregistry__", "__weakref__", "_abc_impl"}


class _Unprovable(Exception):
    """Its argument is what the program reaches."""


def _library_version(module_name: str | None) -> str | None:
    """None for a module of the user's."""
    top = (module_name or "").partition(".")[0]
    module = sys.modules.get(top)
    if top in _PURE_PACKAGES and hasattr(module, "__version__"):
        return str(getattr(module, "__version__"))
    file = getattr(module, "__file__", None)
    if top not in sys.stdlib_module_names or (file and not file.startswith(sysconfig.get_path("stdlib"))):
        return None
    if top.removeprefix("_").removesuffix("_abc") not in _PURE_STANDARD_MODULES:
        raise _Unprovable(f"the module {top}")
    return sys.version


def _library_name(value: Any) -> tuple[str, str, str] | None:
    """For a function or a class that a library has under its name."""
    module, name = value.__module__, value.__qualname__
    if any(value is getattr(builtins, impure) for impure in _IMPURE_BUILTINS):
        raise _Unprovable(name)
    version = _library_version(module)
    found: Any = sys.modules.get(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    is_compiled_type = isinstance(value, type) and module == "builtins"
    if version is None or not (found is value or is_compiled_type):
        return None
    if _WAYS_OUT.fullmatch(name):
        raise _Unprovable(name)
    return module, name, version


def _members_of(owner: Any) -> dict[str, Any]:
    return {name: member for name, member in getattr(owner, "__dict__", {}).items() if name not in _UNSEEN}


def _reached_by(code: types.CodeType, scope: dict[str, Any]) -> Iterator[Any]:
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield scope.get(step.argval, vars(builtins).get(step.argval))
        elif step.opname == "IMPORT_NAME":
            # One that is yet to be imported has no content to compare.
            if step.argval.partition(".")[0] not in sys.modules or _library_version(step.argval) is None:
                raise _Unprovable(f"{step.argval}, which it imports inside a function")
            yield _library_version(step.argval)
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM") and _WAYS_OUT.fullmatch(step.argval):
            raise _Unprovable(step.argval)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _reached_by(constant, scope)


def _parts_of_function(function: types.FunctionType) -> list[Any]:
    # A library's decorator has wrapped the user's function in its closure.
    version = _library_version(function.__globals__.get("__name__"))
    return [function.__code__, version or list(_reached_by(function.__code__, function.__globals__)),
            function.__defaults__, function.__kwdefaults__, function.__closure__, _members_of(function)]


def _parts_of(value: Any) -> list[Any]:
    if type(value) in (list, tuple):
        return list(value)
    if type(value) in (dict, types.MappingProxyType):
        return [part for item in value.items() for part in item]
    if isinstance(value, Program):
        return [value.function, value.checker, value.output, value.vertices, value.raw, value._parameters]
    if isinstance(value, types.CodeType):
        return [getattr(value, f"co_{field}") for field in (
            "code", "consts", "names", "varnames", "freevars", "cellvars", "argcount", "posonlyargcount",
            "kwonlyargcount", "flags", "exceptiontable")]
    if isinstance(value, types.CellType):
        return [value.cell_contents]
    if isinstance(value, types.ModuleType):
        version = _library_version(value.__name__)
        return [value.__name__, version or _members_of(value)]
    if isinstance(value, types.FunctionType):
        return list(_library_name(value) or _parts_of_function(value))
    if isinstance(value, type):
        return list(_library_name(value) or (value.__name__, type(value), value.__bases__, _members_of(value)))
    if isinstance(value, (types.MethodType, staticmethod, classmethod)):
        return [value.__func__, getattr(value, "__self__", None)]
    if isinstance(value, property):
        return [value.fget, value.fset, value.fdel]
    if isinstance(value, types.MemberDescriptorType):
        return [value.__name__]
    reduced = value.__reduce_ex__(4)
    if not isinstance(reduced, str):
        return [_members_of(value), *(list(part) if isinstance(part, Iterator) else part for part in reduced)]
    # It is pickled by its name: a compiled function, or a wrapper such as functools.cache makes.
    if hasattr(value, "__wrapped__"):
        return [value.__wrapped__]
    name = _library_name(value) if hasattr(value, "__qualname__") else _library_name(type(value))
    if name is None:
        raise _Unprovable(f"the compiled code of {reduced}")
    return [reduced, name]


class _Hasher:
    def __init__(self) -> None:
        #: By id: its turn, and the object, which is held so that no other gets the id.
        self._seen: dict[int, tuple[int, Any]] = {}

    def digest(self, value: Any) -> bytes:
        if type(value) in _ATOMS:
            return hashlib.sha256(value if isinstance(value, bytes) else ascii(value).encode()).digest() + \
                type(value).__name__.encode()
        if type(value) in (set, frozenset):
            # The order of a set of strings differs from process to process.
            parts = sorted(map(self.digest, value))
        elif id(value) in self._seen:
            return self.digest(("seen", self._seen[id(value)][0]))
        else:
            # Whether equal tuples are one object depends on how their module was loaded.
            if type(value) is not tuple:
                self._seen[id(value)] = len(self._seen), value
            parts = list(map(self.digest, _parts_of(value)))
        return hashlib.sha256(b"".join([type(value).__name__.encode(), *parts])).digest()


def code_identity(programs: list[Program]) -> str:
    own_files = [Path(_core.__file__), *sorted(Path(__file__).parent.glob("*.py"))]
    try:
        return _Hasher().digest([sys.version, sys.flags.optimize, [file.read_bytes() for file in own_files],
                                 programs]).hex()
    except Exception as error:
        reached = error if isinstance(error, _Unprovable) else f"something that cannot be compared ({error})"
        logging.getLogger("lockstep").info("no earlier run is reused, since the program uses %s", reached)
        return os.urandom(32).hex()
