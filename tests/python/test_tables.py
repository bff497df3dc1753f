"""DataFrames and files are read by the command's rules, and weights that are asked for are used or refused."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lockstep

# By its lengths this triangle needs a-c and b-c at stretch 3. In hops any two edges do.
ROADS = [("a", "b", 400), ("b", "c", 300), ("a", "c", 20)]
NEEDED = {frozenset("ac"), frozenset("bc")}


def pairs_of(rows: Any) -> set[frozenset[Any]]:
    return {frozenset(row[:2]) for row in rows}


def roads(key: str = "km", kind: Any = nx.Graph) -> Any:
    graph = kind()
    graph.add_weighted_edges_from(ROADS, weight=key)
    return graph


@pytest.mark.parametrize("columns", [None, ["Source", "Target", "Weight"], ["from_bus", "to_bus", "length_km"]])
def test_a_frame_has_its_lengths_as_its_file_would(columns: list[str] | None) -> None:
    frame = pd.DataFrame(ROADS, columns=columns, index=[7, 8, 9])
    found = lockstep.find_spanner(frame)
    assert found.graph.equals(frame.loc[[8, 9]]) and not found.in_hops
    assert lockstep.verify(frame, found.graph)
    assert not lockstep.verify(frame, frame.loc[[7, 8]])
    assert lockstep.verify(frame, frame.loc[[7, 8]], weight=False)


def test_names_choose_the_ends_and_vertices_keep_their_types() -> None:
    frame = pd.DataFrame({"id": [0, 1, 2], "target": [(0, 1), 5, 5], "source": ["NA", "NA", (0, 1)],
                          "note": ["two\nlines", "", None], "length": [1.0, 1.0, 9.0]})
    assert list(lockstep.spanner(frame)["id"]) == [0, 1]
    assert set(lockstep.verify(frame, frame.iloc[[0, 2]]).witness.edge) == {"NA", 5}
    indexed = pd.DataFrame(ROADS, columns=["u", "v", "length"]).assign(key=0).set_index(["u", "v", "key"])
    assert pairs_of(lockstep.spanner(indexed).index) == NEEDED


@pytest.mark.parametrize("weight", ["toll", 3, [400, 300, 20], {("b", "a"): 400, ("b", "c"): 300, ("a", "c"): 20},
                                    lambda u, v, data: data["toll"]])
def test_a_frame_takes_weights_in_every_form(weight: Any) -> None:
    frame = pd.DataFrame([(u, v, 1, toll) for u, v, toll in ROADS], columns=["from", "to", "km", "toll"])
    assert lockstep.spanner(frame, 3, weight).equals(frame.iloc[1:])


@pytest.mark.parametrize("rows, words, remedy, kept", [
    ([("p", None, 5), ("q", None, 5), ("p", "q", 20)], "row 0: .*lacks an end.*drop_incomplete=True",
     dict(drop_incomplete=True), [2]),
    ([("p", "q", 5), ("q", "r", math.nan)], "row 1: .*has no weight.*drop_incomplete=True",
     dict(drop_incomplete=True), [0]),
    ([("p", "q", 5), ("q", "p", 7)], "way back.*directed=True", dict(directed=True), [0, 1]),
    ([("p", "q", 5), ("q", "p", 7)], "way back.*undirected=True", dict(undirected=True), [0]),
])
@pytest.mark.filterwarnings("ignore:the DataFrame")
def test_a_refusal_gives_advice_that_works(rows: Any, words: str, remedy: dict[str, Any], kept: list[int]) -> None:
    frame = pd.DataFrame(rows, columns=["from", "to", "km"])
    with pytest.raises(lockstep.InputError, match=words):
        lockstep.spanner(frame)
    assert list(lockstep.spanner(frame, **remedy).index) == kept


def test_a_link_that_is_listed_from_both_ends_is_one_link() -> None:
    frame = pd.DataFrame(ROADS + [(v, u, km) for u, v, km in ROADS], columns=["from", "to", "km"])
    assert list(lockstep.spanner(frame).index) == [1, 2, 4, 5]
    assert not lockstep.verify(frame, frame.iloc[[1, 2, 4, 5]], faults=1, fault_kind="edge")
    with pytest.raises(lockstep.InputError, match="parallel_links="):
        lockstep.spanner(frame.iloc[:4], faults=1, fault_kind="edge")


def test_costs_and_existing_links_in_a_frame() -> None:
    frame = pd.DataFrame({"a": [0, 0, 0, 1, 1, 2], "b": [1, 2, 3, 2, 3, 3], "price": [9, 9, 9, 1, 1, 5],
                          "existing": ["yes"] + ["no"] * 5})
    found = lockstep.find_spanner(frame, cost="price", keep="existing")
    assert (list(found.graph.index), found.cost) == ([0, 3, 4], 2)
    with pytest.raises(lockstep.InputError, match="'planned'"):
        lockstep.spanner(frame.assign(existing="planned"), cost="price", keep="existing")


def test_a_frame_may_be_a_matrix() -> None:
    matrix = pd.DataFrame([[20, 0, 400], [300, 400, 0], [0, 20, 300]], index=list("abc"), columns=list("cab"))
    kept = lockstep.spanner(matrix, 3, "weight")
    assert kept.equals(matrix.replace(400, 0))
    assert lockstep.verify(matrix, kept)
    bare = pd.DataFrame(matrix[list("abc")].to_numpy())
    with pytest.raises(lockstep.InputError, match="format='matrix'"):
        lockstep.spanner(bare)
    assert lockstep.spanner(bare, format="matrix").equals(bare.replace(400, 0))


def test_a_frame_may_be_points() -> None:
    points = pd.DataFrame({"people": [9, 7, 8], "lat": [0, 2, 1], "lon": [0.0] * 3}, index=["p", "q", "r"])
    kept = lockstep.spanner(points, 1.5)
    assert pairs_of(kept.values) == {frozenset("pr"), frozenset("qr")}
    assert list(kept["length"]) == pytest.approx([111.19508] * 2)
    assert lockstep.verify(points, kept, 1.5)
    assert pairs_of(lockstep.spanner(points.reset_index(drop=True), 1.5).values) == {frozenset([0, 2]),
                                                                                     frozenset([1, 2])}


def test_a_frame_of_vertices_may_stand_beside_one_of_edges() -> None:
    links = pd.DataFrame([(7, 8), (8, 9), (7, 9)], index=list("xyz"))
    sites = pd.DataFrame({"x": [0, 2, 1], "y": [0, 0, 0]}, index=pd.Index([7, 8, 9], name="site"))
    assert list(lockstep.spanner(links, 1.5, vertex_table=sites, lengths_from="euclidean").index) == ["y", "z"]


def test_a_file_is_read_with_the_commands_settings(tmp_path: Path) -> None:
    path = tmp_path / "roads.csv"
    path.write_text("Stadt;Ziel;Weg;Spur\nKöln;2;400;1\n2;3;300,5;2\nKöln;3;20;2\n", encoding="cp1252")
    with pytest.raises(lockstep.InputError, match="encoding='windows-1252'"):
        lockstep.spanner(path)
    reading = dict(encoding="windows-1252", source_key="Stadt", target_key="Ziel", weight="Weg")
    kept = lockstep.spanner(path, **reading)
    assert kept == [("2", "3", {"Spur": 2, "Weg": 300.5}), ("3", "Köln", {"Spur": 2, "Weg": 20})]
    assert lockstep.verify(str(path), kept, **reading)
    assert lockstep.verify(path, nx.Graph([(2, 3), (3, "Köln")]), **reading)
    assert not lockstep.verify(path, nx.Graph([(2, 3), (2, "Köln")]), **reading)


def test_two_files_are_matched_by_their_labels(tmp_path: Path) -> None:
    nx.write_gml(nx.path_graph("abc"), tmp_path / "graph.gml")
    nx.write_gml(nx.path_graph("bac"), tmp_path / "other.gml")
    assert lockstep.verify(tmp_path / "graph.gml", tmp_path / "graph.gml")
    assert "lacks" in lockstep.verify(tmp_path / "graph.gml", tmp_path / "other.gml").reason


def test_weights_that_are_asked_for_are_used() -> None:
    graph, multigraph = roads(), roads(kind=nx.MultiGraph)
    assert pairs_of(lockstep.spanner(graph, 3, nx.get_edge_attributes(graph, "km")).edges) == NEEDED
    assert pairs_of(lockstep.spanner(multigraph, 3, nx.get_edge_attributes(multigraph, "km")).edges) == NEEDED
    for view in (graph.edges, multigraph.edges, graph.edges(data=True)):
        assert pairs_of(lockstep.spanner(view, 3, "km")) == NEEDED
    assert pairs_of(lockstep.spanner(ROADS, 3, lambda u, v, data: data["weight"])) == NEEDED
    assert len(lockstep.spanner(nx.DiGraph([(0, 1), (1, 2), (2, 0)]).edges)) == 3


@pytest.mark.parametrize("graph, words", [
    (roads(), "has no 'weight'"),
    (roads(kind=nx.MultiGraph).edges, "has no 'weight'"),
    (pd.DataFrame(ROADS, columns=["from", "to", "km"]), "no column 'weight'"),
    ([("p", None, 1)], "lacks an end"),
    ([("p", "q", 1), ("q", "p", 2)], "directed=True"),
    (np.array([[0, 3, 4], [3, 0, 5], [4, 5, 0]]), "adjacency matrix"),
])
def test_or_else_they_are_refused(graph: Any, words: str) -> None:
    with pytest.raises(lockstep.InputError, match=words):
        lockstep.spanner(graph, 3, "weight")


def test_the_padding_of_a_block_matrix_is_no_edge() -> None:
    dense = np.array([[0, 5, 9, 0], [5, 0, 4, 0], [9, 4, 0, 7], [0, 0, 7, 0]])
    kept = lockstep.spanner(scipy.sparse.bsr_matrix(dense, blocksize=(2, 2)), 1, "weight")
    assert (kept.format, kept.nnz) == ("bsr", 6)
    assert (kept.toarray() == np.where(dense == 9, 0, dense)).all()


def test_networkx_reads_our_json_with_its_defaults(tmp_path: Path, command: Any) -> None:
    nx.write_weighted_edgelist(roads("weight"), tmp_path / "roads.txt")
    assert command("generate --graph roads.txt --out roads.json").returncode == 0
    graph = nx.node_link_graph(json.loads((tmp_path / "roads.json").read_text()))
    assert nx.utils.edges_equal(graph.edges(data="weight"), ROADS)


CASES = Path(os.environ.get("LOCKSTEP_TEST_DATA", Path(__file__).parents[3] / "shared")) / "cases"


@pytest.mark.parametrize("script", sorted(CASES.glob("*.py")), ids=lambda path: getattr(path, "stem", None))
def test_each_script_among_the_shared_cases_passes(script: Path, tmp_path: Path) -> None:
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True,
                   env=os.environ | {"LOCKSTEP": os.environ["LOCKSTEP_BINARY"]})


def test_keep_neither_loses_its_own_lengths_nor_takes_one_row_for_unlike_links():
    links = pd.DataFrame({"source": list("aab"), "target": list("bbc"), "length": [10, 11, 5]})
    row = links.iloc[[1]]
    with pytest.raises(lockstep.InputError, match="the length 900"):
        lockstep.spanner(links, 1.5, keep=row.assign(length=900))
    with pytest.raises(lockstep.InputError, match="several links join .* that link's length"):
        lockstep.spanner(links, 1.5, keep=row[["source", "target"]])
    assert list(lockstep.spanner(links, 1.5, keep=row)["length"]) == [11, 5]
    priced = pd.DataFrame({"source": ["b"], "target": ["c"], "price": [70]})
    assert list(lockstep.spanner(links, 1.5, keep=priced)["length"]) == [10, 5]


def command_figures(tmp_path, *arguments):
    subprocess.run([os.environ["LOCKSTEP_BINARY"], "run", "--out", tmp_path / "run", "--force", *arguments],
                   check=True, capture_output=True)
    return json.loads((tmp_path / "run" / "summary.json").read_text())["spanner"]


def test_an_existing_link_between_points_has_its_own_route(tmp_path):
    points = pd.DataFrame({"name": list("abc"), "x": [0, 300, 300], "y": [0, 0, 400]})
    winding = pd.DataFrame({"source": ["b"], "target": ["a"], "length": [900]})
    points.to_csv(tmp_path / "points.csv", index=False)
    winding.to_csv(tmp_path / "keep.csv", index=False)
    wanted = command_figures(tmp_path, "--graph", tmp_path / "points.csv", "--stretch", "1.2",
                             "--set", f"keep={tmp_path / 'keep.csv'}")
    assert (wanted["edges"], wanted["cost"]) == (4, 1200)
    for graph in (points, tmp_path / "points.csv"):
        for keep in (winding, tmp_path / "keep.csv", [("b", "a", 900)]):
            found = lockstep.find_spanner(graph, 1.2, keep=keep)
            assert (found.edges, found.cost, found.objective) == (4, 1200, 3)
            stored = lockstep.run(graph, stretch=1.2, keep=keep, out=tmp_path / "run", force=True)
            assert stored.summary["spanner"] == wanted
    assert sorted(lockstep.spanner(points, 1.2, keep=winding)["length"]) == [300, 400, 500, 900]
    with pytest.raises(lockstep.InputError, match=r"\('a', 'b'\) has the length 9, but the straight line is 300"):
        lockstep.spanner(points, 1.2, keep=winding.assign(length=9))


def test_a_row_to_keep_stands_for_one_of_parallel_links():
    graph = nx.MultiGraph()
    graph.add_edges_from([("a", "b", {"km": 10, "price": 7}), ("a", "b", {"km": 10, "price": 3})])

    def cost_with(keep):
        return lockstep.find_spanner(graph, 1, "km", cost="price", faults=1, fault_kind="edge", keep=keep).cost

    assert cost_with([("b", "a", {"price": 7})]) == 3
    assert cost_with([("b", "a", 1)]) == 7
    assert cost_with([("a", "b"), ("a", "b")]) == 0
    with pytest.raises(lockstep.InputError, match="that link's cost .* or give keep as an attribute"):
        cost_with([("a", "b")])
    with pytest.raises(lockstep.InputError, match="the length 12"):
        cost_with([("a", "b", {"km": 12})])


def test_a_function_for_the_weights_is_not_called_on_bare_rows():
    def km(_source, _target, data):
        return data["km"]

    assert pairs_of(lockstep.spanner(roads(), 3, km, keep=[("a", "b")]).edges) == pairs_of(["ab", "ac"])
    assert lockstep.verify(roads(), [("a", "c"), ("b", "c")], 3, km)


def test_many_points_need_no_list_of_their_pairs(tmp_path):
    places = np.random.default_rng(1).integers(0, 10**6, (2001, 2))
    points = pd.DataFrame({"name": [f"p{row}" for row in range(len(places))], "x": places[:, 0], "y": places[:, 1]})
    found = lockstep.spanner(points, 3, algorithm="greedy", keep=[("p7", "p3")])
    points.to_csv(tmp_path / "points.csv", index=False)
    (tmp_path / "keep.csv").write_text("source,target\np7,p3\n")
    wanted = command_figures(tmp_path, "--graph", tmp_path / "points.csv", "--algorithm", "greedy",
                             "--set", f"keep={tmp_path / 'keep.csv'}")
    assert len(found) == wanted["edges"]
    assert math.isclose(math.fsum(found["length"]), wanted["weight"], rel_tol=1e-15)
    assert frozenset(["p3", "p7"]) in pairs_of(found.values.tolist())
    assert lockstep.verify(points, found, 3)
    witness = lockstep.verify(points, found[(found["source"] != "p5") & (found["target"] != "p5")], 3).witness
    assert "p5" in witness.edge


def test_a_run_reads_a_data_frame_and_rows_as_spanner_does(tmp_path):
    frame = pd.DataFrame(ROADS, columns=["from", "to", "km"])
    assert lockstep.run(frame, "greedy", out=tmp_path / "frame").summary["spanner"]["weight"] == 320
    with pytest.raises(lockstep.InputError, match="the way back"):
        lockstep.run([*ROADS, ("c", "a", 90)], weight="weight", out=tmp_path / "rows")
