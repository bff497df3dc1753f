"""Reports in a real browser, at a desktop's width and a phone's."""

import itertools
import shutil
from pathlib import Path

import networkx as nx
import pytest
from pages import Chromium, Firefox, Page, texts_in, wait_for
from selenium.webdriver import Keys

import lockstep

ROOT = Path(__file__).resolve().parents[2]
PHONE = 375
WHITE = (255, 255, 255, 255)
ALARM = (0xd1, 0x10, 0x2b, 255)


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    browser = Chromium(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def browser(chromium):
    chromium.set_theme("light")
    yield chromium
    assert chromium.errors() == []


@pytest.fixture(params=[Chromium, Firefox])
def any_browser(request, tmp_path):
    if request.param is Chromium:
        yield request.getfixturevalue("browser")
        return
    browser = Firefox(tmp_path)
    yield browser
    browser.close()


def placed(graph, places):
    for vertex, (x, y) in places.items():
        graph.add_node(vertex, x=x, y=y)
    return graph


def shown_on_edges(page):
    """By name, vertex and neighbour, as the drawing has them now."""
    names = page.js("player.film.names")
    rows = page.js("""player.film.shownAt(player.frame).edges.flatMap(({ name, values }, vertex) =>
                      [...values].map((entry) => [name, vertex, ...entry]))""")
    return {(name, names[vertex], names[other]): value for name, vertex, other, value in rows}


@pytest.mark.parametrize("width", [1280, PHONE])
def test_a_run_is_stepped_played_and_clicked(browser, width):
    page = Page(browser, lockstep.run(nx.path_graph("abcde"), "flood", crash_vertices={"d": 2}, ids="reversed"),
                width)
    assert len({page.colour_of(vertex) for vertex in "abc"} - {WHITE}) == 3
    assert page.texts(".long td") == ["2", "d"]
    page.press("Step")
    assert page.text(".caption") == "Round 1, main: 1 message."
    assert page.colour_of("a") != WHITE and page.colour_of("b") == page.colour_of("d") == WHITE
    page.press("Step")
    assert page.colour_of("b") != WHITE and page.js("player.messages.map((m) => [m.from, m.to])") == [[1, 2]]
    page.click("b")
    for shown in "Vertex b (ID 3)", "1 received 1 B from a (ID 4) news_from=a (ID 4)", "2 sent 1 B to c (ID 2)":
        assert shown in page.text(".history")
    assert 0 <= page.box_of(".history")["top"] < page.js("innerHeight") - 100
    page.press("Close")
    page.press("Play")
    wait_for(lambda: page.text(".caption") == "The result. Crashed: d in round 2.")
    assert page.js("player.playButton.textContent") == "Play" and page.colour_of("d") != WHITE


def test_a_matching_is_drawn_on_its_edges(browser):
    run = lockstep.run("grid:rows=8,cols=8", "maximal-matching")
    page = Page(browser, run, PHONE)
    assert page.labels() == set(map(str, range(64)))
    mates = dict(zip(run.vertices["vertex"], run.vertices["mate"]))
    for vertex in range(7):
        assert (page.colour_of(vertex, vertex + 1) == (0x1c, 0x27, 0x47, 255)) == (mates[vertex] == vertex + 1)
    assert "single" in page.text(".key")
    page.type(Keys.DOWN, into="select")
    for vertex in range(16):
        assert (page.colour_of(vertex) == WHITE) == (mates[vertex] is None)


def test_the_papers_algorithm_is_seen_at_work(browser):
    run = lockstep.run("rgg:n=60,degree=10", "ft2-distributed", faults=1, iterations=3, radius=4, p=0.05, alpha=100)
    page = Page(browser, run)
    assert page.texts(".timeline button") == ["neighbours", "iteration 1", "2", "3", "average", "round", "result"]
    solutions = []
    for iteration in 3, 2, 1:
        page.press(f"iteration {iteration}")
        solutions.append(shown_on_edges(page))
        assert "LP value 1" in page.text(".key") and f"iteration {iteration}" in page.text(".caption")
    assert page.texts(".phases button") == ["decompose", "gather", "scatter"]

    page.press("decompose")
    centres = {str(vertex): str(centre) for vertex, centre in zip(run.vertices["vertex"], run.vertices["cluster"])}
    assert page.js("player.scene.centres.map((centre) => player.film.names[centre])") == list(centres.values())
    assert "centre" in page.text(".key") and not shown_on_edges(page)
    assert all(centres[one] == centres[other] for _, one, other in solutions[-1])

    page.press("average")
    average = shown_on_edges(page)
    for (_, *ends), value in average.items():
        total = sum(solution.get(("LP value", *ends), 0) for solution in solutions)
        assert value == pytest.approx(min(1, 4 / 3 * total), abs=1e-3)
    assert sum(average.values()) / 2 == pytest.approx(run.summary["lp"]["value"], rel=1e-3)

    page.press("round")
    kept = {frozenset(ends) for (_, *ends), value in shown_on_edges(page).items() if value}
    assert kept == {frozenset(row.split(",")[:2]) for row in (run.directory / "spanner.csv").read_text().split()[1:]}


def test_the_quickstart_is_small_fits_a_phone_and_saves_its_pictures(browser):
    run = lockstep.run(config=ROOT / "configs/quickstart.toml")
    assert (run.directory / "report.html").stat().st_size < 1_500_000
    page = Page(browser, run, PHONE)
    assert page.text("h1") == "ft2-distributed on rgg:n=500,degree=14"
    assert page.js("document.documentElement.scrollWidth") <= PHONE
    assert page.box_of(".drawing")["bottom"] < min(page.js("innerHeight"), page.box_of(".cards")["top"])
    page.press(page.js("player.film.frames.at(-2).iteration"))
    assert "pass" in page.text(".caption") and not page.js("player.film.shownAt(player.frame).isIncomplete")
    assert sum(shown_on_edges(page).values()) == 2 * run.summary["spanner"]["edges"]
    assert {"kept", "centre"} <= set(texts_in(page.save("drawing.svg")))
    assert len(page.save("message_sizes.svg").findall("{*}rect")) > 2
    assert page.save("worst_stretch_found_as_vertices_fail.svg").findall("{*}polyline")


def test_a_python_program_shows_values_clusters_and_iterations(browser):
    def program(node):
        for step in 1, 2:
            node.show_iteration(step, "lap")
            node.show_centre(0 if step == 1 else None)
            for port in node.ports:
                node.show_edge(port, step * node.weight(port), name="load")
            node.broadcast([0.25] * 300)
            yield
        return lockstep.ByPort({port: node.weight(port) for port in node.ports})

    graph = placed(nx.Graph(), dict(a=(0, 0), b=(1, 0), c=(1, 1)))
    graph.add_weighted_edges_from([("a", "b", 1), ("b", "c", 4)])
    page = Page(browser, lockstep.run(graph, program, weight="weight", ports="random"))
    widths = {group.get("stroke-width") for group in page.save("drawing.svg").iterfind(".//{*}svg/{*}g")
              if group.get("stroke") == "#1c2747"}
    assert max(map(float, widths)) == pytest.approx(4 * min(map(float, widths)), rel=0.02)
    page.press("lap 1")
    assert shown_on_edges(page) == {("load", *ends): value for pair, value in [("ab", 1), ("bc", 4)]
                                    for ends in (pair, pair[::-1])}
    assert "1 cluster" in page.text(".key")
    page.press("lap 2")
    assert shown_on_edges(page)["load", "c", "b"] == 8 and "cluster" not in page.text(".key")
    page.click("a")
    assert "value=[0.25,0.25," in page.text(".history") and "load to b: 2" in page.text(".history")


def test_the_manuals_program_shows_its_flows(browser):
    exec((ROOT / "docs/reports.md").read_text().split("```python")[1].split("```")[0], {})
    page = Page(browser, "runs/spread")
    page.press("step 1")
    assert set(shown_on_edges(page).values()) == {0, 20} and "flow 20" in page.text(".key")


def diamond():
    """Only u - v is dropped. Without p its detour is over q, and without both there is none."""
    graph = placed(nx.Graph(), dict(u=(0, 0), v=(4, 0), p=(2, 1), q=(2, -2)))
    graph.add_weighted_edges_from([("u", "p", 1), ("p", "v", 1), ("u", "q", 2), ("q", "v", 3), ("u", "v", 4)])
    return graph


def test_failing_vertices_of_a_spanner_shows_the_worst_detour(browser):
    page = Page(browser, lockstep.run(diamond(), "auto", weight="weight", stretch=1.5, faults=1), PHONE)
    where = page.place_of("q")
    page.click("p")
    assert "from u to v: 5 in place of 4, which is 1.25 times" in page.text(".caption")
    page.click_at(where)
    assert "With p, q failed, the spanner has no path from u to v" in page.text(".caption")
    page.click_at(where)
    assert "With p failed" in page.text(".caption") and page.place_of("q") == where
    page.press("Close")
    page.press("Restore all")
    assert page.text(".caption") == "The result."


def test_a_click_fails_an_edge_where_edges_fail(browser):
    page = Page(browser, lockstep.run(diamond(), "auto", weight="weight", stretch=1.5, faults=1, fault_kind="edge",
                                      keep=[("u", "q")], seed=2 ** 53 + 1))
    assert page.texts(".key span") == ["dropped", "existing", "new"]
    assert len({page.colour_of(*ends) for ends in ("uq", "qv", "uv")}) == 3
    page.click("p", "v")
    assert "With p – v failed, the worst detour is from u to v: 5 in place of 4" in page.text(".caption")
    page.click("q")
    assert "With p – v failed" in page.text(".caption")
    page.press("u", within=".history")
    assert "With p – v, q – u failed, the spanner has no path" in page.text(".caption")
    assert "as edges fail" in page.text() and "seed 9007199254740993" in page.text()


def test_an_invalid_spanner_opens_on_its_witness_and_names_stay_text(browser, command):
    name = "</script><img src=x.png>"
    Path("g.csv").write_text(f"source,target\n{name},b\nb,c\nc,{name}\nd,e\n")
    # With no inflation nothing is bought.
    assert command("run --graph g.csv --directed --algorithm ft2-distributed --set alpha=0 --out a").returncode == 1
    page = Page(browser, "a")
    assert "INVALID" in page.text(".answer") and page.text(".caption").startswith("The witness: with failed")
    assert page.js("player.detour.pair.map((vertex) => player.film.names[vertex])") == [name, "b"]
    drawing = page.save("drawing.svg")
    assert name in texts_in(drawing)
    arrowheads = [path for path in drawing.iterfind("{*}svg//{*}path") if path.get("d").endswith("Z")]
    assert len(arrowheads) == 4


def constant(node):
    return 1
    yield


@pytest.mark.parametrize("checker, marked", [
    ("colouring", ["New York", "Troy"]), (lambda graph, outputs: [("Troy", "York")], ["Troy", "York"]),
    (lambda graph, outputs: "New York is wrong, unlike Troyes", ["New York"])])
def test_any_checkers_witness_is_marked(browser, checker, marked):
    graph = placed(nx.path_graph(["New York", "Troy", "York"]), {"New York": (0, 0), "Troy": (1, 0), "York": (2, 1)})
    page = Page(browser, lockstep.run(graph, lockstep.program(checker=checker)(constant)))
    assert page.js("player.witness.map((vertex) => player.film.names[vertex])") == marked
    assert page.text(".caption").startswith("The witness") and "witness" in page.text(".key")
    for ends in itertools.pairwise(["New York", "Troy", "York"]):
        assert (page.colour_of(*ends) == ALARM) == (list(ends) == marked)


def test_a_stalled_run_marks_those_that_wait(browser):
    def greet(node):
        node.broadcast(1)
        inbox = yield
        while len(inbox) < node.degree:
            node.sleep()
            yield
        return 1

    page = Page(browser, lockstep.run(nx.path_graph("abcde"), greet, crash_vertices={"b": 0}))
    assert "STALLED" in page.text(".answer") and "Crashed: b in round 0" in page.text(".caption")
    assert page.js("player.witness.map((vertex) => player.film.names[vertex])") == ["a", "c"]


def test_the_drawing_is_zoomed_searched_walked_and_saved(any_browser):
    towns = {f"Town {x}-{y}": (x, y) for x in range(24) for y in range(24)}
    graph = nx.relabel_nodes(placed(nx.path_graph(towns), towns), {"Town 3-4": "Zürich"})
    page = Page(any_browser, lockstep.run(graph, "greedy"))
    around = {"Zürich", "Town 3-5", "Town 4-4", "Town 2-4"}
    assert not around <= page.labels()
    before, beside = page.place_of("Zürich"), page.place_of("Town 4-4")
    for _ in range(3):
        page.scroll(before, -400)
    wait_for(lambda: around <= page.labels())
    assert page.place_of("Zürich") == pytest.approx(before, abs=8)
    assert page.place_of("Town 4-4")[0] - before[0] > 2 * (beside[0] - before[0])
    start = page.place_of("Zürich")
    page.drag([start, [start[0] + 20, start[1] - 30], [start[0] + 40, start[1] - 60]])
    assert page.place_of("Zürich") == pytest.approx([start[0] + 40, start[1] - 60], abs=2)
    assert page.text(".caption") == "The result."
    page.press("Fit")
    assert page.place_of("Zürich") == pytest.approx(before)

    page.type("zuri" + Keys.ENTER, into="[type=search]")
    assert page.text("output") == "1 found" and "Vertex Zürich" in page.text(".history") and around <= page.labels()
    page.type(Keys.UP + Keys.RIGHT + Keys.ENTER, into=".drawing")
    assert page.text(".caption").startswith("With Town 4-5 failed")
    assert {"Zürich", "failed", "in the spanner"} <= set(texts_in(page.save("drawing.svg")))


def test_two_fingers_zoom(browser):
    page = Page(browser, lockstep.run("grid:rows=9,cols=9", "bfs"), PHONE)
    x, y = page.place_of(40)
    page.drag(*([[x + side * reach, y] for reach in (20, 40, 60)] for side in (-1, 1)))
    assert page.js("player.drawing.view.k") == pytest.approx(3, rel=0.1)


def test_a_page_follows_the_systems_theme_and_saves_on_white(browser):
    page = Page(browser, lockstep.run(diamond(), "auto", weight="weight", stretch=1.5, faults=1))

    def colours():
        return (page.js("getComputedStyle(document.documentElement).backgroundColor"), page.colour_of("q", "v"),
                page.chart("Message sizes", "chart.options.scales.y.ticks.color"))

    light = colours()
    browser.set_theme("dark")
    wait_for(lambda: all(one != other for one, other in zip(light, colours())))
    assert page.save("drawing.svg").find("{*}rect").get("fill") == "#ffffff"


@pytest.mark.parametrize("record", ["format-1/ft2-distributed", "format-2/auto-points-keep",
                                    "format-2/maximal-matching", "format-2/luby-mis-stalled", "search-format-2"])
def test_an_old_record_gets_a_page(browser, command, record):
    shutil.copytree(ROOT / "tests/records" / record, "old")
    assert command("report old").returncode == 0
    page = Page(browser, "old")
    if "search" in record:
        assert "success rate against radius" in page.texts("h2")
        return
    page.press("Step")
    assert page.text(".caption").startswith("Round 1,")


def test_a_sweeps_plots_are_honest_and_hide_whole_series(browser):
    page = Page(browser, lockstep.sweep("path:n={n}", ["bfs", "flood"], n=[100, 200, 400, 800, 1600, 3200],
                                        y="share_reached"))
    assert page.text("h1") == "bfs, flood on path:n=…" and "A sweep of 12 runs" in page.text()
    points = page.chart("rounds", "chart.getDatasetMeta(0).data.map((p) => [p.x, p.y])")
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in zip(points, points[1:])]
    assert max(slopes) == pytest.approx(min(slopes), rel=0.02)
    assert len(set(page.chart("rounds", "chart.data.datasets.filter((s) => s.label).map((s) => s.pointRadius)"))) == 2
    assert page.chart("share reached", "[chart.scales.y.min, chart.scales.y.max < 2]") == [0, True]
    assert "3,200" in texts_in(page.save("rounds.svg"))

    def strokes():
        return {element.get("stroke") for element in page.save("rounds.svg").iter()}

    bfs, flood = page.chart("rounds", "chart.data.datasets.filter((s) => s.label).map((s) => s.borderColor)")
    assert page.chart("share reached", "chart.data.datasets[0].borderColor") == flood and {bfs, flood} <= strokes()
    page.click_at(page.chart("rounds", """((box, { left, top }) => [box.x + left + 5, box.y + top + 5])(
        chart.canvas.getBoundingClientRect(), chart.legend.legendHitBoxes[0])"""))
    wait_for(lambda: not page.chart("rounds", "chart.isDatasetVisible(0)"))
    assert set(page.chart("rounds", "chart.getSortedVisibleDatasetMetas().map((m) => m._dataset.borderColor)")) == {
        flood}
    assert {bfs, flood} & strokes() == {flood}


@pytest.mark.parametrize("sizes", [[40], [30, 60]])
def test_a_search_leads_with_its_thresholds(browser, sizes):
    sweep = lockstep.sweep("rgg:n={n},degree=9", "ft2-distributed", n=sizes, iterations=6, seeds=2, p=0.05,
                           averaging="tight", success="lp_value <= 1.5 * lp_optimum", least="radius", radius="1..16")
    page = Page(browser, sweep, PHONE)
    assert page.texts(".threshold b") == [f"radius = {radius}" for radius in sweep.thresholds["radius"]]
    assert page.box_of(".threshold")["bottom"] < 400 and page.js("document.documentElement.scrollWidth") <= PHONE
    drawn = page.chart("success rate against radius", """chart.data.datasets
                       .filter((s) => s.pointRadius && s.pointStyle)
                       .flatMap((s) => s.data.map(({ x, y }) => [x, y]))""")
    assert drawn == [[float(radius), rate] for radius, rate in zip(sweep.rates["radius"], sweep.rates["rate"])]
    assert page.js("Object.values(Chart.instances).every((chart) => chart.data.datasets[0].data.length > 1)")
    if len(sizes) == 1:
        assert "rounds, in theory" in page.texts("td")
    else:
        assert "in theory" in texts_in(page.save("rounds.svg"))


@pytest.mark.parametrize("yardstick, detour", [("lengths_from=great-circle", "4.543"), ("candidates=all", "6.805")])
def test_an_audit_shows_each_failure(browser, command, yardstick, detour):
    command(f"audit --graph {ROOT}/examples/Abilene.gml --set {yardstick} --faults 2 --out audit")
    page = Page(browser, "audit")
    assert page.text(".answer").startswith("The network has 15 cuts of up to 2 failures.")
    page.click_on("document.querySelectorAll('.long button')[1]")
    assert page.text(".caption").startswith("With Indianapolis (10) failed, the worst detour is from Chicago (1) to")
    assert f"which is {detour} times as long" in page.text(".caption") and detour in page.texts(".long td")
    page.click_on("document.querySelectorAll('.long button')[3]")
    assert "the network has no path from" in page.text(".caption")


def test_a_plan_shows_its_new_links_and_its_curve(browser):
    run = lockstep.run(ROOT / "examples/Abilene.gml", candidates="all", budget=3000, faults=1, minimise="cost")
    spanner, page = run.summary["spanner"], Page(browser, run)
    assert page.js("player.existing.size") == 14 and len(page.texts(".long button")) == spanner["added_edges"]
    points = page.chart("What each stretch costs", "chart.data.datasets[0].data.length")
    assert points == len(spanner["design"]["curve"])
    stretches = []
    for vertex in range(11):
        page.js("player.showFailures({ vertices: [arguments[0]] })", vertex)
        stretches.append(float(page.text(".caption").split("which is ")[1].split()[0]))
    assert max(stretches) == pytest.approx(spanner["stretch"], abs=2e-3)
