"""Prints the table of docs/python.md: lockstep.spanner beside NetworkX's and igraph's, at stretch 3.

Usage: PYTHONPATH=build/python python3 tests/bench/spanners.py
The graphs are looked for in $LOCKSTEP_TEST_DATA, as the tests do. python-igraph does not expose
igraph_spanner, so this calls it in the C library of libigraph-dev 0.10.
"""

import ctypes
import ctypes.util
import functools
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx

import lockstep

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("LOCKSTEP_TEST_DATA", ROOT.parent / "shared"))
STRETCH = 3


def read(file: Path) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        converted = Path(scratch, "graph.graphml")
        subprocess.run([ROOT / "build/lockstep", "generate", "--graph", file, "--out", converted], check=True,
                       capture_output=True)
        return networkx.read_graphml(converted)


def igraph_spanner(graph: Any, weight: str | None) -> Callable[[], int]:
    """A call that gives its number of edges. The graph is converted beforehand."""
    igraph = ctypes.CDLL(ctypes.util.find_library("igraph"))
    ends, weights, kept, converted = (ctypes.create_string_buffer(1024) for _ in range(4))
    igraph.igraph_vector_int_init(ends, ctypes.c_int64(0))
    igraph.igraph_vector_int_init(kept, ctypes.c_int64(0))
    igraph.igraph_vector_init(weights, ctypes.c_int64(0))
    for source, target, length in networkx.convert_node_labels_to_integers(graph).edges(data=weight or "", default=1):
        igraph.igraph_vector_int_push_back(ends, ctypes.c_int64(source))
        igraph.igraph_vector_int_push_back(ends, ctypes.c_int64(target))
        igraph.igraph_vector_push_back(weights, ctypes.c_double(length))
    igraph.igraph_create(converted, ends, ctypes.c_int64(len(graph)), False)

    def call() -> int:
        igraph.igraph_spanner(converted, kept, ctypes.c_double(STRETCH), weights if weight else None)
        return int(igraph.igraph_vector_int_size(kept))

    return call


def compare(file: Path, weight: str | None) -> None:
    graph = read(file)

    def edges_of(spanner: Callable[..., Any], **options: str) -> int:
        return int(spanner(graph, STRETCH, weight, **options).number_of_edges())

    calls: dict[str, Callable[[], int]] = {"`networkx.spanner`": functools.partial(edges_of, networkx.spanner),
                                           "`igraph_spanner`, in C": igraph_spanner(graph, weight)}
    for algorithm in ("greedy", "ft-greedy", "auto"):
        calls[f"`{algorithm}`"] = functools.partial(edges_of, lockstep.spanner, algorithm=algorithm)
    best_times = []
    for name, call in calls.items():
        times, sizes = [], []
        for _ in range(1 if name == "`auto`" else 5):
            start = time.perf_counter()
            sizes.append(call())
            times.append(time.perf_counter() - start)
        best_times.append(min(times))
        print(f"| {file.stem} | {name} | {min(sizes):,} | {min(times):.3f} | {min(times) / best_times[0]:.2f} |",
              flush=True)


if __name__ == "__main__":
    print("| Graph | Spanner | Edges | Seconds | Over NetworkX's |\n|---|---|---|---|---|")
    compare(DATA / "graphs/facebook_combined.txt", None)
    compare(DATA / "weighted/lin318.tsp", "weight")
