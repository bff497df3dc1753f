"""A simulator of the LOCAL model, and a tool for fault-tolerant spanners.

`spanner`, `find_spanner`, `verify` and `audit` work on graphs in memory. `run`, `sweep`, `replay` and `load`
are the commands of those names, for built-in algorithms and for node programs written as generators.
`ball`, `decompose`, `solve_at_centre`, `repeat` and the others are parts for such programs, as are the `steps`.
"""

from . import steps
from ._audit import Audit, Damage, Level, audit
from ._checkers import CheckedGraph
from ._core import Cluster, Clustering, Node, RandomStream, algorithms, decode, encode, rank
from ._core import version as __version__
from ._covering import CoveringLp, CoveringSolution
from ._errors import Error, InputError, ModelViolation, NodeError, SweepError, UnverifiedSpanner
from ._experiments import load, replay, run, sweep
from ._outputs import ByPort, Vertex
from ._programs import Program, program
from ._records import Replay, Run, Sweep, Table
from ._regions import Ball, Region
from ._spanners import Spanner, find_spanner, spanner
from ._toolkit import (Answer, ball, compute, decompose, elect_leader, gather, repeat, scatter, solve_at_centre,
                       tree_broadcast, tree_fold, tree_max, tree_min, tree_sum, within)
from ._verify import Verdict, Witness, verify

__all__ = [
    "Answer", "Audit", "Ball", "ByPort", "CheckedGraph", "Cluster", "Clustering", "CoveringLp", "CoveringSolution",
    "Damage", "Error", "InputError", "Level", "ModelViolation", "Node", "NodeError", "Program", "RandomStream",
    "Region", "Replay", "Run", "Spanner", "Sweep", "SweepError", "Table", "UnverifiedSpanner", "Verdict", "Vertex",
    "Witness", "__version__", "algorithms", "audit", "ball", "compute", "decode", "decompose", "elect_leader",
    "encode", "find_spanner", "gather", "load", "program", "rank", "repeat", "replay", "run", "scatter",
    "solve_at_centre", "spanner", "steps", "sweep", "tree_broadcast", "tree_fold", "tree_max", "tree_min", "tree_sum",
    "verify", "within",
]
