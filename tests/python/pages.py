"""Opens reports in a real browser, and uses them with its pointer and keyboard. Neither browser can resolve a name."""

import contextlib
import json
import os
import shutil
import socket
import subprocess
import time
import xml.etree.ElementTree
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service


def wait_for(find, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return found


class Chromium:
    def __init__(self, folder):
        self.downloads = folder
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
        for flag in [*flags.split(), "disable-component-update", "host-resolver-rules=MAP * ~NOTFOUND",
                     *["no-sandbox"] * (os.geteuid() == 0)]:
            options.add_argument(f"--{flag}")
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", dict(behavior="allow", downloadPath=str(folder)))
        self.close = self.driver.quit
        self.script = self.driver.execute_script

    def open(self, address, width, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                    dict(width=width, height=height, deviceScaleFactor=1, mobile=width < 500))
        self.driver.get(address)

    def act(self, sources):
        self.driver.execute("actions", {"actions": sources})

    def set_theme(self, theme):
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia",
                                    {"features": [dict(name="prefers-color-scheme", value=theme)]})

    def errors(self):
        """The page's policy turns any attempt at a request into one."""
        return [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]


class Firefox:
    """Debian has no geckodriver, so this speaks Firefox's own protocol, Marionette, which has the same commands."""

    def __init__(self, folder):
        self.downloads = folder
        profile = folder / "profile"
        profile.mkdir()
        preferences = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0,
                       "network.captive-portal-service.enabled": False, "network.connectivity-service.enabled": False,
                       "browser.download.folderList": 2, "browser.download.dir": str(folder),
                       "browser.download.alwaysOpenPanel": False,
                       "browser.download.viewableInternally.enabledTypes": ""}
        (profile / "user.js").write_text("".join(f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
                                                 for name, value in preferences.items()))
        with contextlib.ExitStack() as stack:
            process = stack.enter_context(subprocess.Popen(
                [shutil.which("firefox-esr") or "firefox", "--headless", "--marionette", "--profile", profile],
                env=os.environ | {"HOME": str(profile)}, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
            stack.callback(process.terminate)
            port_file = profile / "MarionetteActivePort"
            port = int(wait_for(lambda: port_file.exists() and port_file.read_text()))
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", port), timeout=120))
            self.stream = stack.enter_context(connection.makefile("rwb"))
            self.receive()
            self.call("NewSession")
            self.close = stack.pop_all().close

    def receive(self):
        length = b""
        while (letter := self.stream.read(1)).isdigit():
            length += letter
        return json.loads(self.stream.read(int(length)))

    def call(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%b" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.receive()
        assert error is None, error
        return result

    def open(self, address, width, height):
        self.call("SetWindowRect", width=width, height=height)
        self.call("Navigate", url=address)

    def script(self, source, *arguments):
        return self.call("ExecuteScript", script=source, args=arguments)["value"]

    def act(self, sources):
        self.call("PerformActions", actions=sources)


def moved_to(place):
    return dict(type="pointerMove", x=round(place[0]), y=round(place[1]), duration=0)


def stroke(name, kind, places):
    """A mouse or a finger that goes down at the first place and up at the last."""
    actions = [moved_to(places[0]), dict(type="pointerDown", button=0), *map(moved_to, places[1:]),
               dict(type="pointerUp", button=0)]
    return dict(type="pointer", id=name, parameters=dict(pointerType=kind), actions=actions)


class Page:
    """A narrow one is touched, and a wide one has a mouse."""

    def __init__(self, browser, record, width=1280):
        self.browser = browser
        self.pointer = "touch" if width < 500 else "mouse"
        browser.open(Path(getattr(record, "directory", record), "report.html").resolve().as_uri(), width,
                     700 if width < 500 else 850)
        assert self.js("document.body.dataset.rendered") == "yes"

    def js(self, expression, *arguments):
        return self.browser.script(f"const player = window.player, Chart = window.Chart; return {expression}",
                                   *arguments)

    def text(self, selector="body"):
        return " ".join(self.js("document.querySelector(arguments[0]).innerText", selector).split())

    def texts(self, selector):
        return self.js("[...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector)

    def box_of(self, selector):
        return self.js("document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector)

    def click_at(self, place):
        self.browser.act([stroke(self.pointer, self.pointer, [place])])

    def click_on(self, element, *arguments):
        self.click_at(self.js(f"""((element) => {{
            element.scrollIntoView({{ block: "nearest", inline: "nearest" }});
            const box = element.getClientRects()[0];
            return [box.x + box.width / 2, box.y + box.height / 2]; }})({element})""", *arguments))

    def press(self, label, within="body"):
        self.click_on("""[...document.querySelector(arguments[1]).querySelectorAll("button, label")]
                         .find((each) => [each.textContent.trim(), each.title].includes(arguments[0]))""",
                      label, within)

    def type(self, keys, into=None):
        if into:
            self.js("document.querySelector(arguments[0]).focus()", into)
        self.browser.act([dict(type="key", id="keys", actions=[
            dict(type=motion, value=key) for key in keys for motion in ("keyDown", "keyUp")])])

    def place_of(self, *vertices):
        """In the window; of several, their middle."""
        canvas = self.box_of(".drawing")
        places = self.js("arguments[0].map((name) => player.drawing.places[player.film.names.indexOf(name)])",
                         list(map(str, vertices)))
        return [canvas[side] + sum(place[axis] for place in places) / len(places) for axis, side in enumerate("xy")]

    def click(self, *vertices):
        self.js("player.drawing.canvas.scrollIntoView({ block: 'nearest' })")
        self.click_at(self.place_of(*vertices))

    def scroll(self, place, distance):
        x, y = map(round, place)
        self.browser.act([dict(type="wheel", id="wheel",
                               actions=[dict(type="scroll", x=x, y=y, deltaX=0, deltaY=distance)])])

    def drag(self, *paths):
        """With two paths, two fingers."""
        self.browser.act([stroke(self.pointer + "2" * number, self.pointer, path) for number, path in enumerate(paths)])

    def colour_of(self, *vertices):
        """As painted at the vertex, or between two."""
        (x, y), canvas = self.place_of(*vertices), self.box_of(".drawing")
        return tuple(self.js("[...player.drawing.canvas.getContext('2d').getImageData(...arguments, 1, 1).data]",
                             int(x - canvas["x"]), int(y - canvas["y"])))

    def labels(self):
        return set(self.js("player.scene.labels.map((label) => label.text)"))

    def chart(self, title, expression):
        return self.js(f"""((chart) => {expression})(Chart.getChart([...document.querySelectorAll("h2")]
                           .find((h) => h.textContent === arguments[0]).parentNode.querySelector("canvas")))""", title)

    def save(self, name):
        """Clicks the link, has rsvg-convert draw the file, and returns its root element."""
        file = self.browser.downloads / name
        file.unlink(missing_ok=True)
        self.click_on("[...document.links].find((link) => link.download === arguments[0])", name)
        wait_for(lambda: file.exists() and file.read_bytes().endswith(b"</svg>"))
        converted = subprocess.run(["rsvg-convert", file], capture_output=True, check=True)
        assert converted.stdout.startswith(b"\x89PNG") and len(converted.stdout) > 3000 and not converted.stderr
        return xml.etree.ElementTree.parse(file).getroot()


def texts_in(svg):
    return [text.text for text in svg.iterfind(".//{*}text")]
