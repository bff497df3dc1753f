"""NumPy's numbers and arrays as parts that a message can hold."""

import sys
from typing import Any

#: The codes of the types whose values Python's bool, int and float hold exactly.
_CODES = frozenset("?bBhHiIlLqQefd")


def parts_of(value: Any) -> tuple[Any, ...] | None:
    """None for any other value."""
    numpy = sys.modules.get("numpy")
    if numpy is None or not isinstance(value, (numpy.ndarray, numpy.generic)) or value.dtype.char not in _CODES:
        return None
    if type(value) is numpy.ndarray:
        return value.dtype.char, tuple(value.ravel().tolist()), value.shape
    return (value.dtype.char, value.item()) if type(value) is value.dtype.type else None


def from_parts(code: str, content: Any, shape: tuple[int, ...] | None = None) -> Any:
    import numpy
    return numpy.dtype(code).type(content) if shape is None else numpy.array(content, code).reshape(shape)
