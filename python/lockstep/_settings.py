"""Keyword arguments as the libraries take settings: as text."""

import os

from ._errors import InputError


def as_setting(name: str, value: object) -> bytes:
    """Bytes, because a path need not be UTF-8."""
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return b"true" if value else b"false"
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, (int, float)):
        return repr(value).encode()
    raise InputError(f"{name} must be a number, a string, True or False, not {value!r}")
