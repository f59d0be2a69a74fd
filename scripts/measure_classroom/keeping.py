"""Does kill -9 lose anything that a visitor was shown as finished or saved?"""

import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from random import Random
from threading import Timer
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Error, Page

from irp.keeping.content import Kind
from irp.keeping.database import Database
from irp.keeping.shelf import Shelf
from irp.ui.state.visitor import COOKIE
from scripts.measure_classroom.lab import Lab
from tests.browser.support import button, server_process

KILLS = 20


class Worker:
    """A visitor who keeps one tab open through all the kills, and notes what it shows."""

    link = ""

    def __init__(self, page: Page) -> None:
        self.page, self.shown = page, set()

    def look(self, text: str) -> None:
        raise NotImplementedError

    def act(self, text: str) -> None:
        raise NotImplementedError

    def stored(self, shelf: Shelf) -> set[Any]:
        raise NotImplementedError

    def press(self, *labels: str) -> None:
        for label in labels:
            if (found := button(self.page, label)).count() and found.is_enabled():
                found.click()

    def step_up(self, label: str) -> None:
        self.page.get_by_label(label, exact=True).press("ArrowUp")


class Runner(Worker):
    link = "/?sample=village-bakery&generations=30&pace=full-speed"

    def look(self, text: str) -> None:
        if (seed := re.search(r"Finished.*seed (\d+)", text)) and "This run" not in text:
            self.shown |= {("run", int(seed[1])), *([("pin", int(seed[1]))] * ("Pinned" in text))}

    def act(self, text: str) -> None:
        if "Finished" in text and "Pinned" not in text:
            self.press("Pin")
        elif "This run" not in text:
            self.step_up("Seed")
            self.press("Run")

    def stored(self, shelf: Shelf) -> set[Any]:
        runs = [(item, run.result) for item, run in _contents(shelf, Kind.RUN) if run.result.generations == 30]
        return {(what, run.parameters.seed) for item, run in runs for what in ("run", "pin")[: 1 + bool(item.pinned)]}


class Editor(Worker):
    link = "/instances?view=Edit&sample=village-bakery"

    def look(self, text: str) -> None:
        if capacity := re.search(r"\(edited\).*\n.*capacity ([\d,]+)", text):
            self.shown.add(int(capacity[1].replace(",", "")))

    def act(self, text: str) -> None:
        self.step_up("Vehicle capacity")

    def stored(self, shelf: Shelf) -> set[Any]:
        return {step for _, kept in _contents(shelf, Kind.INSTANCE) for step in range(int(kept.instance.capacity) + 1)}


class Dispatcher(Worker):
    link = "/simulate?view=You+dispatch&sample=village-bakery&days=365"

    def look(self, text: str) -> None:
        self.shown |= set(map(int, re.findall(r"The score after (\d+) day", text)))

    def act(self, text: str) -> None:
        self.page.locator(".dispatch .send").click()

    def stored(self, shelf: Shelf) -> set[Any]:
        return {day for _, kept in _contents(shelf, Kind.GAME) for day in range(len(kept.game.days) + 1)}


class Sweeper(Worker):
    link = "/compare?sample=market-towns&vary=pc:0,0.2,0.4,0.6,0.8,1&runs=100&algorithm=ga&generations=200&run=1"

    def look(self, text: str) -> None:
        self.shown |= set(map(int, re.findall(r"(\d+) of 600 runs finished", text)))

    def act(self, text: str) -> None:
        self.press("Finish it")

    def stored(self, shelf: Shelf) -> set[Any]:
        return {count for _, kept in _contents(shelf, Kind.SWEEP) for count in range(len(kept.records) + 1)}


def _contents(shelf: Shelf, kind: Kind) -> Iterator[Any]:
    return ((item, shelf.read(item.id)) for item in shelf.items(kind))


def kills(lab: Lab) -> None:
    rng, port, lost = Random(1), lab.options.port, set()
    workers = [kind(lab.browser.new_context().new_page()) for kind in (Runner, Editor, Dispatcher, Sweeper)]
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(KILLS):
            with server_process(Path(folder, "log.txt"), port, IRP_CORES="2") as (address, process):
                _resume(workers, address)
                port = urlsplit(address).port
                Timer(rng.uniform(1, 12), process.kill).start()
                while process.poll() is None:
                    _round(workers)
                time.sleep(0.5)  # for what the server had sent
                _round(workers, act=False)
            with closing(Database(Path(folder, "data"))) as database:  # which also checks that it is sound
                for worker in workers:
                    key = next(each["value"] for each in worker.page.context.cookies() if each["name"] == COOKIE)
                    lost |= {(worker.link, each) for each in worker.shown - worker.stored(Shelf(database, key))}
    runner, *others = (worker.shown for worker in workers)
    edits, days, rows = len(others[0]), *(max(shown, default=0) for shown in others[1:])
    shown = f"{len(runner)} runs and pins, {edits} edits, {days} days of a game, {rows} runs of a sweep"
    lab.report(f"Shown over {KILLS} kills", shown, all(worker.shown for worker in workers))
    lab.report("Of those, lost", str(sorted(lost, key=str) or "none"), not lost)
    for worker in workers:
        worker.page.context.close()


def _resume(workers: list[Worker], address: str) -> None:
    for worker in workers:
        worker.page.set_default_timeout(120_000)
        if worker.page.url == "about:blank":
            with worker.page.expect_response("**/lab/feed?*"):  # only a page that has loaded can notice a restart
                worker.page.goto(address + worker.link)
        else:
            worker.page.get_by_text("The server was restarted").wait_for()
            button(worker.page, "Dismiss").click()
            worker.page.get_by_text("The server was restarted").wait_for(state="hidden")
        worker.page.set_default_timeout(1000)


def _round(workers: list[Worker], act: bool = True) -> None:
    for worker in workers:
        with suppress(Error):  # a control that is being drawn again, or a server that has just gone
            worker.look(text := worker.page.get_by_test_id("stMain").inner_text())
            if act:
                worker.act(text)
