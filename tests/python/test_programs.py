import json
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lockstep


@lockstep.program(checker="colouring")
def colour(node, spare=0):
    free = list(range(node.degree + 1 + spare))
    while True:
        wish = node.random.choice(free)
        node.broadcast(wish)
        if wish not in (yield).values():
            node.broadcast(wish)
            return wish
        taken = (yield).values()
        free = [each for each in free if each not in taken]


# RFC 8949 has these in its appendix A.
@pytest.mark.parametrize("value, encoded", [
    (0, "00"), (24, "1818"), (1000, "1903e8"), (10**12, "1b000000e8d4a51000"), (-1000, "3903e7"),
    (2**64, "c249010000000000000000"), (-2**64, "3bffffffffffffffff"), (-2**64 - 1, "c349010000000000000000"),
    (1.1, "fb3ff199999999999a"), (True, "f5"), (None, "f6"), (b"\1\2\3\4", "4401020304"), ("\u00fc", "62c3bc"),
    ((1, (2, 3), (4, 5)), "8301820203820405"), ([], "9fff"), ((1, (2, 3), [4, 5]), "83018202039f0405ff"),
    ({3: 4, 1: 2}, "a201020304"), (frozenset([2, 1]), "d90102820102"), ({"a"}, "d901029f6161ff"),
])
def test_the_encoding(value, encoded):
    assert lockstep.encode(value).hex() == encoded
    decoded = lockstep.decode(bytes.fromhex(encoded))
    assert decoded == value and type(decoded) is type(value)


def test_what_has_no_encoding():
    with pytest.raises(TypeError, match="cannot be a message"):
        lockstep.encode(object())
    endless = []
    endless.append(endless)
    with pytest.raises(ValueError, match="contains itself"):
        lockstep.encode(endless)
    for damaged in (b"", b"\x9f", b"\0\0", b"\x5b" + b"\xff" * 8, b"\xc2" * 100000):
        with pytest.raises(lockstep.Error):
            lockstep.decode(damaged)


def test_a_run_is_checked_stored_and_replayed(command):
    graph = nx.grid_2d_graph(5, 5)
    run = lockstep.run(graph, colour, spare=2, ids="none", model="congest", check=True)
    assert run.valid and run.bytes == run.messages == sum(run.traffic["messages"])
    colours = pd.DataFrame(run.vertices).set_index("vertex")["colour"].to_dict()
    assert set(colours) == set(graph) and all(colours[u] != colours[v] for u, v in graph.edges)
    assert max(colours.values()) > 4

    assert set(run.replay(vertex=(0, 0)).history["neighbour"]) == {(0, 1), (1, 0)}
    assert lockstep.load(run.directory).digest == run.digest
    assert lockstep.replay(run.directory, colour)
    with pytest.raises(lockstep.InputError, match="pass that as `program`"):
        lockstep.replay(run.directory)
    assert "rounds.csv" in lockstep.replay(run, lockstep.program(name="colour")(lambda node, spare=0: 0)).difference
    assert command(f"report {run.directory}").returncode == 0
    assert "<iframe" in run._repr_html_()


def test_directories_are_the_command_lines_own(command):
    built = lockstep.run(nx.les_miserables_graph(), "auto", weight="weight", faults=1, out="mine")
    assert built.summary["graph"]["weighted"] and "Valjean" in built.spanner["source"] + built.spanner["target"]
    assert "matches" in command("replay mine").stdout
    with pytest.raises(lockstep.InputError, match="force=True"):
        lockstep.run("path:n=3", out="mine")
    assert command("run --graph mine --algorithm flood --set crash_vertices=Javert --out theirs").returncode == 0
    flood = lockstep.run(built, "flood", crash_vertices=["Javert"])
    assert lockstep.load("theirs").digest == flood.digest and lockstep.replay("theirs")


def test_costs_and_edges_to_keep_come_from_memory_too():
    graph = nx.cycle_graph("abc")
    nx.set_edge_attributes(graph, {("a", "b"): 5, ("b", "c"): 2, ("a", "c"): 1}, "weight")
    run = lockstep.run(graph, stretch=2, cost="weight", keep=[("b", "a")])
    assert (run.summary["spanner"]["cost"], run.spanner["target"]) == (1, ["b", "c"])


def test_outputs_settings_and_checkers_of_ones_own():
    def nearest(node, source=None, scale: float = 1):
        while node.id != source and not (yield node.sleep()):
            pass
        node.broadcast(None)
        return {"hops": node.round * scale, "from": source, "note": "=x" if node.id == source else None}

    def is_right(neighbours, outputs):
        wrong = [v for v in neighbours if outputs[v]["hops"] > 1]
        return f"{wrong[0]} is far from {outputs[wrong[0]]['from']}" if wrong else None

    program = lockstep.Program(nearest, is_right, vertices=["source", "from"])
    run = lockstep.run(nx.path_graph("abc"), program, source="c", scale=0.75, ids="random")
    assert run.vertices == {"vertex": list("abc"), "hops": [1.5, 0.75, 0], "from": list("ccc"),
                            "note": [None, None, "=x"]}
    assert (run.valid, run.reason) == (False, "a is far from c")

    stalled = lockstep.run(nx.path_graph("abc"), program, crash_vertices={"b": 0})
    assert (stalled.messages, stalled.summary["failures"]["stalled_vertices"]) == (1, 1)

    everything = lockstep.program(checker="spanner")(lambda node: node.ports)
    assert len(lockstep.run("cycle:n=9", everything, faults=1).spanner["source"]) == 9


def test_a_checker_has_nothing_against_no_survivors():
    assert lockstep.run("path:n=3", colour, crashes=3).valid and lockstep.run(nx.Graph(), colour).valid


def test_an_exception_gives_its_traceback_vertex_and_round():
    def divides(node):
        yield
        yield
        return 1 // (node.id - 1)

    with pytest.raises(lockstep.NodeError, match=r"(?s)in divides.*1 // \(node.id - 1\).*ZeroDivision") as caught:
        lockstep.run(nx.path_graph([(0,), (1,), (2,)]), divides)
    assert (caught.value.vertex, caught.value.round) == ((1,), 3)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_the_model_is_enforced():
    nodes = []

    def peeks(node):
        nodes.append(node)
        return nodes[0].id

    def yields(node):
        yield 5

    def shouts(node):
        node.broadcast("x" * 100)

    for program, words in [(peeks, "outside its own step"), (yields, "takes no value"), (shouts, "CONGEST"),
                           (lambda node: node.send(7, 0), "no port 7"), (lambda node: os.urandom(8), "another one"),
                           (lambda node, seed=5: 0, "rename it")]:
        with pytest.raises(lockstep.Error, match=words):
            lockstep.run("path:n=3", program, model="congest", check=True)


def test_a_sweep_fits_and_reuses_runs_until_the_program_changes():
    def waiting(rounds_a_vertex):
        def wait(node):
            yield node.sleep_until(rounds_a_vertex * node.n)
        return wait

    def swept(program):
        return lockstep.sweep("cycle:n={n}", program, n=np.array([8, 16, 32, 64]), seeds=2)

    first = swept(waiting(2))
    assert pd.DataFrame(first.results).groupby("n")["rounds"].mean().to_dict() == {8: 16, 16: 32, 32: 64, 64: 128}
    assert first.fits.rows()[0]["formula"] == "2 n"
    assert swept(waiting(2)).reused == 8
    changed = swept(waiting(3))
    assert changed.reused == 0 and changed.results["rounds"][0] == 24
    assert lockstep.load(changed.directory).results == changed.results
    least = lockstep.sweep(nx.complete_graph(6), colour, least="spare", spare="0..9", seeds=3, success="rounds < 6")
    assert least.thresholds["successes"] == [3]


LUBY = """
import json, lockstep

@lockstep.program(checker="independent set", raw=True)
def luby(node):
    for attempt in range(10**9):
        draw = node.stream("luby", attempt).bits()
        node.broadcast(draw.to_bytes(8, "little"))
        if all(draw < int.from_bytes(other, "little") for other in (yield).values()):
            node.broadcast(b"\\1")
            return True
        if (yield):
            return False

def fails(node):
    yield
    assert node.id != node.n - 1, "the last one"

run = lockstep.run("gnm:n=300,m=1500", luby, ids="random", out="python")
assert run.valid and run.replay()
assert len(lockstep.sweep("path:n={n}", luby, n=[4, 5, 6]).results["run"]) == 3
try:
    lockstep.run("path:n=8", fails, ids="names")
except lockstep.NodeError as error:
    assert "in fails" in str(error) and (error.vertex, error.round) == (7, 2)
    print("caught", flush=True)
"""


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_same_bytes_give_the_counts_and_digest_of_cpp(ranks, script, command):
    assert script(LUBY, ranks).count("caught") == ranks
    assert command("run --graph gnm:n=300,m=1500 --algorithm luby-mis --set ids=random --out cpp").returncode == 0
    python, cpp = (json.loads(Path(name, "summary.json").read_text()) for name in ("python", "cpp"))
    assert python["execution"]["ranks"] == ranks
    for count in ("rounds", "messages", "bytes", "digest", "decided"):
        assert python[count] == cpp[count]
    assert Path("python/vertices.csv").read_text() == Path("cpp/vertices.csv").read_text()
