"""What goes into a node program's messages, outputs and checker comes out as it was meant."""

import collections
import enum
import pickle
import random

import numpy as np
import pytest

import lockstep


def constant(value):
    return lambda node: value


@pytest.mark.parametrize("found, valid", [
    (None, True), (True, True), (np.True_, True), ("", True), ([], True), ((), True), (set(), True), ({}, True),
    (np.array([]), True), (iter([]), True),
    (False, False), (np.False_, False), ("bad", False), ((0, 1), False), ([(0, 1)], False), ({0}, False),
    ({0: 1}, False), (0, False), (1, False), (np.array([0]), False), (iter([0]), False), (object(), False),
])
def test_a_witness_of_any_type(found, valid):
    assert lockstep.run("path:n=2", lockstep.Program(constant(0), lambda neighbours, outputs: found)).valid is valid


def test_a_witness_is_shown():
    def clashes(neighbours, colour):
        yield from ((u, v) for u in neighbours for v in neighbours[u] if u < v and colour[u] == colour[v])

    run = lockstep.run("path:n=3", lockstep.Program(constant(7), clashes))
    assert run.reason == "the checker found [(0, 1), (1, 2)]"


@pytest.mark.parametrize("value", [
    np.uint8(200), np.int64(-3), np.float32(0.1), np.float64(0.1), np.True_, np.arange(6, dtype="i2").reshape(2, 3).T,
    np.zeros((0, 3)), np.array(5), {np.int32(1): [np.float16(2)]},
])
def test_numpy_values_arrive_as_they_were_sent(value):
    def echo(node):
        node.broadcast(value)
        arrived = (yield)[0]
        return type(arrived) is type(value) and pickle.dumps(np.array(arrived).tolist()) == pickle.dumps(
            np.array(value).tolist()) and np.array(arrived).dtype == np.array(value).dtype

    assert lockstep.run("path:n=2", echo).vertices["output"] == [1, 1]


@pytest.mark.parametrize("value", [
    collections.namedtuple("Pair", "a b")(1, 2), collections.Counter("ab"), collections.OrderedDict(),
    enum.IntEnum("Level", "low").low, enum.StrEnum("Word", "yes").yes, bytearray(1), np.str_("a"),
    np.ma.array([1]), np.array([None]), [{1: (collections.defaultdict(int),)}],
])
def test_what_would_arrive_as_another_type_is_refused(value):
    with pytest.raises(lockstep.NodeError, match="cannot be a message"):
        lockstep.run("path:n=2", lambda node: node.broadcast(value))


@pytest.mark.parametrize("name, values", [
    ("output", ["10", "1e3", "nan"]), ("output", ["", None, 'a"",\r\n']), ("mate", ["-1", "'=2", " 3 "]),
    ("source", ["1", "2", "3"]), ("phase", [1, None, -2]), ("output", [1.0, 2.0, float("inf")]),
    ("output", [2**64, 9, None]),
])
def test_outputs_come_back_with_their_types(name, values):
    seen = {}
    program = lockstep.Program(lambda node: values[node.id], lambda _, outputs: seen.update(outputs), output=name)
    run = lockstep.run("path:n=3", program, ids="names")
    for found in (run.vertices[name], lockstep.load(run.directory).vertices[name], list(seen.values())):
        assert repr(found) == repr(values)


def highest_id(node, decides_after=0, names_it=False):
    highest = node.id
    for _ in range(6):
        if node.round == decides_after:
            node.decide(highest) if names_it else node.decide()
        node.broadcast(highest)
        highest = max(highest, *(yield).values())
    return highest


@pytest.mark.parametrize("names_it", [False, True])
def test_an_output_may_not_change_after_decide(names_it):
    run = lockstep.run("path:n=4", highest_id, decides_after=3, names_it=names_it, ids="names")
    assert run.summary["decided"]["mean"] == 3 and run.replay()
    assert lockstep.run("path:n=30", highest_id, decides_after=9, ids="names").replay(vertex=0, cone=True)
    with pytest.raises(lockstep.ModelViolation, match="vertex 0, round 3: the node called decide"):
        lockstep.run("path:n=4", highest_id, decides_after=2, names_it=names_it, ids="names")


def test_a_decision_that_cannot_be_seen_does_not_count():
    def grows(node):
        heard = []
        node.decide()
        node.broadcast(1)
        heard += (yield).values()
        return heard

    def counts(node):
        node.decide()
        node.broadcast(1)
        return len((yield))

    with pytest.raises(lockstep.ModelViolation, match="changed afterwards"):
        lockstep.run("path:n=4", grows)
    with pytest.warns(UserWarning, match="decide"):
        assert lockstep.run("path:n=4", counts).summary["decided"]["mean"] == 1


SHARED = np.random.default_rng(1)


@pytest.mark.parametrize("draw, words", [
    (random.random, "Python's global"), (lambda: random.seed(3) or random.randrange(9), "Python's global"),
    (np.random.rand, "NumPy's global"), (SHARED.random, "generator SHARED"),
])
def test_a_shared_generator_is_an_error_in_every_run(draw, words):
    for settings in ({}, {}, {"loss": 0.5}):
        with pytest.raises(lockstep.ModelViolation, match=words):
            lockstep.run("path:n=3", lambda node: draw(), **settings)
    with pytest.warns(UserWarning, match=words):
        assert lockstep.sweep("path:n=3", lambda node: draw(), seeds=2, allow_failures=True).results["status"] == [
            "failed"] * 2


def test_the_advised_generators_leave_the_global_ones_alone():
    def draw(node):
        return node.random.random() + np.random.default_rng(node.random.getrandbits(64)).random()

    before = random.getstate()
    assert lockstep.run("path:n=3", draw).vertices == lockstep.run("path:n=3", draw).vertices
    assert random.getstate() == before


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("draws", [False, True])
def test_numpy_may_be_imported_by_the_program(draws, ranks, script):
    assert script(f"""
import lockstep

def late(node):
    import numpy.random
    return numpy.random.rand() if {draws} and node.id == 3 else 0

try:
    lockstep.run("path:n=4", late)
except lockstep.ModelViolation:
    print("caught", flush=True)
""", ranks).count("caught") == draws * ranks


def test_told_has_the_seed_if_the_program_takes_it():
    assert lockstep.run("path:n=2", lambda node, seed=1: node.broadcast(seed)).summary["told"]["shared_seed"]
    assert not lockstep.run("path:n=2", lambda node: node.broadcast(0)).summary["told"]["shared_seed"]


def test_a_history_ends_with_the_crash():
    history = lockstep.run("path:n=2", "exchange", rounds=4, crash_vertices={0: 2}).replay(vertex=0).history
    assert list(zip(history["round"], history["event"])) == [(1, "sent"), (1, "received"), (2, "sent"), (2, "crashed")]


def test_a_refinement_starts_from_what_was_announced():
    hub_buys = lockstep.Program(lambda node: node.ports if node.degree > 1 else [], "spanner")
    run = lockstep.run([(0, leaf) for leaf in range(1, 13)], hub_buys, stretch=2, refine=True, loss=0.4, ids="names")
    outcomes = set()
    for leaf in range(1, 13):
        history = run.replay(vertex=leaf).history.rows()
        # The hub's purchase comes in round 1 and its ID in round 2. In round 3 the leaf lists what it keeps.
        heard = {row["round"] for row in history if row["event"] == "received"}
        kept = next(row for row in history if row["round"] == 3 and row["event"] != "received")
        assert (kept["content"] != "kept=[]") == ({1, 2} <= heard)
        outcomes.add((1 in heard, 2 in heard))
    assert {(False, True), (True, True)} <= outcomes


@lockstep.program(checker=lambda neighbours, outputs: None)
def decorated(node):
    return node.degree


def test_programs_and_runs_can_be_pickled(script):
    run = pickle.loads(pickle.dumps(lockstep.run([("a", 1)], decorated)))
    assert run.vertices["vertex"] == [1, "a"] and run.replay()
    of_local = pickle.loads(pickle.dumps(lockstep.run("path:n=2", constant("07"))))
    assert of_local.vertices["output"] == ["07", "07"] and of_local.replay(program=constant("07"))
    assert script("""
import multiprocessing, lockstep

@lockstep.program(checker="colouring")
def own_id(node):
    return node.id

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        run = pool.apply(lockstep.run, ["path:n=3", own_id])
    print(run.valid, run.replay().matches)
""") == "True True\n"
