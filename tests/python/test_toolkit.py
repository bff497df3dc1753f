import functools
import json
import math
import random
from pathlib import Path

import networkx as nx
import pytest
import scipy.optimize

import lockstep
from lockstep import steps


def results_of(graph, function, **settings):
    """What a generator returns at each vertex, by ID, with the run."""
    found = {}

    def keep(node):
        found[node.id] = yield from function(node)

    return found, lockstep.run(graph, keep, **{"ids": "names", "ports": "random"} | settings)


def weighted(graph):
    for position, (_, _, attributes) in enumerate(graph.edges(data=True)):
        attributes["weight"] = 1 + position % 5 / 2
    return graph


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("radius", [0, 1, 3])
def test_a_ball_is_what_a_search_finds(directed, radius):
    graph = weighted(nx.gnm_random_graph(40, 50, seed=radius, directed=directed))
    nx.set_node_attributes(graph, {vertex: f"t{vertex}" for vertex in graph}, "tag")
    balls, run = results_of(graph, lambda node: lockstep.ball(node, radius, {"twice": 2 * node.id}),
                            weight="weight", inputs="tag")
    assert run.rounds == radius and len(balls) == 40
    for centre, ball in balls.items():
        hops = nx.single_source_shortest_path_length(graph.to_undirected(), centre, radius)
        assert ball.distances == hops and ball.vertices == sorted(hops)
        assert ball.edges == {(u, v) if directed else (min(u, v), max(u, v)): weight
                              for u, v, weight in graph.edges(data="weight")
                              if min(hops.get(u, radius), hops.get(v, radius)) < radius}
        assert ball.inputs == {vertex: {"tag": f"t{vertex}"} for vertex in hops}
        assert ball.values == {vertex: {"twice": 2 * vertex} for vertex in hops}
        assert set(ball.neighbours[centre]) == {vertex for vertex in hops if hops[vertex] == 1}


@pytest.mark.parametrize("form, rounds", [
    (lambda node: lockstep.decompose(node, lockstep.Clustering(node.n, p=0.2, radius=5)), 6 + 7 * 5),
    (lambda node: lockstep.decompose(node, lockstep.Clustering(node.n, radius=4, connected=True)), 5 + 7 * 4),
    (lambda node: lockstep.decompose(node, lockstep.Clustering(node.n, radius=0)), 1),
    (lambda node: lockstep.elect_leader(node, node.ports, 30), 94 + 7 * 30), (lockstep.elect_leader, None)])
def test_values_go_up_and_down_every_kind_of_tree(form, rounds):
    def trips(node):
        cluster = yield from form(node)
        told = yield from lockstep.tree_broadcast(node, cluster, ("from", node.id))
        members = yield from lockstep.gather(node, cluster, [node.id] * 2)
        total = yield from lockstep.tree_sum(node, cluster, node.id)
        reply = yield from lockstep.scatter(node, cluster, {id: value for id, value in members.items() if id % 2})
        union = yield from lockstep.tree_fold(node, cluster, {node.id}, set.union)
        node.broadcast(cluster.centre)
        assert told == ("from", cluster.centre) and reply == ([node.id] * 2 if node.id % 2 else None)
        assert total == sum(union)
        inbox = yield
        assert cluster.same_cluster == [inbox[port] == cluster.centre for port in node.ports]
        return cluster.centre, union, set(members)

    found, run = results_of("rgg:n=150,degree=6", trips)
    for vertex, (centre, union, members) in found.items():
        assert union == {other for other in found if found[other][0] == centre}
        assert members == {other for other in found if found[other][0] == vertex}
    assert len(found) == 150 and rounds in (None, run.rounds - 1)


def test_a_tree_carries_one_message_on_each_edge():
    def count(node):
        everyone = yield from lockstep.elect_leader(node)
        node.begin_phase("sum")
        n = yield from lockstep.tree_sum(node, everyone, 1)
        node.begin_phase("tell")
        return (yield from lockstep.tree_broadcast(node, everyone, n))

    run = lockstep.run("torus:rows=6,cols=6", count, model="congest")
    assert run.vertices["output"] == [36] * 36
    assert (run.phases["rounds"], run.phases["messages"][1:]) == ([20, 12, 6], [70, 35])


def heaviest_edges(cluster, count):
    chosen = sorted(cluster.edges, key=cluster.edges.get)[-count:]
    return {edge[::-1]: "heavy" for edge in chosen} | {v: cluster.inputs[v]["size"] for v in cluster.vertices}


@lockstep.program
def mark_heaviest(node):
    everyone = yield from lockstep.elect_leader(node)
    answer = yield from lockstep.solve_at_centre(node, everyone, heaviest_edges, None, 1)
    return {"size": answer.value, "leader": lockstep.Vertex(everyone.centre), "mark": lockstep.ByPort(answer.edges)}


def test_a_centre_sees_weights_and_inputs_and_its_job_is_stored(monkeypatch):
    graph = nx.Graph([("a", "b", {"w": 1}), ("b", "c", {"w": 7}), ("c", "a", {"w": 2})])
    nx.set_node_attributes(graph, {"a": 4, "b": 5, "c": 6}, "size")
    run = lockstep.run(graph, mark_heaviest, weight="w", inputs=["size"], check=True)
    assert run.vertices["size"] == list("456") and set(run.vertices["leader"]) < set("abc")
    assert [(row["vertex"], row["neighbour"]) for row in run.table("edges").rows() if row["mark"]] == [
        ("b", "c"), ("c", "b")]
    monkeypatch.setitem(globals(), "sorted", None)
    assert run.replay()
    with pytest.raises(lockstep.NodeError, match="in heaviest_edges") as caught:
        run.replay(recompute=True)
    assert isinstance(caught.value.__cause__, TypeError)


def test_a_job_is_told_apart_by_all_that_it_has_captured():
    def add(node):
        own = node.id
        ball = yield from lockstep.ball(node, 1)
        return (
            (yield from lockstep.compute(node, lambda base: base + own, 100)),
            (yield from lockstep.compute(node, lambda base: base - own, 100)),
            (yield from lockstep.compute(node, functools.partial(max, own), 1)),
            (yield from lockstep.compute(node, lambda seen: len(seen.distances), ball)))

    found, run = results_of("path:n=3", add)
    assert found == {0: (100, 100, 1, 2), 1: (101, 99, 1, 3), 2: (102, 98, 2, 2)} and run.rounds == 1


def test_copies_are_the_same_in_turn_and_at_once_and_each_call_draws_anew():
    def least_around(copy, scale):
        draw = copy.random.randrange(scale)
        copy.broadcast(draw)
        copy.report("draws", 1)
        return min([draw, *(yield).values()]), (yield from lockstep.compute(copy, abs, -copy.round))

    def twice(schedule, node):
        first = yield from lockstep.repeat(node, 3, 2, least_around, 10**9, schedule=schedule)
        clusters = [(yield from lockstep.decompose(node, lockstep.Clustering(node.n, radius=3))).centre]
        clusters.append((yield from lockstep.decompose(node, lockstep.Clustering(node.n, radius=3))).centre)
        return first, (yield from lockstep.repeat(node, 3, 2, least_around, 10**9, schedule=schedule)), clusters

    (in_turn, slow), (at_once, fast) = (results_of("cycle:n=30", functools.partial(twice, schedule))
                                        for schedule in ("sequential", "parallel"))
    assert (slow.rounds, fast.rounds, fast.summary["metrics"]) == (20, 12, {"draws": 180})
    assert in_turn[0][0] == at_once[0][0] and len(set(in_turn[0][0] + in_turn[0][1])) == 6
    assert any(first != second for _, _, (first, second) in in_turn.values())


def test_built_in_steps_follow_each_other_and_their_rounds_add_up():
    graph = weighted(nx.connected_watts_strogatz_graph(40, 6, 0.2, seed=1))
    calls = {"bfs": (0,), "luby_mis": (30,), "ghaffari_mis": (), "maximal_matching": (), "linial_colouring": (),
             "delta_colouring": (), "dominating_set": (4,), "mst": (), "baswana_sen": (3,), "derbel": (3,),
             "elkin_neiman": (3,)}

    def everything(node):
        everyone = yield from lockstep.elect_leader(node)
        found = {"ids": everyone.neighbours, "parent": everyone.parent, "ends": [node.round]}
        for name, arguments in (calls | {"cole_vishkin": (everyone.parent,)}).items():
            found[name] = yield from getattr(steps, name)(node, *arguments)
            found["ends"].append(node.round)
        return found

    found, run = results_of(graph, everything, weight="weight", knows_max_degree=True)
    ends = found[0]["ends"]
    assert all(own["ends"] == ends for own in found.values()) and ends[-1] == run.rounds
    assert (ends[1] - ends[0], ends[2] - ends[1], ends[9] - ends[8]) == (40, 30, 3)

    def edges(ports):
        arcs = {(v, own["ids"][port]) for v, own in found.items() for port in ports(own) if port is not None}
        assert arcs == {(v, u) for u, v in arcs}
        return graph.edge_subgraph(arcs)

    assert {v: own["bfs"] for v, own in found.items()} == nx.single_source_shortest_path_length(graph, 0)
    for name in ("luby_mis", "ghaffari_mis", "dominating_set"):
        members = {v for v in graph if found[v][name]}
        assert nx.is_dominating_set(graph, members) and (name == "dominating_set" or not graph.subgraph(members).edges)
    assert nx.is_maximal_matching(graph, set(edges(lambda own: [own["maximal_matching"]]).edges))
    for name in ("linial_colouring", "delta_colouring"):
        assert all(found[u][name] != found[v][name] for u, v in graph.edges)
    assert all(own["parent"] is None or 3 > own["cole_vishkin"] != found[own["ids"][own["parent"]]]["cole_vishkin"]
               for own in found.values())
    assert edges(lambda own: own["mst"]).size("weight") == nx.minimum_spanning_tree(graph).size("weight")
    for name, weight in [("baswana_sen", "weight"), ("derbel", None), ("elkin_neiman", None)]:
        assert lockstep.verify(graph, edges(lambda own: own[name]), stretch=3, weight=weight).valid


def test_a_first_step_sends_what_the_algorithm_does_alone():
    step = lockstep.run("gnm:n=200,m=900", lockstep.program(checker="independent set")(steps.luby_mis))
    alone = lockstep.run("gnm:n=200,m=900", "luby-mis")
    assert step.valid and step.vertices == alone.vertices and step.traffic == alone.traffic


def after_election(function):
    def program(node):
        return (yield from function(node, (yield from lockstep.elect_leader(node))))
    return program


def returns_a_generator(node):
    yield
    return lockstep.ball(node, 1)


@pytest.mark.parametrize("program, words", [
    (returns_a_generator, "cannot be a generator.*yield from"),
    (lambda node: {"near": [lockstep.ball(node, 1)]}, "cannot be a generator"),
    (lambda node: lockstep.ball(node, -1), "the radius must be a whole number"),
    (lambda node: steps.luby_mis(node, 1), "still at work after the 1 rounds"),
    (lambda node: lockstep.repeat(node, 2, 1, lambda copy: node.id), "must use the node that it is given"),
    (lambda node: lockstep.within(node, 1, lambda copy: copy.decide(1)), "no output to decide on"),
    (lambda node: lockstep.compute(node, lambda: node.id), "node, which the job's function holds, is a Node"),
    (after_election(lockstep.scatter), "call gather first"),
    (after_election(lambda node, all: lockstep.solve_at_centre(node, all, lambda _: {9: 1})), "ID 9.*no member"),
    (after_election(lambda node, all: lockstep.solve_at_centre(node, all, lambda _: {(0, 0): 1})), "no edge"),
    (after_election(lambda node, all: lockstep.solve_at_centre(node, all, lambda _: [1])), "returns a dict"),
    (lambda node: lockstep.Vertex(3), "an ID from 0 to 2"),
    (lambda node: lockstep.Vertex(0) if node.id else 0, "a Vertex at some nodes"),
    (lambda node: lockstep.ByPort({2: 0}), "has the key 2"),
    (lambda node: lockstep.ByPort() if node.id else 0, "a ByPort at some nodes"),
    (lambda node: node.report("x", 1, "max" if node.id else "min"), "different values of `over`"),
    (lambda node: node.id == 1 and random.random(), "vertex 1, round 1.*Python's global generator")])
def test_mistakes_are_explained(program, words):
    with pytest.raises(lockstep.Error, match=f"(?s){words}"):
        lockstep.run("path:n=3", program, ids="names")


def test_outputs_become_inputs_with_their_types(command):
    graph = nx.relabel_nodes(nx.cycle_graph(4), dict(enumerate(["a,b", "=c", 'd "e"', "7"])))

    def first(node):
        ids = (yield from lockstep.elect_leader(node)).neighbours
        return {"whole": node.id - 2, "long": 2**70, "real": -node.id / 4, "text": "010",
                "blank": node.id or None, "self": lockstep.Vertex(node.id),
                "far": lockstep.ByPort(enumerate(map(lockstep.Vertex, ids))),
                "note": lockstep.ByPort({0: f'-"{node.id}",'})}

    def told_on_edges(copy):
        return [copy.input("far", port) for port in copy.ports]

    def second(node):
        everyone = yield from lockstep.elect_leader(node)
        assert (yield from lockstep.repeat(node, 1, 0, told_on_edges, schedule="parallel")) == [everyone.neighbours]
        ball = yield from lockstep.ball(node, 1)
        assert all(ball.inputs[vertex]["self"] == vertex for vertex in ball.vertices)
        return {name: node.input(name) for name in ("whole", "long", "real", "text", "blank")} | {
            "self": lockstep.Vertex(node.input("self")),
            "far": lockstep.ByPort({port: lockstep.Vertex(node.input("far", port)) for port in node.ports}),
            "note": lockstep.ByPort({port: node.input("note", port) or None for port in node.ports})}

    def is_as_told(seen, outputs):
        return [v for v in seen if seen.inputs[v]["self"] != v or seen.inputs[v]["far"] != outputs[v]["far"]
                or seen.inputs[v]["real"] != outputs[v]["real"] or seen.inputs[v]["long"] != 2**70]

    earlier = lockstep.run(graph, first, out="first")
    later = lockstep.run(graph, lockstep.Program(second, is_as_told), inputs=earlier, seed=5, ports="random")
    assert later.valid and later.summary["outputs"] == earlier.summary["outputs"]
    assert later.vertices == earlier.vertices and later.table("edges") == earlier.table("edges")
    assert lockstep.sweep(graph, second, input_table="first", seeds=2).results["status"] == ["ok"] * 2
    assert "no vertex named" in command("run --graph path:n=2 --algorithm bfs --set input_table=first").stderr
    Path("first/vertices.csv").write_text("vertex\n")
    assert later.replay()
    with pytest.raises(lockstep.InputError, match="vertices.csv"):
        lockstep.run(graph, second, inputs=earlier)


def test_a_checker_sees_weights_ports_and_inputs():
    graph = weighted(nx.petersen_graph())
    nx.set_node_attributes(graph, {vertex: vertex * vertex for vertex in graph}, "square")
    checked = []

    def at_first_port(node):
        node.report("lightest", node.weight(0), over="min")
        node.report("degree", node.degree, over="mean")
        return {"weight": node.weight(0), "id": node.id, "square": node.input_number("square")}

    def check(seen, outputs):
        for v in seen:
            assert seen.weights[v, seen.ports[v][0]] == outputs[v]["weight"] and seen.ids[v] == outputs[v]["id"]
            assert sorted(seen.ports[v].values()) == seen[v] == sorted(graph[v])
            assert seen.inputs[v] == {"square": str(v * v)} and outputs[v]["square"] == v * v
            checked.append(v)

    run = lockstep.run(graph, lockstep.Program(at_first_port, check), weight="weight", inputs="square", ports="random")
    assert run.valid and len(checked) == 10
    assert run.summary["metrics"] == {"degree": 3, "lightest": min(run.vertices["weight"])}


def test_the_covering_lp_agrees_with_another_solver():
    draw = random.Random(1)
    costs = [draw.uniform(0.1, 9) for _ in range(60)]
    rows = [{v: draw.uniform(0.5, 3) for v in draw.sample(range(60), 5)} for _ in range(90)]
    for most in (1, math.inf):
        lp = lockstep.CoveringLp(most)
        for variable, cost in enumerate(costs):
            lp.set_cost(variable, cost)
        for row in rows:
            lp.require(row, 2.5)
        found = lp.solve(gap=0.001)
        optimum = scipy.optimize.linprog(costs, [[-row.get(v, 0) for v in range(60)] for row in rows], [-2.5] * 90,
                                         bounds=(0, most)).fun
        assert found.converged and found.lower_bound <= optimum <= found.value <= 1.001 * optimum
    lp.require([])
    with pytest.raises(lockstep.InputError, match="row 91"):
        lp.solve()


def test_the_tutorials_program_is_short_and_the_same_at_any_ranks(script):
    examples = Path(__file__).resolve().parents[2] / "examples"
    source = (examples / "dominating_set.py").read_text()
    assert source.count("\n") < 40 and (examples / "dominating_set.cpp").read_text().count("\n") < 40
    printed = script(source)
    assert printed in (examples.parent / "docs" / "tutorial.md").read_text()
    script(source, ranks=3)
    alone, shared = (Path("runs", name) for name in ("dominate", "dominate-2"))
    assert json.loads((shared / "summary.json").read_text())["execution"]["ranks"] == 3
    for name in ("vertices.csv", "rounds.csv"):
        assert (alone / name).read_text() == (shared / name).read_text()
    assert lockstep.load(alone).summary["metrics"] == lockstep.load(shared).summary["metrics"]
