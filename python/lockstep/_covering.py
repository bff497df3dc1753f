"""A covering LP of one's own."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _core


@dataclass(frozen=True)
class CoveringSolution:
    #: By variable. It meets every row, up to rounding in double precision.
    x: dict[Any, float] = field(repr=False)
    #: The cost of x.
    value: float
    #: Proved: no solution costs less.
    lower_bound: float
    #: Whether value - lower_bound <= gap * lower_bound.
    converged: bool


class CoveringLp:
    """The least total cost of some variables, where the terms of each row add up to at least its floor.

    A variable is named by any hashable key. It lies between 0 and `most`, which may be infinite, and
    costs 1 unless its cost is set. No number may be negative.
    """

    def __init__(self, most: float = 1) -> None:
        self._most = most
        self._numbers: dict[Hashable, int] = {}
        self._costs: dict[int, float] = {}
        self._rows: list[tuple[list[tuple[int, float]], float]] = []

    def set_cost(self, variable: Hashable, cost: float) -> None:
        self._costs[self._number_of(variable)] = cost

    def require(self, variables: Iterable[Hashable] | Mapping[Any, float], floor: float = 1) -> None:
        """The variables must add up to at least `floor`. A dict gives each a coefficient."""
        if isinstance(variables, (set, frozenset)):
            # The order of a set of strings differs from process to process.
            variables = sorted(variables, key=repr)
        terms = variables.items() if isinstance(variables, Mapping) else ((each, 1) for each in variables)
        self._rows.append(([(self._number_of(variable), coefficient) for variable, coefficient in terms], floor))

    def solve(self, gap: float = 0.01) -> CoveringSolution:
        """The result has the same bits on every machine. A row that cannot be met is an InputError."""
        costs = [self._costs.get(number, 1) for number in self._numbers.values()]
        x, value, lower_bound, converged = _core.solve_covering(costs, self._rows, self._most, gap)
        return CoveringSolution({variable: x[number] for variable, number in self._numbers.items()}, value,
                                lower_bound, converged)

    def _number_of(self, variable: Hashable) -> int:
        return self._numbers.setdefault(variable, len(self._numbers))
