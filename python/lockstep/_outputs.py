"""What node programs return, as the cells of a run's tables."""

import inspect
import numbers
from collections.abc import Iterator
from typing import Any

from ._errors import InputError

Cell = int | float | str | None


class Vertex(int):
    """An ID as an output. It is written as the name of its vertex."""


class ByPort(dict[int, Any]):
    """An output of edges: what the node says of each, by port. It goes to the table "edges"."""


def as_cell(value: Any) -> Cell:
    if isinstance(value, Iterator) or inspect.iscoroutine(value):
        raise InputError(f"an output cannot be a {type(value).__name__}; call a generator with `yield from`, and "
                         "make a list of any other iterator")
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, numbers.Integral):
        return value if isinstance(value, Vertex) else int(value)
    if isinstance(value, (set, frozenset)):
        # The order of a set of strings differs from process to process.
        return "{" + ", ".join(sorted(map(repr, value))) + "}"
    return value if value is None or isinstance(value, float) else str(value).encode(errors="replace").decode()


def as_output(value: Any) -> Cell | dict[int, Cell]:
    if isinstance(value, (list, tuple, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, Iterator):
                as_cell(item)
    return {port: as_cell(each) for port, each in value.items()} if isinstance(value, ByPort) else as_cell(value)


def require_fitting(output: Cell | dict[int, Cell], ports: range, n: int) -> None:
    """Of an output as a node with these ports gives it."""
    for port, cell in output.items() if isinstance(output, dict) else [(None, output)]:
        if isinstance(output, dict) and port not in ports:
            raise InputError(f"an output of edges has the key {port!r}, and the node has {len(ports)} ports")
        if isinstance(cell, Vertex) and not 0 <= cell < n:
            raise InputError(f"a Vertex is an ID from 0 to {n - 1}, not {int(cell)}")
