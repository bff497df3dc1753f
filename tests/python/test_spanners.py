import itertools
import math
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lockstep


def is_spanner(graph, spanner, stretch, faults=0, fault_kind="vertex", weight=None):
    """By the definition."""
    keys = {"keys": True} if graph.is_multigraph() else {}
    parts = list(graph) if fault_kind == "vertex" else list(graph.edges(**keys))
    for size in range(faults + 1):
        for failed in itertools.combinations(parts, size):
            hidden = (failed, []) if fault_kind == "vertex" else ([], failed)
            whole, thin = (dict(nx.all_pairs_dijkstra_path_length(nx.restricted_view(each, *hidden),
                                                                  weight=weight or "no such"))
                           for each in (graph, spanner))
            if any(thin[u].get(v, math.inf) > stretch * whole[u][v] for u in whole for v in whole[u]):
                return False
    return True


def random_graph(seed):
    rng = random.Random(seed)
    graph = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph][seed % 4]()
    names = ["a", (1, 2), frozenset([3]), 4.5, 0]
    graph.add_nodes_from(names)
    for _ in range(rng.randrange(4, 13)):
        graph.add_edge(rng.choice(names), rng.choice(names), km=rng.randrange(5))
    return graph, dict(stretch=rng.choice([1, 2, 3]), faults=rng.randrange(2), weight=rng.choice([None, "km"]),
                       fault_kind=rng.choice(["vertex", "edge"]))


@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_networkx_graph_gets_a_spanner(seed):
    graph, request = random_graph(seed)
    spanner = lockstep.spanner(graph, effort=0.05, **request)
    assert type(spanner) is type(graph) and list(spanner) == list(graph)
    assert is_spanner(graph, spanner, **request)
    assert lockstep.verify(graph, spanner, **request)


def test_verify_agrees_with_the_definition_and_its_witness_holds():
    verdicts = set()
    for seed in range(200):
        graph, request = random_graph(seed)
        spanner = graph.copy()
        edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges)
        spanner.remove_edges_from(random.Random(seed).sample(edges, 2))
        verdict = lockstep.verify(graph, spanner, **request)
        assert verdict.valid == is_spanner(graph, spanner, **request), seed
        verdicts.add(verdict.valid)
        if not verdict:
            assert graph.has_edge(*verdict.witness.edge)
            assert verdict.witness.spanner_distance > request["stretch"] * verdict.witness.graph_distance
    assert verdicts == {True, False}
    assert "lacks" in lockstep.verify(nx.path_graph(3), nx.cycle_graph(3)).reason


def test_attributes_are_kept_and_not_shared():
    graph = nx.complete_graph(6)
    graph.graph["name"] = "six"
    graph.add_node("alone", colour="red")
    nx.set_edge_attributes(graph, "fibre", "kind")
    spanner = lockstep.spanner(graph, 3, None, np.random.RandomState(1))
    assert spanner.graph == graph.graph and dict(spanner.nodes) == dict(graph.nodes)
    assert [data for *_, data in spanner.edges(data=True)] == [{"kind": "fibre"}] * 5
    nx.set_edge_attributes(spanner, "copper", "kind")
    assert set(nx.get_edge_attributes(graph, "kind").values()) == {"fibre"}


def test_weights_are_lengths_even_at_stretch_two_and_none_means_none():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, 10)])
    assert lockstep.spanner(graph, 2, weight="weight").number_of_edges() == 3
    assert lockstep.spanner(graph, 2).number_of_edges() == 4


def test_each_type_comes_back_as_itself():
    rows = [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 5.0), (2, 3, 1.0)]
    kept = [row for row in rows if row[2] == 1]
    assert lockstep.spanner(rows, 1, "weight") == kept
    assert lockstep.spanner(np.array(rows), 1, "weight").tolist() == list(map(list, kept))
    frame = pd.DataFrame(rows, columns=["from", "to", "km"])
    assert list(lockstep.spanner(frame, 1, "km").index) == [0, 1, 3]

    graph = igraph.Graph(n=5, edges=[row[:2] for row in rows], edge_attrs={"km": [row[2] for row in rows]},
                         vertex_attrs={"name": list("vwxyz")}, graph_attrs={"title": "t"})
    spanner = lockstep.spanner(graph, 1, "km")
    assert (spanner.vs["name"], spanner.es["km"], spanner["title"]) == (list("vwxyz"), [1, 1, 1], "t")
    assert lockstep.verify(graph, spanner, 1, "km")
    assert lockstep.verify(graph, spanner, 1, "km", faults=1).witness.failed_vertices == ["w"]

    arcs = scipy.sparse.coo_array(([row[2] for row in rows], ([0, 1, 0, 2], [1, 2, 2, 3])), shape=(5, 5))
    for matrix in (arcs, scipy.sparse.csr_matrix(arcs + arcs.T), scipy.sparse.lil_array(arcs + arcs.T)):
        spanner = lockstep.spanner(matrix, 1, "weight")
        assert type(spanner) is type(matrix)
        assert (spanner.toarray() == (matrix.toarray() == 1)).all()


def test_costs_kept_edges_and_the_bound():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, {edge: 1 if 0 in edge else 10 for edge in graph.edges}, "price")
    cheapest = lockstep.find_spanner(graph, 2, cost="price")
    assert (cheapest.cost, cheapest.lower_bound, cheapest.optimal) == (3, 3, True)
    extended = lockstep.find_spanner(graph, 3, cost="price", keep=[(2, 1), (2, 3)])
    assert (extended.edges, extended.cost, extended.optimal) == (3, 1, True)
    doubled = nx.MultiGraph(graph)
    doubled.add_edge(0, 1)
    assert lockstep.find_spanner(doubled, faults=1, fault_kind="edge").optimal


@pytest.mark.parametrize("arguments, words", [
    (dict(stretch=0.5), "stretch must be"),
    (dict(faults=-1), "faults must be"),
    (dict(fault_kind="link"), "fault_kind must be"),
    (dict(weight="km"), r"the edge \('b', 'c'\) has no 'km'"),
    (dict(weight="loss"), r"the edge \('a', 'b'\) has 'loss' -1, which is not a length"),
    (dict(keep=[("a", "c")]), "not in the graph"),
    (dict(algorithm="gready"), "greedy"),
    (dict(algorithm="derbel", faults=1), "use algorithm='ft-conversion' base='derbel'"),
    (dict(undirected=True), "for reading files"),
    (dict(weight=lambda u, v, data: data.get("km")), "has no weight"),
    (dict(efort=1), "no setting 'efort'"),
])
def test_bad_input_is_an_exception_in_pythons_terms(arguments, words):
    graph = nx.Graph([("a", "b", {"km": 1, "loss": -1}), ("b", "c")])
    with pytest.raises(lockstep.InputError, match=words):
        lockstep.spanner(graph, **arguments)


def test_an_unverified_result_has_its_witness_in_the_users_names():
    with pytest.raises(lockstep.UnverifiedSpanner, match=r"vertices \{'[a-l]'.*edge \('[a-l]', '[a-l]'\)"):
        lockstep.spanner(nx.complete_graph("abcdefghijkl"), faults=2, algorithm="ft-conversion", base="greedy",
                         iterations=1, keep_probability=1)


def test_graphs_without_edges():
    assert len(lockstep.spanner(nx.Graph())) == 0
    assert list(lockstep.spanner(nx.empty_graph(3), weight="weight")) == [0, 1, 2]
    assert lockstep.spanner([]) == []
    assert lockstep.verify(nx.Graph(), nx.Graph())


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("bridges", [1, 2])
def test_the_few_bridges_between_huge_hubs_are_counted(kind, bridges):
    """Only "far" and the bridges have two hubs. The bridges come first among the hubs' neighbours."""
    def both_ways(pairs):
        return [edge for pair in pairs for edge in (pair, pair[::-1])]

    kept = kind()
    kept.add_edges_from(both_ways((hub, bridge) for bridge in range(bridges) for hub in "abc"))
    kept.add_edges_from(both_ways((hub, f"{hub}{leaf}") for hub in "abc" for leaf in range(4200)))
    kept.add_edges_from(both_ways([("a", "far"), ("b", "far")]))
    whole = kept.copy()
    whole.add_edge("c", "far")
    verdict = lockstep.verify(whole, kept, 3, faults=1)
    assert verdict.valid == (bridges == 2) and (verdict or verdict.witness.failed_vertices == [0])
    assert not lockstep.verify(whole, kept, 3, faults=2) and not lockstep.verify(whole, kept, 2.5)
    assert lockstep.verify(whole, lockstep.spanner(whole, 3, faults=1, effort=0.01), 3, faults=1)
