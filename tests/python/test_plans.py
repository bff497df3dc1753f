"""Plans as a network designer asks for them: from files, from Python, and on the pages."""

import csv
import json
import os
from pathlib import Path

import igraph
import networkx as nx
import pandas
import pytest

import lockstep

ABILENE = Path(__file__).resolve().parents[2] / "examples" / "Abilene.gml"
PLACES = {"Ås": (0, 0), "B, the second": (400, 0), "=C": (400, 300), "New D": (0, 300), "E": (800, 0)}
A, B, C, D, E = PLACES


def ring_with_a_spur():
    graph = nx.Graph()
    graph.add_nodes_from((name, dict(x=x, y=y, ports=3)) for name, (x, y) in PLACES.items())
    graph.add_weighted_edges_from([(A, B, 400), (B, C, 300), (C, D, 400), (D, A, 300), (B, E, 400)], "length")
    return graph


def ends(graph):
    return {frozenset(edge[:2]) for edge in graph.edges}


def rows_of(file):
    with open(file, newline="") as text:
        return list(csv.DictReader(text))


def test_an_audit_ranks_what_matters():
    audit = lockstep.audit(ring_with_a_spur(), weight="length")
    assert [(level.sets, level.disconnecting) for level in audit.levels] == [(1, 0), (5, 1)]
    assert [(cut.failed_vertices, cut.pairs_cut) for cut in audit.cuts] == [([B], 3)]
    assert audit.vertices[0] == audit.cuts[0]
    assert (set(audit.links[0].failed_edges[0]), audit.links[0].pairs_cut) == ({B, E}, 4)
    assert audit.links[1].stretch == pytest.approx(1100 / 300) and audit.levels[1].worst.stretch == 1
    assert lockstep.audit(ring_with_a_spur(), candidates="all", faults=0).levels[0].worst.stretch == pytest.approx(1.4)


@pytest.mark.parametrize("form", ["networkx", "igraph", "file", "frame"])
def test_a_network_is_upgraded_from_its_own_data(form):
    graph, more = ring_with_a_spur(), {}
    if form == "igraph":
        graph = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    elif form == "file":
        nx.write_graphml(graph, graph := "ring.graphml")
    elif form == "frame":
        more["vertex_table"] = pandas.DataFrame([(name, *at) for name, at in PLACES.items()], columns=["id", "x", "y"])
        graph = nx.to_pandas_edgelist(graph)
    found = lockstep.find_spanner(graph, 2, "length", faults=1, minimise="cost", candidates="all", **more)
    assert (found.edges, found.cost, found.optimal, found.in_hops) == (6, 500, True, False)
    new = {"networkx": lambda: [edge[:2] for edge in found.graph.edges(data="is_new") if edge[2]],
           "igraph": lambda: [found.graph.vs[edge.tuple]["name"] for edge in found.graph.es if edge["is_new"]],
           "file": lambda: [edge[:2] for edge in found.graph if edge[2]["is_new"]],
           "frame": lambda: found.graph[found.graph.is_new][["source", "target"]].values.tolist()}[form]()
    assert list(map(set, new)) == [{C, E}]
    assert lockstep.verify(graph, found.graph, 2, "length", faults=1, candidates="all", **more)
    assert lockstep.verify(graph, graph, 2, "length", faults=1, candidates="all", **more).witness.failed_vertices == [B]


def test_a_straight_link_may_be_built_beside_a_winding_one():
    graph = ring_with_a_spur()
    graph[B][E]["length"] = 1500
    upgraded = lockstep.spanner(graph, 1.5, "length", candidates="all", minimise="cost")
    assert sorted(data["length"] for data in upgraded[B][E].values()) == [400, 1500]


@pytest.mark.parametrize("demands", [
    [(A, B), (C, D, 3)], {(A, B): None, (D, C): 3}, [(A, B, {"limit": 400.125}), (C, D, {"limit": 1000})],
    nx.Graph([(A, B), (C, D, {"stretch": 3})]), pandas.DataFrame({"From": [A, C], "To": [B, D], "Stretch": [None, 3]})])
def test_demands_in_any_form(demands):
    graph = ring_with_a_spur()
    assert ends(lockstep.spanner(graph, 1, "length", demands=demands)) == {frozenset((A, B)), frozenset((C, D))}
    assert lockstep.run(graph, weight="length", stretch=1, demands=demands).summary["spanner"]["edges"] == 2


@pytest.mark.parametrize("text", [
    "source,target,stretch\nSeattle,Houston,1.25\nChicago,Atlanta,\n",
    "Our customers\n\nFrom;To;Max stretch\r\nseattle;HOUSTON;1,25\r\n;;\r\nChicago;Atlanta;\r\n",
    "\ufefftarget\tsource\tstretch\tnote\n3\t8\t1.25\tgold\n1\t9\tNA\t\n"])
def test_a_table_of_demands_as_it_is_typed(text):
    Path("demands.txt").write_text(text)
    asked = dict(faults=1, candidates="all", minimise="cost")
    clean = lockstep.spanner(ABILENE, 2, demands=[("Seattle", "Houston", 1.25), ("Chicago", "Atlanta")], **asked)
    assert lockstep.spanner(ABILENE, 2, demands="demands.txt", **asked) == clean


@pytest.mark.parametrize("reliable", [[B], {B}, {B: True, A: False}, pandas.DataFrame({"site": [B]}),
                                      pandas.DataFrame({"site": [A, B], "reliable": [False, True]})])
def test_a_reliable_vertex_cuts_nothing(reliable):
    audit = lockstep.audit(ring_with_a_spur(), weight="length", reliable=reliable)
    assert (audit.levels[1].sets, audit.cuts) == (4, [])


@pytest.mark.parametrize("more, message", [
    (dict(demands=[(A, "Ee")]), "no vertex 'Ee'"),
    (dict(demands=pandas.DataFrame([("one", "other"), (A, B)])), "if the first row is a header, make it source,target"),
    (dict(demands=[A, B]), "demands takes a file"),
    (dict(demands=[(A, B, 0.5)]), "at least 1"),
    (dict(demands=[(A, E, {"limit": 900})], faults=1), f"keep {A} and E within their limit of 900: with {B} failed"),
    (dict(reliable=["Z", A], faults=1), "no vertex 'Z'"),
    (dict(reliable=os.devnull), "reliable has no rows"),
    (dict(risk_groups={"S\u00fcd": [(A, B)], "Su\u0308d": [(C, D)]}), "accents are written in two ways"),
    (dict(reliable=[A], fault_kind="edge"), "leave one out"),
    (dict(fault_kind="group"), "needs the groups"),
    (dict(degree_limit="port"), "they have: .*ports"),
    (dict(degree_limit=3, algorithm="ft-greedy"), "degree_limit"),
    (dict(demands=[(A, B)], round_budget=40), "round_budget"),
])
def test_what_cannot_be_honoured_is_refused(more, message):
    with pytest.raises(lockstep.InputError, match=message):
        lockstep.spanner(ring_with_a_spur(), 2, "length", **more)


def test_a_design_over_its_degree_limit_is_never_valid(command):
    assert lockstep.spanner(ring_with_a_spur(), 1, "length", degree_limit="ports").size() == 5
    done = command("run --graph star:n=6 --stretch 3 --set degree_limit=4 --out star")
    spanner = json.loads(Path("star/summary.json").read_text())["spanner"]
    assert (spanner["valid"], spanner["proved_impossible"], spanner["max_degree"]) == (False, True, 5)
    assert done.returncode == 1 and "lower_bound" not in spanner
    checked = command("verify --graph star:n=6 --spanner star/spanner.csv --stretch 3 --set degree_limit=4")
    assert checked.returncode == 1 and "has degree 5, and its limit is 4" in checked.stdout


def test_each_new_link_has_a_pair_and_a_failure_that_need_it():
    run = lockstep.run(ABILENE, stretch=1.5, faults=1, minimise="cost", candidates="all", lengths_from="great-circle")
    rows = rows_of(run.directory / "plan.csv")
    design = nx.Graph((row["source_label"], row["target_label"], {"weight": float(row["length"])}) for row in rows)
    new = [row for row in rows if row["status"] == "new"]
    assert len(rows) - len(new) == 14
    assert sum(float(row["price"]) for row in rows) == pytest.approx(run.summary["spanner"]["cost"])
    labels = {row[end]: row[f"{end}_label"] for row in rows for end in ("source", "target")}
    straight = nx.relabel_nodes(nx.Graph(lockstep.spanner(ABILENE, 1, candidates="all")), labels)
    for row in new:
        without = nx.restricted_view(design, [row["when_failed"]], [(row["source_label"], row["target_label"])])
        detour = nx.single_source_dijkstra_path_length(without, row["needed_from"]).get(row["needed_to"], 1e9)
        assert detour > 1.5 * straight[row["needed_from"]][row["needed_to"]]["length"]
    assert list(rows_of(run.directory / "spanner.csv")[0]) == ["source", "target", "weight"]


def test_a_plan_replays_without_its_tables_and_on_other_ranks(command, script):
    Path("ducts.csv").write_text("duct,from,to\nwest,Seattle,Denver\nwest,Sunnyvale,Denver\n")
    script(f"""import lockstep
lockstep.run({str(ABILENE)!r}, budget=4, faults=1, fault_kind="edge", candidates="all", risk_groups="ducts.csv",
             out="two")""", 2)
    Path("ducts.csv").unlink()
    assert command("replay two").returncode == command("replay two --recompute").returncode == 0
    spanner = lockstep.load("two").summary["spanner"]
    curve = [(float(row["stretch"]), int(row["new_edges"])) for row in rows_of("two/curve.csv")]
    assert spanner["added_edges"] <= 4 and (spanner["stretch"], spanner["added_edges"]) in curve
    assert [count for _, count in curve] == sorted({count for _, count in curve}, reverse=True)


def test_a_checker_sees_labelled_vertices_under_their_names():
    def silent(node):
        yield
        return 0

    seen = []
    run = lockstep.run(ABILENE, lockstep.program(checker=lambda graph, outputs: seen.extend(graph) or [7])(silent))
    assert seen == list(range(11)) and run.summary["witness"]["vertices"] == ["7"]
