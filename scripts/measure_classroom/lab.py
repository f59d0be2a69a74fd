"""What the checks share: a server, its visitors, and the report."""

import tempfile
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page

from tests.browser.support import server_process, watched_page


@dataclass
class Server:
    address: str
    process: psutil.Process
    browser: Browser
    pages: ExitStack

    def visitor(self) -> Page:
        """A blank page with a session of its own. A console error or an exception on it fails the check."""
        return self.pages.enter_context(watched_page(self.browser, self.address))

    def unwatched_visitor(self) -> Page:
        """For a crowd, where watching every request would take the processor that is being measured."""
        context = self.pages.enter_context(self.browser.new_context(base_url=self.address))
        context.set_default_timeout(120_000)
        return context.new_page()

    def family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]


@dataclass
class Lab:
    browser: Browser
    options: Namespace
    missed: bool = False

    @contextmanager
    def server(self, **environment: str) -> Iterator[Server]:
        """With two cores on any machine, so that the queue is put to work."""
        with tempfile.TemporaryDirectory() as folder:
            started = server_process(Path(folder, "log.txt"), self.options.port, IRP_CORES="2", **environment)
            with started as (address, process), ExitStack() as pages:
                yield Server(address, psutil.Process(process.pid), self.browser, pages)

    def report(self, what: str, figure: str, met: bool | None = None) -> None:
        self.missed |= met is False
        print(f"  {'' if met is None else 'ok' if met else 'MISSED':6} {what}: {figure}", flush=True)

    def report_seconds(self, what: str, seconds: float, most: float) -> None:
        self.report(what, f"{seconds:.2f} s (goal: at most {most:g})", seconds <= most)


def seconds_until(condition: Callable[[], bool], most: float) -> float:
    """Infinite if it has not come true after `most` seconds."""
    began = time.monotonic()
    while not condition():
        if time.monotonic() - began > most:
            return float("inf")
        time.sleep(0.05)
    return time.monotonic() - began
