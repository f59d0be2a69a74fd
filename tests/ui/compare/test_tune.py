"""The Tune view, with runs whose costs come from a formula."""

import io
import threading
from contextlib import contextmanager
from dataclasses import replace
from zipfile import ZipFile

import pytest

from irp.experiments.running.records import record_failure
from irp.experiments.tuning import example, tuner
from irp.experiments.tuning.confirmation import conclusion, confirmation_of
from irp.experiments.tuning.study import Study
from irp.formats import instance_bytes
from irp.keeping.content import Kind
from irp.keeping.inputs import KeptFile, Purpose
from irp.keeping.work_file import add_work
from irp.ui.background.tuning import TuningWork
from irp.ui.compare.address import COMPARE
from irp.ui.compare.tune_design import TuneDesign
from irp.ui.solve.state import SOLVE
from irp.ui.state.choice import add_instance, current_instance
from irp.ui.state.tab import current_visitor, shelf
from irp.ui.work.rows import file_of
from tests.experiments.tuning.support import bowl, family, instances
from tests.support import until
from tests.ui.support import (
    address,
    click_twice,
    fed,
    hostile_triangle,
    is_out_of_date,
    notice,
    open_page,
    press,
    reload,
    settled,
    tell,
    text_of,
    turn_to,
)

SMALL = {"view": "Tune", "family.customers": "5", "family.periods": "2", "family.vehicles": "1", "trials": "8"}


@pytest.fixture(autouse=True)
def runs(monkeypatch):
    """Each run takes one from this semaphore, so a test can hold a study half-way."""

    @contextmanager
    def open_runner(_, stop, **where):
        def perform(jobs):
            for place, job in enumerate(jobs):
                while not allowed.acquire(timeout=0.01):
                    if stop.is_set():
                        return
                cost = 100 + bowl(**vars(job.parameters)) + job.parameters.seed / 10
                yield place, (replace(record_failure(job, ""), status="feasible", cost=cost), None)

        yield perform

    allowed = threading.Semaphore(10**6)
    monkeypatch.setattr(tuner, "open_runner", open_runner)
    return allowed


def shown():
    return TuningWork.of(shelf().get(COMPARE.now.study)).study


def finished(**query):
    return settled(press(open_page("compare", **SMALL | query), "Start tuning"))


def trials_in(figure):
    return sorted(number for trace in figure["data"] for number in trace.get("customdata", ()))


def test_it_opens_on_a_recording_of_the_study_that_its_button_starts():
    app, recorded = open_page("compare", view="Tune"), example.recorded_study()
    assert confirmation_of(recorded).clear and text_of(app.success) == conclusion(recorded)
    assert TuneDesign().describes(recorded) and recorded.size == TuneDesign().trials
    assert trials_in(fed(app, "tune_landscape")) == list(range(1, recorded.size + 1))
    assert not shelf().items()


def test_two_clicks_make_one_study_which_ends_in_a_sentence(runs):
    runs._value = 0
    app = open_page("compare", **SMALL)
    click_twice(app, app.button("tune_start"))
    runs.release(10**6)
    assert text_of(settled(app).success) == conclusion(shown()) and len(shelf().items(Kind.TUNING)) == 1
    for key in ("tune_trials_chart", "tune_effect_0", "tune_effect_4", "tune_landscape"):
        assert trials_in(fed(app, key)) == list(range(1, 9))
    assert all(saving > 0 for saving in fed(app, "tune_test")["data"][0]["y"])
    assert not is_out_of_date(app.number_input("tune_trials").set_value(12).run())
    assert is_out_of_date(app.multiselect("tune_dials").set_value(["pc"]).run())


@pytest.mark.parametrize("restarted", [False, True])
def test_a_stopped_study_is_resumed_and_extended(runs, restarted):
    finished(trials="24")
    whole, runs._value = shown(), 70
    app = press(open_page("compare", **SMALL), "Start tuning")
    until(lambda: shown().runs == 70)
    assert not app.run().success
    app = reload(app, restarted=True) if restarted else settled(press(app, "Stop"))
    assert text_of(app.info).startswith("Cut off" if restarted else "Stopped") and shown().runs == 70
    runs.release(10**6)
    settled(press(app, "Resume"))
    settled(click_twice(app, next(button for button in app.button if button.label == "Try 16 more")))
    assert [trial.costs for trial in shown().trials] == [trial.costs for trial in whole.trials]
    assert shown().best == whole.best and len(shelf().items(Kind.TUNING)) == 1


def test_a_stopped_study_can_go_straight_to_its_test(runs):
    runs._value = 70
    app = press(open_page("compare", **SMALL | {"trials": "40"}), "Start tuning")
    until(lambda: shown().runs == 70)
    settled(press(app, "Stop"))
    runs.release(10**6)
    assert settled(press(app, "Test the best now")).success and shown().size == 8


def test_a_zip_is_a_family():
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        for number, instance in enumerate(instances(6)):
            archive.writestr(f"{number}.json", instance_bytes(instance, ".json"))
    app = open_page("compare", view="Tune", on="zip", trials="2")
    shelf().add(KeptFile("six.zip", buffer.getvalue(), Purpose.BENCHMARK))
    assert not is_out_of_date(settled(press(app.run(), "Start tuning"))) and shown().family == family(6)


def test_a_click_on_a_trial_opens_its_first_run_on_solve():
    app, study = finished(), shown()
    assert tell(app, "tune_landscape", {"x": 0.5, "y": 0.5}).session_state["tab"].page == "compare"
    tell(app, "tune_landscape", {"item": 3})
    assert app.session_state["tab"].page == "solve" and current_instance() == study.family.tuned_on[0]
    assert SOLVE.now.parameters.replace(threads=1) == study.parameters(study.trials[2])


def test_my_work_lists_opens_and_downloads_it():
    app, study = finished(tune="pvns,population=4..9", pm="0.3"), shown()
    design, (item,) = COMPARE.now.tuning, shelf().items(Kind.TUNING)
    COMPARE.change(view="Race", tuning=TuneDesign())
    assert "Pvns and Population on 18 instances" in text_of(turn_to(app, "work").markdown)
    press(app, "Open")
    assert (COMPARE.now.view, COMPARE.now.tuning) == ("Tune", design)
    saved = file_of(current_visitor(), item)
    open_page("compare")
    assert shelf().read(add_work(shelf(), saved)[0].id).study == study


def test_picked_instances_keep_their_names_as_text_and_come_back_in_order():
    app = open_page("compare", view="Tune", on="picked", trials="4", tune="crossover")
    picked = (add_instance(hostile_triangle()), "two-vans", "road-salt", "small-van")
    app.run().multiselect("tune_picked").set_value(picked[:1]).run()
    assert hostile_triangle().name in text_of([*settled(press(app, "Start tuning")).info])
    settled(press(app.multiselect("tune_picked").set_value(picked).run(), "Start tuning"))
    assert TuneDesign.of(shelf().read(COMPARE.now.study), TuneDesign()).picked == picked


@pytest.mark.parametrize(
    "query",
    [
        SMALL | {"family.count": "6", "effort": "0.5", "tune": "pc,pm=0..0.5", "landscape": "pm,pc"},
        {"view": "Tune", "on": "picked", "picked": "two-vans", "algorithm": "hair", "tabu_tenure": "3"},
    ],
)
def test_its_address_holds_its_controls(query):
    assert address(open_page("compare", **query)) == query | {"sample": "market-towns"}


@pytest.mark.parametrize(
    ("query", "words"),
    [({"tune": "seed"}, "cannot be tuned"), ({"family.customers": "900"}, "200 customers"), ({"effort": "99"}, "30")],
)
def test_a_link_past_the_limits_is_refused(query, words):
    assert words in notice(open_page("compare", view="Tune", **query))


def test_controls_that_describe_no_study_say_why():
    assert text_of(open_page("compare", view="Tune", on="zip").error) == "Upload a zip of instances in the sidebar."
    assert "raise Pvns" in text_of(open_page("compare", **SMALL, pvns="0", tune="vns_depth").error)


def test_a_study_of_another_version_opens_but_cannot_grow(monkeypatch):
    app = finished()
    monkeypatch.setattr(Study, "version", "9.0")
    app = reload(app, restarted=True)
    assert app.success and "Another version" in text_of(app.caption)
    assert "Try 16 more" not in [button.label for button in app.button]
