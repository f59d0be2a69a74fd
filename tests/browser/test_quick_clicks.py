"""Random quick clicks and edits on every page, over a slow line. Then the screen, the address and what ran must agree.

IRP_CLICK_SEEDS=1,2,3 tries other seeds.
"""

import os
import re
from contextlib import closing, suppress
from random import Random
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest

from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.questions import QUESTIONS
from irp.keeping.content import Kind
from irp.keeping.database import Database
from irp.keeping.searches import comparable
from irp.keeping.shelf import Shelf
from irp.model import Parameters
from irp.model.generator import Recipe
from irp.simulation.scenario import Scenario
from irp.ui.state.link import read_instance, read_settings, read_solve_settings, read_value
from irp.ui.state.visitor import COOKIE
from tests.browser.slow_line import slow_line
from tests.browser.support import button, metric, more_controls, serving, watched_page

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

SEEDS = [int(seed) for seed in os.environ.get("IRP_CLICK_SEEDS", "1").split(",")]
GESTURES = 24
DELAY = (0.05, 0.35)  # seconds, each way

# Each bound widget on the page, with what it shows.
SCREEN = """() => [...document.querySelectorAll('.stElementContainer[class*="st-key-"], .stTabs')].flatMap(box => {
  const name = box.className.match(/st-key-(\\S+)--[0-9a-f]{8}( |$)/)?.[1]
  if (!name || box.closest('details:not([open])')) return []
  const own = box.matches('.stTabs') ? box.querySelector('[role=tablist]') : box
  const chosen = own.querySelectorAll('[aria-checked=true], [aria-pressed=true], [aria-selected=true], [data-tag]')
  const inputs = [...own.querySelectorAll('input:not([type=file])')]
  const values = inputs.map(input => /checkbox|radio/.test(input.type) ? input.checked : input.value)
  const withoutId = name.replace(/^racer_\\d+/, 'racer').replace(/^(editor_[a-z]+)_[0-9a-f]{8}$/, '$1')
  return [[withoutId, [...values, ...[...chosen].map(each => each.textContent)]]]
})"""

IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
  && !document.querySelector('[data-testid=stSkeleton]')"""

# Where a person could click just now.
TARGETS = """([buttons, avoided, witness]) => {
  const kinds = {
    click: '.stButtonGroup button:not([aria-label^=Help]), .stCheckbox label, .stRadio [role=radiogroup] label, '
      + '[data-testid^=stNumberInputStep], [role=tab], .period-strip .tile, .stButton button, .dispatch .send',
    slider: '.stSlider', list: '.stSelectbox input', text: '.stTextInput input',
  }
  const all = selector => [...document.querySelectorAll(selector)]
  return Object.entries(kinds).flatMap(([kind, selector]) => all(selector).flatMap(element => {
    const box = element.getBoundingClientRect(), words = element.ariaLabel ?? element.textContent
    const [x, y] = [box.x + box.width / 2, box.y + box.height * (kind === 'slider' ? 0.7 : 0.5)]
    const wanted = !element.closest('.stButton') || new RegExp(`(${buttons})$`).test(words)
    const owner = element.closest('.stElementContainer')?.className ?? ''
    if (witness && element.closest('.stElementContainer')?.querySelector(`input[aria-label="${witness}"]`)) return []
    const free = box.width && !element.disabled && element.contains(document.elementFromPoint(x, y))
    return wanted && free && !new RegExp(avoided).test(`${words} ${owner}`) ? [{ kind, x, y, width: box.width }] : []
  }))
}"""


class Trial(NamedTuple):
    link: str
    buttons: str = "Nothing"  # that may be pressed
    avoided: str = "Nothing"  # controls, by their words or their keys
    witness: str = ""  # a field that only typing changes, so that what was typed last must stay
    go: str = ""  # the button that starts work
    ran: object = None  # given the address and the visitor's shelf, it checks that work


def latest(shelf, kind):
    return shelf.read(shelf.items(kind)[-1].id)


def instance_in(query):
    return read_instance(query, None).instance


def the_run(query, shelf):
    result, instance = latest(shelf, Kind.RUN).result, instance_in(query)
    assert result.instance == instance
    assert comparable(result.parameters) == comparable(read_solve_settings(query).resolved(instance))


def the_sweep(query, shelf):
    sweep = latest(shelf, Kind.SWEEP).experiment
    assert sweep.instances == (instance_in(query),)
    if "question" in query:
        assert sweep == QUESTIONS[int(query["question"]) - 1].design.sweep(*sweep.instances)
    else:
        axes = tuple(parse_axis(query[name].replace(":", "=")) for name in ("vary", "also_vary") if name in query)
        assert (sweep.axes, sweep.runs, sweep.base) == (axes, int(query["runs"]), read_settings(query, Parameters()))


def the_race(query, shelf):
    race, instance = latest(shelf, Kind.RACE).race, instance_in(query)
    prefixes = sorted({name[:7] for name in query if name.startswith("racer")})
    racers = [read_settings(query, Parameters(generations=int(query["generations"])), each) for each in prefixes]
    assert (race.instance, race.racers) == (instance, tuple(racer.resolved(instance) for racer in racers))


def the_study(query, shelf):
    study, names = latest(shelf, Kind.STUDY).experiment, {name.removeprefix("demand_"): name for name in query}
    dials = {field: read_value(field, query[names[field]]) for field in vars(Scenario()) if field in names}
    assert (study.instance, study.scenario, study.runs) == (instance_in(query), Scenario(**dials), int(query["runs"]))


def the_benchmark(query, shelf):
    instances = {"": 11, "The larger ones": 9, "All": 20}[query.get("bench_set", "").replace("Up to 20 customers", "")]
    algorithms = query.get("bench_algorithms", "ga,ma").split(",")
    assert latest(shelf, Kind.BENCHMARK).total == instances * len(algorithms) * int(query["bench_seeds"])


def the_generated(query, shelf):
    options = {name[4:]: read_value(name, text) for name, text in query.items() if name.startswith("new.")}
    assert latest(shelf, Kind.INSTANCE).recipe == Recipe(**options)


BAKERY = "sample=village-bakery"
OTHER_METHODS = "HAIR|Exact"  # they refuse some instances, and then nothing runs
RACERS = "racer1.algorithm=ga&racer2.algorithm=ma&racer2.pc=0.9"
TRIALS = {
    "solve": Trial(
        f"/?{BAKERY}", "Run|Step|Pause|Stop|Pin|Pinned", f"{OTHER_METHODS}|solve_more", "Seed", "Run", the_run
    ),
    "sweep": Trial(f"/compare?{BAKERY}", avoided="HAIR|compare_view|axis", go="Run the sweep", ran=the_sweep),
    "race": Trial(
        f"/compare?view=Race&generations=400&{BAKERY}&{RACERS}",
        "Start the race|Step|Stop|Add a racer",
        "compare_view|budget",
        "Generations each",
        "Start the race",
        the_race,
    ),
    "compare": Trial(f"/compare?{BAKERY}", "Add a racer|Run and pin these three|Unpin"),
    "generate": Trial(
        "/instances?view=Generate&new.customers=5&new.capacity_factor=5",
        "recipe",
        "Gallery|Edit|Upload|Check-up|holding|recipe_vehicles",
        "Instance seed",
        "Use this instance",
        the_generated,
    ),
    "instances": Trial(f"/instances?view=Edit&{BAKERY}", "Undo|Select|Use this instance", "editor_name"),
    "seeds": Trial(
        f"/simulate?view=Many+seeds&{BAKERY}&days=3&runs=50",
        avoided="simulate_view",
        witness="Seed",
        go="simulations",
        ran=the_study,
    ),
    "simulate": Trial(f"/simulate?view=You+dispatch&{BAKERY}&days=4", "Start again", witness="Seed"),
    "benchmark": Trial(
        "/benchmark",
        avoided=f"{OTHER_METHODS}|^(GA|MA) .*bench_alg|source",
        witness="Seeds",
        go="Run benchmark",
        ran=the_benchmark,
    ),
    "lessons": Trial("/learn", "Next|Step|Back", "11 ·"),
    "lesson 7": Trial("/learn?lesson=vns&move=30", "Step|Back|shake", "learn_menu"),
    "my work": Trial("/work", "Delete|Restore|Undo|Older|Newer"),
}


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log.txt"
    with serving(log) as address, slow_line(address) as line, closing(Database(log.with_name("data"))) as database:
        yield address, line, database


def settle(page):
    """Until nothing on the screen has changed for longer than a message takes there and back."""
    before, calm = None, 0
    while calm < 6:
        page.wait_for_timeout(300)
        idle = page.evaluate(IDLE)
        now = page.evaluate(SCREEN), page.url
        before, calm = now, 0 if now != before or not now[0] else calm + idle
    return before[0]


def type_into(page, label, value):
    field = page.get_by_label(label, exact=True).filter(visible=True)
    field.click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(str(value))


def click_away(page):
    """On the title. A stray click may have opened a dialog, and then this one closes it."""
    page.locator("h1").click(force=True)


def gesture(page, rng, trial):
    targets = page.evaluate(TARGETS, [trial.buttons, trial.avoided, trial.witness])
    if not targets:
        return
    target = rng.choice(targets)
    across = rng.uniform(-0.4, 0.4) * target["width"] * (target["kind"] == "slider")
    page.mouse.click(target["x"] + across, target["y"], click_count=1 + (rng.random() < 0.15))
    if target["kind"] == "text":
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(rng.choice(["3", "12", "nonsense", " "]))
        page.keyboard.press("Enter")
    elif target["kind"] == "list":
        with suppress(playwright.TimeoutError):  # it was drawn again, and closed
            page.get_by_role("option").nth(rng.randrange(3)).click(timeout=1000)
        page.keyboard.press("Escape")


def some_work(page):
    for customers in range(3, 9):
        page.goto(f"/?customers={customers}&periods=2&generations=2&pace=full-speed&run=1")
        page.get_by_text("Finished", exact=True).wait_for()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", TRIALS)
def test_the_screen_the_address_and_what_ran_agree(browser, lab, name, seed):
    (address, line, database), trial, rng, typed = lab, TRIALS[name], Random(f"{name} {seed}"), None
    line.delay = (0, 0)
    with watched_page(browser, line.address) as page:
        if name == "my work":
            some_work(page)
        page.goto(trial.link)
        if name == "solve":
            more_controls(page)
        settle(page)
        expect(page.get_by_text("Compiling the search")).to_have_count(0)

        line.delay = DELAY
        for _ in range(GESTURES):
            if trial.witness and rng.random() < 0.15:
                type_into(page, trial.witness, typed := rng.randrange(2, 30))  # the next click commits it
                click_away(page)
            gesture(page, rng, trial)
            page.wait_for_timeout(rng.choice([0, 0, 50, 200, 500]))
        click_away(page)
        screen = settle(page)
        if typed:
            expect(page.get_by_label(trial.witness, exact=True).filter(visible=True)).to_have_value(
                str(typed), timeout=1
            )
        if trial.go:
            screen = start_work(page, trial)

        line.delay, parts = (0, 0), urlsplit(page.url)
        query, cookies = dict(parse_qsl(parts.query, keep_blank_values=True)), page.context.cookies()
        if trial.ran:
            trial.ran(query, Shelf(database, next(each["value"] for each in cookies if each["name"] == COOKIE)))
        with watched_page(browser, address) as other:
            if "own" in query or name in ("my work", "compare"):  # which need the visitor's own work
                other.context.add_cookies(cookies)
            shared = {
                key: text for key, text in query.items() if key != "run" and (key, name) != ("generation", "solve")
            }
            other.goto(f"{parts.path}?{urlencode(shared)}")
            if name == "solve":
                more_controls(other)
            theirs = settle(other)
        of_results = ("replay", "sweep_history", "compare_against", "compare_target")
        assert [each for each in theirs if each[0] not in of_results] == [
            each for each in screen if each[0] not in of_results
        ]


def test_no_click_is_dropped_when_the_next_message_arrives_with_it(page):
    held, servers = [], []

    def connect(socket):
        servers.append(server := socket.connect_to_server())
        socket.on_message(lambda message: held.append(message) if holding else server.send(message))

    holding = False
    page.route_web_socket(re.compile("_stcore/stream"), connect)
    page.goto(f"/?{BAKERY}&algorithm=ga&generation=0")
    more_controls(page)
    for generation in range(12):
        expect(metric(page, "Generation")).to_have_text(str(generation), timeout=20_000 if generation else None)
        holding = True
        button(page, "Step").click()
        page.get_by_label("Seed", exact=True).press("ArrowUp")
        while len(held) < 2:
            page.wait_for_timeout(20)
        holding = False
        while held:
            servers[-1].send(held.pop(0))
    expect(page).to_have_url(re.compile("seed=13"))


def start_work(page, trial):
    """With a value that is typed just before the click, and goes with it."""
    if trial.go in ("Run", "Start the race") and button(page, "Stop").is_enabled():
        button(page, "Stop").click()
        expect(button(page, "Stop")).to_be_disabled()
    if trial.witness:
        type_into(page, trial.witness, 30)
    start = page.locator(".stButton button").filter(has_text=re.compile(f"({trial.go}|In use)$"), visible=True).first
    start.click()
    screen = settle(page)
    if trial.witness:
        expect(page.get_by_label(trial.witness, exact=True).filter(visible=True)).to_have_value("30", timeout=1)
    for label in ("Cancel", "Stop"):
        with suppress(playwright.TimeoutError):  # it has ended by itself
            button(page, label).click(timeout=1000)
    settle(page)
    return screen
