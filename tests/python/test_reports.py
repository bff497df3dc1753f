"""Reports in a real browser, at a desktop's width and a phone's."""

import os
import shutil
import urllib.parse
import xml.etree.ElementTree
from pathlib import Path

import networkx as nx
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

import lockstep

CONFIGS = Path(__file__).resolve().parents[2] / "configs"


class Page:
    def __init__(self, browser, record, width=1200):
        self.browser = browser
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                dict(width=width, height=1000, deviceScaleFactor=1, mobile=False))
        browser.get((record.directory / "report.html").as_uri())
        assert self.js("document.body.dataset.rendered") == "yes"

    def js(self, expression):
        return self.browser.execute_script(f"return {expression}")

    def text(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector).text

    def press(self, label):
        self.browser.find_element(By.XPATH, f"//button[text()='{label}']").click()

    def place_of(self, vertex):
        return self.js(f"player.drawing.places[DATA.drawing.names.indexOf('{vertex}')]")

    def colour_of(self, vertex):
        x, y = self.place_of(vertex)
        return tuple(self.js(f"[...player.drawing.pen.getImageData({x}, {y}, 1, 1).data]"))

    def click(self, vertex):
        self.js("player.drawing.canvas.scrollIntoView()")
        box = self.js("player.drawing.canvas.getBoundingClientRect()")
        zoom = box["width"] / self.js("player.drawing.canvas.width")
        x, y = self.place_of(vertex)
        actions = webdriver.ActionChains(self.browser)
        actions.w3c_actions.pointer_action.move_to_location(box["x"] + x * zoom, box["y"] + y * zoom).click()
        actions.perform()

    def saved_charts(self):
        links = self.browser.find_elements(By.LINK_TEXT, "Save as SVG")
        assert len(links) == len(self.browser.find_elements(By.CSS_SELECTOR, ".plot")) > 0
        return {link.get_attribute("download"): xml.etree.ElementTree.fromstring(
            urllib.parse.unquote(link.get_attribute("href").split(",", 1)[1])) for link in links}

    def chart(self, title, expression):
        return self.js(f"""((chart) => {expression})(Chart.getChart([...document.querySelectorAll("h2")]
                           .find((h) => h.textContent === "{title}").parentNode.querySelector("canvas")))""")


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    for flag in [*flags.split(), "disable-component-update", "host-resolver-rules=MAP * ~NOTFOUND",
                 *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
        yield browser


@pytest.fixture
def browser(chromium):
    yield chromium
    assert [entry for entry in chromium.get_log("browser") if entry["level"] == "SEVERE"] == []


WHITE = (255, 255, 255, 255)


@pytest.mark.parametrize("width", [1200, 375])
def test_a_run_is_stepped_played_and_clicked(browser, width):
    page = Page(browser, lockstep.run(nx.path_graph("abcde"), "flood", crash_vertices={"d": 2}, ids="reversed"),
                width)
    assert len({page.colour_of(vertex) for vertex in "abc"} - {WHITE}) == 3
    page.press("Step")
    assert page.text(".caption") == "Round 1, main: 1 message."
    assert page.colour_of("a") != WHITE and page.colour_of("b") == page.colour_of("d") == WHITE
    page.press("Step")
    assert page.colour_of("b") != WHITE and page.js("player.messages.map((m) => [m.from, m.to])") == [[1, 2]]
    page.click("b")
    for shown in "Vertex b (ID 3)", "1 received from a (ID 4) 1 news_from=a (ID 4)", "2 sent to c (ID 2)":
        assert shown in page.text(".history")
    page.press("Back")
    page.press("Play")
    WebDriverWait(browser, 30).until(lambda _: page.text(".caption") == "The result.")
    assert page.js("player.playButton.textContent") == "Play" and page.colour_of("d") != WHITE


def test_vertices_are_coloured_by_their_state_or_output(browser):
    run = lockstep.run("cycle:n=12", "maximal-matching")
    page = Page(browser, run)
    assert "matched" in page.text(".key")
    Select(browser.find_element(By.TAG_NAME, "select")).select_by_visible_text("mate")
    for vertex, mate in zip(run.vertices["vertex"], run.vertices["mate"]):
        assert (page.colour_of(vertex) == WHITE) == (mate is None)


def test_failing_vertices_of_a_spanner_shows_the_worst_detour(browser):
    # Only u - v is dropped. Without p its detour is over q, and without both there is none.
    graph = nx.Graph()
    graph.add_weighted_edges_from([("u", "p", 1), ("p", "v", 1), ("u", "q", 2), ("q", "v", 3), ("u", "v", 4)])
    page = Page(browser, lockstep.run(graph, "auto", weight="weight", stretch=1.5, faults=1))
    page.click("p")
    assert "from u to v: 5 in place of 4, which is 1.25 times" in page.text(".caption")
    page.click("q")
    assert "With p, q failed, the spanner has no path from u to v" in page.text(".caption")
    page.click("p")
    assert "no distance is longer" in page.text(".caption")
    page.press("Restore vertices")
    assert page.text(".caption").startswith("The result.")


def test_the_quickstart_is_small_fits_a_phone_and_saves_its_charts(browser):
    run = lockstep.run(config=CONFIGS / "quickstart.toml")
    assert (run.directory / "report.html").stat().st_size < 1_000_000
    page = Page(browser, run, 375)
    assert page.js("document.documentElement.scrollWidth") <= 375
    lines_in_cells = page.js("""[...document.querySelectorAll("td:not(.prose)")].map((cell) => {
        const text = document.createRange();
        text.selectNodeContents(cell);
        return text.getClientRects().length; })""")
    assert set(lines_in_cells) == {1}
    charts = page.saved_charts()
    assert len(charts["message_sizes.svg"].findall("{*}rect")) > 2
    assert charts["worst_stretch_found_as_vertices_fail.svg"].findall("{*}polyline")


def test_a_sweeps_plots_are_honest(browser):
    page = Page(browser, lockstep.sweep("path:n={n}", ["bfs", "flood"], n=[100, 200, 400, 800, 1600, 3200],
                                        y="share_reached"))
    assert page.text("h1") == "bfs, flood" and "on path:n=…" in page.text("h1 + p")
    points = page.chart("rounds", "chart.getDatasetMeta(0).data.map((p) => [p.x, p.y])")
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in zip(points, points[1:])]
    assert max(slopes) == pytest.approx(min(slopes), rel=0.02)
    assert len(set(page.chart("rounds", "chart.data.datasets.filter((s) => s.label).map((s) => s.pointRadius)"))) == 2
    assert page.chart("share reached", "[chart.scales.y.min, chart.scales.y.max < 2]") == [0, True]
    assert "3,200" in [text.text for text in page.saved_charts()["rounds.svg"].findall("{*}text")]
