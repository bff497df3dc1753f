"""A hash of what a node program does, so that a sweep reuses its runs only until it is edited."""

import functools
import hashlib
import os
import pickle
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import _core
from ._programs import Program

_INSTALLED = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")} | {"/usr/lib/"})


def _parts_of_code(code: types.CodeType, scope: dict[str, Any]) -> Iterator[Any]:
    yield code.co_code, code.co_names, code.co_varnames
    yield [scope[name] for name in code.co_names if name in scope]
    for constant in code.co_consts:
        yield from _parts_of_code(constant, scope) if isinstance(constant, types.CodeType) else [constant]


def _parts_of(value: Any) -> list[Any] | None:
    """What it is made of, or None for a value that is pickled whole."""
    if isinstance(value, Program):
        return [value.function, value.checker, value.output, value.vertices, value.raw]
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, types.FunctionType):
        if value.__code__.co_filename.startswith(_INSTALLED):
            return [value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)]
        return [*_parts_of_code(value.__code__, value.__globals__), value.__defaults__, value.__kwdefaults__,
                [cell.cell_contents for cell in value.__closure__ or ()]]
    if isinstance(value, types.ModuleType):
        file = getattr(value, "__file__", None) or ""
        return [value.__name__, Path(file).read_bytes() if os.path.isfile(file) else b""]
    if isinstance(value, type):
        return [value.__qualname__, [member for member in vars(value).values()
                                     if isinstance(member, (types.FunctionType, int, float, str))]]
    if hasattr(value, "__wrapped__"):
        return [value.__wrapped__]
    if isinstance(value, (list, tuple, set, frozenset)):
        return list(value)
    return list(value.items()) if isinstance(value, dict) else None


def _digest(value: Any, open_ids: frozenset[int]) -> bytes:
    if id(value) in open_ids:
        return b"itself"
    try:
        parts = _parts_of(value)
        if parts is None:
            return hashlib.sha256(pickle.dumps(value)).digest()
    except Exception:
        # What cannot be compared counts as changed.
        return os.urandom(32)
    digests = [_digest(part, open_ids | {id(value)}) for part in parts]
    return hashlib.sha256(b"".join(sorted(digests) if isinstance(value, (set, frozenset)) else digests)).digest()


def code_identity(programs: list[Program]) -> str:
    return _digest([_core, programs], frozenset()).hex()
