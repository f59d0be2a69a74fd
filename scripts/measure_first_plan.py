"""How long a newcomer waits: from `irp app` with nothing compiled, to a better plan in Chromium. Run it when idle.

python -m scripts.measure_first_plan
"""

import re
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from tests.browser.support import button, launch_chromium, server_process, watched_page

STARTS = 3
GOAL = 15  # seconds to a better plan


def first_start(browser: Browser, folder: Path) -> dict[str, float]:
    """The seconds until each thing happened, for someone who presses Run as soon as it shows."""
    began, times = time.monotonic(), {}
    with (
        server_process(folder / "server.log", NUMBA_CACHE_DIR=str(folder / "cache")) as (address, _),
        watched_page(browser, address) as page,
    ):
        page.goto("/")
        button(page, "Run").click()
        times["Run pressed"] = time.monotonic() - began
        page.get_by_text(re.compile(r"(?!0\.0%)(?<![\d.])[\d.]+% below the first plan")).first.wait_for()
        times["a better plan"] = time.monotonic() - began
        page.get_by_text("Compiling the search").first.wait_for(state="hidden", timeout=600_000)
        times["compiled"] = time.monotonic() - began
    return times


def main() -> None:
    waits = []
    with sync_playwright() as driver:
        browser = launch_chromium(driver)
        for _ in range(STARTS):
            with tempfile.TemporaryDirectory() as folder:
                times = first_start(browser, Path(folder))
            print(", ".join(f"{what} after {seconds:.1f} s" for what, seconds in times.items()), flush=True)
            waits.append(times["a better plan"])
    print(f"The median wait for a better plan is {median(waits):.1f} s, and the goal is {GOAL} s.")


if __name__ == "__main__":
    main()
