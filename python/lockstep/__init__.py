"""A simulator of the LOCAL model, and a tool for fault-tolerant spanners.

`spanner`, `find_spanner` and `verify` work on graphs in memory. `run`, `sweep`, `replay` and `load` are
the commands of those names, for built-in algorithms and for node programs written as generators.
"""

from ._core import Node, RandomStream, algorithms, decode, encode, rank
from ._core import version as __version__
from ._errors import Error, InputError, ModelViolation, NodeError, UnverifiedSpanner
from ._experiments import load, replay, run, sweep
from ._programs import Program, program
from ._records import Replay, Run, Sweep, Table
from ._spanners import Spanner, find_spanner, spanner
from ._verify import Verdict, Witness, verify

__all__ = [
    "Error", "InputError", "ModelViolation", "Node", "NodeError", "Program", "RandomStream", "Replay", "Run",
    "Spanner", "Sweep", "Table", "UnverifiedSpanner", "Verdict", "Witness", "__version__", "algorithms",
    "decode", "encode", "find_spanner", "load", "program", "rank", "replay", "run", "spanner", "sweep",
    "verify",
]
