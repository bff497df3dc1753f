import pickle
import shutil
import xml.etree.ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pytest

import lockstep

matplotlib.use("agg")


def count_neighbours(node):
    node.broadcast(1)
    return len((yield))


def test_a_graph_may_be_a_function_of_the_settings():
    def random_graph(n, seed, p=0.5):
        return nx.gnp_random_graph(n, p, seed=seed)

    swept = lockstep.sweep(random_graph, count_neighbours, n=np.array([6, 12]), p=[0.3, 0.9], seeds=2, out="s")
    assert len(swept.results["run"]) == 8
    for row in swept.results.rows():
        assert row["messages"] == 2 * random_graph(row["n"], row["seed"], row["p"]).number_of_edges()
    assert lockstep.sweep(random_graph, count_neighbours, n=[6, 12], p=0.3, seeds=2, out="s").reused == 4
    assert lockstep.sweep(lambda seed: nx.path_graph(seed + 1), "bfs").results["vertices"] == [2]
    with pytest.raises(lockstep.InputError, match="pass n= to sweep"):
        lockstep.sweep(random_graph, "bfs", size=[6, 12])


def test_a_row_replays_with_the_graphs_own_names():
    swept = lockstep.sweep(lambda k: nx.grid_2d_graph(k, k), count_neighbours, k=[2, 3], out="s")
    shutil.rmtree("s-graphs")
    again = pickle.loads(pickle.dumps(swept)).replay(2, vertex=(1, 1), out="kept")
    assert again.matches and set(again.history["neighbour"]) == {(0, 1), (1, 0), (1, 2), (2, 1)}
    assert again.run.digest == swept.results["digest"][1]
    assert lockstep.replay("s", count_neighbours, row=1).run is None
    with pytest.raises(lockstep.InputError, match="row=N"):
        lockstep.replay(swept)


def test_plot_draws_every_curve_of_the_page():
    swept = lockstep.sweep("rgg:n=60,degree=10", ["ft2-distributed", "greedy"], stretch=2, radius=[1, 2, 4, 8],
                           iterations=3, averaging="tight", y="spanner_edges beside edges")
    assert {"rounds", "spanner_edges", "spanner_edges / edges against rounds"} <= set(swept.charts)
    for chart in swept.analysis["charts"]:
        labels = [curve["label"] for curve in chart["curves"]]
        assert swept.plot(chart["name"]).get_legend_handles_labels()[1] == labels
        saved = xml.etree.ElementTree.parse(swept.directory / chart["file"])
        assert set(labels) <= {text.text for text in saved.findall("{*}text")}
    assert "in theory" in swept.plot().get_legend_handles_labels()[1]
    assert "edges" in swept.plot("spanner_edges").get_legend_handles_labels()[1]
    points = swept.plot("spanner_edges / edges against rounds").lines[0]
    assert list(points.get_xdata()) == swept.results["rounds"][:4]
    assert list(swept.plot("awake_max").lines[0].get_ydata()) == swept.results["awake_max"][:4]
    assert set(swept.differences["of"]) == {"greedy"}


@lockstep.program(checker="independent set")
def joins_always(node):
    return True


def fails_on_five(node):
    yield
    assert node.n != 5


@pytest.mark.parametrize("program, words, statuses", [
    (fails_on_five, r"1 run\(s\) failed; the first is row 2", ["ok", "failed"]),
    (joins_always, r"2 run\(s\) gave an invalid output", ["invalid", "invalid"])])
def test_runs_that_went_wrong_raise_unless_they_are_allowed(program, words, statuses):
    with pytest.raises(lockstep.SweepError, match=words) as raised:
        lockstep.sweep("path:n={n}", program, n=[4, 5])
    assert raised.value.sweep.results["status"] == statuses
    with pytest.warns(UserWarning, match=words):
        assert lockstep.sweep("path:n={n}", program, n=[4, 5], allow_failures=True).results["status"] == statuses


def test_a_search_says_that_runs_failed():
    with pytest.raises(lockstep.SweepError) as raised:
        lockstep.sweep("path:n={n}", fails_on_five, least="n", n="5..9")
    assert "some runs failed" in raised.value.sweep.thresholds["remark"][0]
