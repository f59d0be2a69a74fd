"""How long the Solve page takes from a click on a dial until it has settled, also for a visitor with much work."""

import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

import irp
from irp.keeping.database import Database
from irp.keeping.inputs import KeptInstance
from irp.keeping.searches import KeptRun
from irp.keeping.shelf import Shelf
from irp.ui.presets import OPENING
from irp.ui.state.visitor import COOKIE, new_key
from scripts.measure_classroom.lab import Lab
from scripts.measure_classroom.visitor import open_solve
from tests.browser.support import button

CLICKS = 40
GOAL = 0.3  # seconds

# From the release of the mouse until the script has ended, the address has followed, and a frame has been painted.
_TIME_SETTLING = """() => { window.settling = new Promise(resolve => addEventListener("pointerup", async () => {
  const began = performance.now(), before = location.href, app = document.querySelector('[data-testid="stApp"]')
  const frame = () => new Promise(next => requestAnimationFrame(() => setTimeout(next)))
  while (location.href === before || app.dataset.testScriptState !== "notRunning") await frame()
  await frame()
  resolve((performance.now() - began) / 1000)
}, { once: true, capture: true })) }"""


def clicks(lab: Lab) -> None:
    with tempfile.TemporaryDirectory() as folder:
        key = _much_work(Path(folder))
        with lab.server(IRP_DATA=folder) as server:
            newcomer, veteran = server.unwatched_visitor(), server.unwatched_visitor()
            veteran.context.add_cookies([{"name": COOKIE, "value": key, "url": server.address}])
            times = click_times([newcomer, veteran])
    usual, loaded = map(median, times)
    lab.report_seconds("From a click on Pc to the settled page, median", usual, GOAL)
    figure = f"{loaded:.2f} s, {loaded / usual:.2f} times that (goal: at most 1.5)"
    lab.report("The same with 500 runs and 100 instances", figure, loaded <= 1.5 * usual)


def click_times(pages: list[Page]) -> list[list[float]]:
    """After a run. The pages take turns, so that the machine's moods meet them alike."""
    for page in pages:
        page.set_viewport_size({"width": 1440, "height": 900})
        button(open_solve(page, "sample=market-towns&pace=full-speed"), "Run").click()
        page.get_by_text("This run", exact=True).wait_for()
        page.get_by_text("Finished", exact=True).wait_for()
    rounds = [[_click(page, 0.2 + 0.6 * (turn % 2)) for page in pages] for turn in range(CLICKS)]
    return [list(times) for times in zip(*rounds, strict=True)]


def _click(page: Page, share: float) -> float:
    box = page.get_by_test_id("stSlider").filter(has_text="Crossover, Pc").bounding_box()
    page.wait_for_timeout(400)
    page.evaluate(_TIME_SETTLING)
    page.mouse.click(box["x"] + share * box["width"], box["y"] + 0.7 * box["height"])
    return page.evaluate("window.settling")


def _much_work(folder: Path) -> str:
    """One default run on the opening sample stands for all 500, under other seeds. Returns the visitor's key."""
    result, key = irp.solve(irp.load_sample("market-towns"), OPENING), new_key()
    with closing(Database(folder)) as database:
        shelf = Shelf(database, key)
        for seed in range(100):
            shelf.add(KeptInstance(irp.generate(customers=50, periods=6, seed=seed)))
        files = KeptRun(result).files()
        for seed in range(500):
            label = KeptRun(replace(result, parameters=result.parameters.replace(seed=seed + 2))).label
            shelf.add_files(KeptRun(result).kind, label, files)
        print(f"  (that visitor keeps {shelf.size / 2**20:.0f} MB)")
    return key
