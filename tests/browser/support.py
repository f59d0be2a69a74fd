"""Starting the dashboard, and watching a page for faults."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]


def launch_chromium(driver):
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return driver.chromium.launch(executable_path=path, args=["--disable-gpu"])


@contextmanager
def serving(log, **environment):
    """The address of a fresh server."""
    with server_process(log, **environment) as (address, _):
        yield address


@contextmanager
def server_process(log, port=0, **environment):
    """`irp app`, by default on a free port. It must end cleanly on Ctrl-C, with no stack trace in its log.

    Its data folder lies beside the log, so a second server with that log finds the first one's work.
    """
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "irp", "app", f"--server.port={port}", "--server.headless=true"]
    environment = {"IRP_DATA": str(log.with_name("data"))} | environment
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=output, env=os.environ | environment)
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, "The server did not start."
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", process
        process.send_signal(signal.SIGINT)
        process.wait(30)
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text(), log.read_text()


def _listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def watched_page(browser, address, **options):
    """A page that fails its test on a console error, an exception, an alert or a request to another host."""
    context = browser.new_context(base_url=address, **{"viewport": {"width": 1440, "height": 900}, **options})
    context.set_default_timeout(90_000)
    page, faults = context.new_page(), []

    def on_console(message):
        if message.type == "error":
            faults.append(f"console: {message.text} {message.location.get('url', '')}")

    def on_request(request):
        if not request.url.startswith((address, "data:", "blob:")):
            faults.append(f"outside request: {request.url}")

    page.on("console", on_console)
    page.on("request", on_request)
    page.on("pageerror", lambda error: faults.append(f"script: {error}"))
    page.on("dialog", lambda dialog: (faults.append(f"alert: {dialog.message}"), dialog.dismiss()))
    try:
        yield page
        faults += page.locator('[data-testid="stException"], .st-key-fault').all_inner_texts()
    finally:
        context.close()
    assert not faults, faults


def button(page, name):
    """The visible button with exactly this label, whatever its icon."""
    return page.get_by_role("button").filter(has=page.get_by_text(name, exact=True)).filter(visible=True).first


def more_controls(page):
    """Switch them on, on the Solve page."""
    page.get_by_text("More controls", exact=True).click()
    page.get_by_role("spinbutton", name="Seed", exact=True).wait_for()


def open_expander(page, label):
    """Open it and wait until it has stopped sliding: a click on what is still moving may miss."""
    page.get_by_text(label, exact=True).click()
    expander = page.locator("details[open]").filter(has=page.get_by_text(label, exact=True)).element_handle()
    page.wait_for_function("expander => !expander.getAnimations().length", arg=expander)


def chart(page, key):
    """The drawn `live_chart` of this key."""
    drawn = page.locator(f".st-key-{key} .js-plotly-plot")
    drawn.locator(".main-svg").first.wait_for()
    return drawn


def click_at(page, key, x, y):
    """Click a live chart at these coordinates of its axes."""
    plot = chart(page, key)
    plot.scroll_into_view_if_needed()
    left, top = plot.evaluate(
        """(div, [x, y]) => {
          const box = div.getBoundingClientRect(), { xaxis, yaxis } = div._fullLayout
          return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)]
        }""",
        [x, y],
    )
    page.mouse.move(left, top)
    page.wait_for_timeout(150)  # Plotly finds the point under the pointer on a timer
    page.mouse.click(left, top)


def cell(page, name, period):
    """Of the grid of visits. `period` is its title."""
    return page.locator(f'.visit-grid td[aria-label^="{name}, {period}:"]')


def on_plan_map(page, node):
    """Where in the window the editor's map has this place."""
    return page.locator(".planner .js-plotly-plot:has(.main-svg)").evaluate(
        """(div, node) => {
          const box = div.getBoundingClientRect(), { xaxis, yaxis } = div._fullLayout
          const trace = div.data.find(each => each.customdata?.includes(node)), n = trace.customdata.indexOf(node)
          return [box.left + xaxis._offset + xaxis.d2p(trace.x[n]), box.top + yaxis._offset + yaxis.d2p(trace.y[n])]
        }""",
        node,
    )


def metric(page, name):
    """The value of the headline number with this label."""
    card = page.locator(".numbers > div").filter(has=page.get_by_text(name, exact=True))
    return card.locator("dd").first


def caption(page, key):
    """What a plan's map says of its period."""
    return page.locator(f".st-key-{key} .map-caption")


def generation(page):
    return int(metric(page, "Generation").inner_text().replace(",", ""))


def number_field(page, label):
    """The visible one with this label. A number that may be empty has a text field."""
    spinner, text = (page.get_by_role(role, name=label, exact=True) for role in ("spinbutton", "textbox"))
    return spinner.or_(text).filter(visible=True)


def enter(page, label, value):
    field = number_field(page, label)
    field.fill(str(value))
    field.press("Enter")


def widget(page, key):
    """The bound widget of this key, whatever its revision."""
    return page.locator(f'[class*="st-key-{key}--"]')


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()


def download(page, control):
    with page.expect_download() as started:
        control.click()
    return started.value
