"""The figures of a whole run, from the terms that its nodes report."""

import math
from collections.abc import Callable

from ._errors import InputError

Term = tuple[str, float, str]


def _sum(values: list[float]) -> float:
    """The same in any order, and so at any number of ranks."""
    try:
        return math.fsum(sorted(values))
    except (OverflowError, ValueError):
        return math.nan


_TOTALS: dict[str, Callable[[list[float]], float]] = {
    "sum": _sum, "mean": lambda values: _sum(values) / len(values), "min": min, "max": max}


def term(name: str, value: float, over: str) -> Term:
    if over not in _TOTALS:
        raise InputError(f"over must be one of {', '.join(map(repr, _TOTALS))}, not {over!r}")
    if math.isnan(value):
        raise InputError(f"a term of the figure {name!r} is not a number")
    return name, value, over


def figures_of(terms: list[Term]) -> dict[str, float] | str:
    """By name, or else what is wrong."""
    values: dict[tuple[str, str], list[float]] = {}
    for name, value, over in terms:
        values.setdefault((name, over), []).append(value)
    figures: dict[str, float] = {}
    for name, over in sorted(values):
        if name in figures:
            return f"the figure {name!r} is reported with different values of `over`; give each its own name"
        figures[name] = _TOTALS[over](values[name, over])
    return figures
