"""A load test: a class hands in to both kinds of challenge, on a server of the test's own. Run it on an idle machine.

    python -m scripts.measure_challenge [--entries 60] [--seed 1] [--tune-on vending-machines]

The board is in Chromium, and the students are the clients of phones.py. Each figure is printed with its goal. The exit
status is 1 if a goal was missed.
"""

import argparse
import json
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from irp.catalogue import sample
from irp.catalogue.references import best_plans
from irp.classroom.host import new_challenge
from irp.classroom.judge import ENTRIES_AT_ONCE
from irp.classroom.terms import Contest, Terms
from irp.keeping.challenges import KeptChallenge
from irp.keeping.database import Database
from irp.keeping.hosting import set_challenge
from irp.keeping.shelf import Shelf
from irp.model import Instance
from irp.search import compile_kernels
from irp.ui.parameter_controls import DIAL_LABELS
from irp.ui.state.visitor import COOKIE, new_key
from scripts.measure_classroom import Figure, report
from scripts.phones import Phone
from tests.browser.support import launch_chromium, server_process

HAND_IN_SECONDS = 10  # within which the whole class hands in
BOARD_SECONDS = 2
SCORING_SECONDS = 90
PLANNED = "road-salt"
EAGER_SHARE, EAGER_ENTRIES = 1 / 12, 3  # some students hand in several entries before anyone else

# When each name first stood on the board with a score.
_WATCH_BOARD = """() => {
  window.scoredAt = {}
  new MutationObserver(() => {
    for (const row of document.querySelectorAll('.leaderboard li:not(.none)'))
      scoredAt[row.dataset.name] ??= Date.now() / 1000
  }).observe(document.body, { childList: true, subtree: true })
}"""
_SCORES = "rows => Object.fromEntries(rows.map(row => [row.dataset.name, row.dataset.score]))"


class Classroom:
    """A data folder with one challenge."""

    def __init__(self, browser: Browser, folder: Path, instance: Instance, terms: Terms) -> None:
        self._browser, self._folder, self._key = browser, folder, new_key()
        with closing(Database(folder / "data")) as database:
            self._code = set_challenge(Shelf(database, self._key), new_challenge(instance, terms, time.time() + 3600))

    @contextmanager
    def served(self, names: Sequence[str]) -> Iterator[tuple[Page, dict[str, Phone]]]:
        """The projector, and the phones of these students, who have joined."""
        with server_process(self._folder / "log.txt", IRP_CORES="2") as (address, _), ExitStack() as stack:
            board = stack.enter_context(self._browser.new_page(base_url=address))
            board.set_default_timeout(600_000)
            board.context.add_cookies([{"name": COOKIE, "value": self._key, "url": address}])
            board.goto(f"/challenge?code={self._code}&view=Board&present=1")
            phones = {name: stack.enter_context(closing(Phone(address, self._code))) for name in names}
            for name, phone in phones.items():
                phone.press("Join", {"Your name": name})
            board.locator(".leaderboard li").nth(len(names) - 1).wait_for()
            board.evaluate(_WATCH_BOARD)
            yield board, phones

    def stored(self) -> KeptChallenge:
        with closing(Database(self._folder / "data")) as database:
            shelf = Shelf(database, self._key)
            return shelf.read(shelf.items()[0].id)


def plan_it(browser: Browser, folder: Path, count: int, rng: random.Random) -> Iterator[Figure]:
    """Everyone makes the best plan's visits, in an order of their own."""
    instance = sample(PLANNED).instance
    stops = best_plans()[instance.fingerprint].stops()
    edits = [{"do": "toggle", "period": period, "customer": stop.customer} for period, _, stop in stops]
    room = Classroom(browser, folder, instance, Terms())
    with room.served(_names(count)) as (board, phones):
        costs = {name: phone.edit(rng.sample(edits, len(edits)))["cost"] for name, phone in phones.items()}
        sent = _at_random_times([partial(phone.press, "Hand in") for phone in phones.values()], rng)
        _wait_for_scores(board)
        seen, scores = board.evaluate("scoredAt"), _scores(board)
    waits = [seen[name] - at for name, at in zip(phones, sent, strict=True)]
    kept, right = len(room.stored().challenge.winners), sum(scores[name] in costs[name] for name in phones)
    words = f"{count} plans in {max(sent) - min(sent):.1f} s: {kept} are stored, and {right} show their editor's cost"
    yield Figure(words, kept == right == count)
    words = f"On the board after {median(waits):.2f} s, and the slowest after {max(waits):.2f} (goal: {BOARD_SECONDS})"
    yield Figure(words, max(waits) <= BOARD_SECONDS)


def tune_it(browser: Browser, folder: Path, count: int, rng: random.Random, instance: Instance) -> Iterator[Figure]:
    """At the default budget. No two entries have the same settings."""
    eager = round(count * EAGER_SHARE)
    room = Classroom(browser, folder, instance, Terms(contest=Contest.TUNE, pause=0))
    with room.served(_names(count - eager * (EAGER_ENTRIES - 1))) as (board, phones):
        students, began = list(phones.values()), time.time()
        for phone in students[:eager] * EAGER_ENTRIES:
            phone.press("Hand in", _any_settings(rng))
        _at_random_times([partial(phone.press, "Hand in", _any_settings(rng)) for phone in students[eager:]], rng)
        _wait_for_scores(board)
        seconds, before = time.time() - began, _scores(board)
    kept = room.stored()
    scored = sum(entry.score is not None for entry in kept.challenge.entries)
    words = f"{scored} of {count} entries on {instance.name} were scored in {seconds:.1f} s (goal: {SCORING_SECONDS})"
    yield Figure(words, scored == count and seconds <= SCORING_SECONDS)
    yield Figure(f"{(jumps := _queue_jumps(kept))} further entries overtook somebody's first", not jumps)

    winner = kept.challenge.winners[0]
    with room.served(["Copy"]) as (board, phones):
        phones["Copy"].press("Hand in", {DIAL_LABELS[name]: value for name, value in winner.settings.items()})
        _wait_for_scores(board)
        after = _scores(board)
    same = sum(after[name] == score for name, score in before.items())
    yield Figure(f"After a restart, {same} of {len(before)} students have the same score", same == len(before))
    again = room.stored().challenge.entries[-1].score
    yield Figure(f"The winner's settings scored {winner.score} before it, and {again} after", again == winner.score)


def _queue_jumps(kept: KeptChallenge) -> int:
    """The judge takes a few entries at once, so a first entry may have to wait for those that were begun."""
    entries, scored_before, turn = kept.challenge.entries, [0], dict[int, int]()  # both by an entry's number
    for event in map(json.loads, kept.log.splitlines()):
        if "HandedIn" in event:
            scored_before.append(len(turn))
        elif "Scored" in event:
            turn[event["Scored"]["entry"]] = len(turn)
    firsts = {entry.student: entry.number for entry in reversed(entries)}.values()
    overtaking = [range(scored_before[first] + ENTRIES_AT_ONCE, turn[first] - ENTRIES_AT_ONCE + 1) for first in firsts]
    return sum(any(turn[number] in turns for turns in overtaking) for number in turn if number not in firsts)


def _names(count: int) -> list[str]:
    return [f"Student {number}" for number in range(1, count + 1)]


def _any_settings(rng: random.Random) -> dict[str, str | float]:
    settings = {name: round(rng.random(), 2) for name in ("pc", "pm", "pvns")} | {"population": rng.randint(10, 100)}
    return {DIAL_LABELS[name]: value for name, value in settings.items()}


def _at_random_times(clicks: Sequence[Callable[[], None]], rng: random.Random) -> list[float]:
    """Returns when each was made."""

    def click_after(click: Callable[[], None], seconds: float) -> float:
        time.sleep(seconds)
        at = time.time()
        click()
        return at

    with ThreadPoolExecutor(len(clicks)) as threads:
        return list(threads.map(click_after, clicks, [rng.uniform(0, HAND_IN_SECONDS) for _ in clicks]))


def _wait_for_scores(board: Page) -> None:
    board.wait_for_function("!document.querySelector('.leaderboard :is(.none, .waiting)')", polling=100)


def _scores(board: Page) -> dict[str, str]:
    return board.locator(".leaderboard li").evaluate_all(_SCORES)


def measure(entries: int, seed: int, tune_on: str) -> Iterator[Figure]:
    compile_kernels()  # fills the cache on disk, so that the server is not measured while it compiles
    with sync_playwright() as driver, launch_chromium(driver) as browser, tempfile.TemporaryDirectory() as folder:
        rng = random.Random(seed)
        yield from plan_it(browser, Path(folder, "plan"), entries, rng)
        yield from tune_it(browser, Path(folder, "tune"), entries, rng, sample(tune_on).instance)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--entries", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tune-on", default="vending-machines", metavar="SAMPLE")
    options = parser.parse_args()
    if options.entries < 1:
        parser.error("it takes at least one entry")
    return report(measure(**vars(options)))


if __name__ == "__main__":
    sys.exit(main())
