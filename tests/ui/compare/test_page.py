from dataclasses import replace

import pytest

from irp.catalogue import LANDING_SAMPLE, sample
from irp.experiments.running.estimate import START_UP_SECONDS
from irp.experiments.sweeps.axes import TITLES, parse_axis
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.model import Crossover, Parameters
from irp.model.parameters import PAPER_OPERATORS
from irp.solving import solve
from irp.ui.compare.sweep_controls import STARTING_VALUES
from tests.support import triangle
from tests.ui.support import kept, open_page, picker


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception


def text_of(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.title)
def test_the_time_limits_of_a_ready_question_add_up_to_under_half_a_minute_on_two_cores(question):
    sweep = question.design.sweep(sample(LANDING_SAMPLE).instance)
    assert START_UP_SECONDS + sum(job.parameters.time_limit for job in sweep.jobs()) / 2 < 27
    assert Design.of(sweep) == question.design  # by which the history knows it


def test_opens_on_a_question_with_its_size_and_its_time():
    app = open_page("compare")
    assert app.subheader[0].value == "How much VNS is enough?"
    kept(app, "compare").forecast.join()
    assert "**5 settings × 9 seeds = 45 runs**, a" in text_of(app.run().markdown)


def test_a_sweep_ends_in_a_conclusion_and_its_best_settings_go_to_solve():
    app = open_page("compare")
    app.selectbox("sweep_axis_0").select("scope").run()
    app.number_input("sweep_seeds").set_value(5).run()
    app.number_input("sweep_base_generations").set_value(12).run()
    assert app.subheader[0].value == "Your own question"
    press(app, "Run the sweep")
    kept(app, "sweeps")[-1].join()
    picker(app).select("village-bakery").run()

    assert text_of(app.success).startswith("Scope full clearly beats Scope routes")
    table = app.dataframe[0].value
    assert table["Runs"].tolist() == [5, 5]
    press(app, "Send best settings to Solve")
    session = kept(app, "session")
    assert (session.current, session.parameters.scope, session.parameters.generations) == (LANDING_SAMPLE, "full", 12)
    replay = solve(sample(LANDING_SAMPLE).instance, session.parameters, time_limit=None)
    assert replay.cost.total == pytest.approx(table["Best"][1], abs=0.01)


def test_a_new_sweep_keeps_the_last_and_choosing_one_brings_back_its_question():
    app = open_page("compare", sample="village-bakery", vary="pc:0,1", runs="2", generations="2", run="1")
    kept(app, "sweeps")[0].join()
    picker(app).select("two-vans").run()
    app.number_input("sweep_seeds").set_value(3).run()
    press(app, "Run the sweep")
    first, second = kept(app, "sweeps")
    second.join()
    assert app.run().dataframe[0].value["Runs"].tolist() == [3, 3]

    history = next(box for box in app.selectbox if box.label == "Your sweeps (2)")
    assert history.options == ["2. Pc 0, 1 · Two vans · 6 runs", "1. Pc 0, 1 · Village bakery · 4 runs"]
    assert history.select(id(first)).run().dataframe[0].value["Runs"].tolist() == [2, 2]
    assert (picker(app).value, app.number_input("sweep_seeds").value) == ("village-bakery", 2)
    press(app, "Delete")
    assert kept(app, "sweeps") == [second]


def test_a_sweep_without_values_says_so_and_loses_nothing():
    app = open_page("compare")
    app.multiselect("sweep_values_0_pvns").set_value([]).run()
    assert "Give the values of Pvns" in text_of(app.error)
    app.multiselect("sweep_values_0_pvns").set_value(["0.5", "0"]).run()
    app.selectbox("sweep_axis_1").select("pm").run()
    app.multiselect("sweep_instances").select("two-vans").run()
    assert "6 settings × 9 seeds × 2 instances = 108 runs" in text_of(app.markdown)
    app.selectbox("sweep_axis_0").select("pm").run()
    assert app.selectbox("sweep_axis_1").value == "nothing"


@pytest.mark.parametrize("name", TITLES)
def test_every_setting_that_a_sweep_can_vary_starts_with_values_that_work(name):
    assert len(parse_axis(f"{name}={','.join(STARTING_VALUES[name])}").values) >= 2


def test_a_sweep_varies_an_operator_and_marks_the_papers():
    app = open_page("compare")
    app.selectbox("sweep_axis_0").select("crossover").run()
    assert app.multiselect("sweep_values_0_crossover").options[0] == "ox (paper's)"
    assert kept(app, "compare").design.vary == (("crossover", tuple(Crossover)),)


def test_pinned_runs_differ_by_what_they_really_used_and_not_by_threads():
    app = open_page("compare", view="Pinned runs")
    new = solve(triangle(), generations=2, vns_depth=3, **PAPER_OPERATORS)
    old = replace(new, parameters=new.parameters.replace(vns_depth=None, threads=2))
    kept(app, "library").pinned = [new, old]
    assert app.run().dataframe[0].value.to_dict("list") == {"VNS depth": ["3", "as in the first release"]}
    assert "From the paper: order crossover" in text_of(app.caption)


def test_a_race_of_four_follows_the_policy_and_the_fleet_and_can_be_pinned():
    app = open_page("compare", view="Race")
    picker(app).select("road-salt").run()
    app.number_input("picker_vehicles").set_value(2).run()
    app.number_input("compare_generations").set_value(3).run()
    press(app, "Add a racer")
    press(app, "Start the race")
    kept(app, "compare").race.join()
    press(app.run(), "Pin")
    assert [(run.generations, run.instance.vehicles) for run in kept(app, "library").pinned] == [(3, 2)] * 4

    app.segmented_control("view").set_value("Pinned runs").run()
    table = app.dataframe[0].value
    assert list(table.columns) == ["Algorithm", "Crossover", "Pvns"]
    assert table["Pvns"].tolist() == ["–", "0.1", "0.1", "0.01"]
    press(app, "Unpin")
    assert list(app.dataframe[0].value.columns) == ["Pvns", "Crossover"]


def test_a_change_of_instance_ends_the_race():
    app = open_page("compare", view="Race")
    app.number_input("compare_generations").set_value(100_000).run()
    press(app, "Start the race")
    race = kept(app, "compare").race
    picker(app).select("village-bakery").run()
    race.join()
    assert not race.complete
    assert "3 racers on Village bakery" in text_of(app.run().markdown)


def test_with_nothing_pinned_one_click_pins_examples():
    app = open_page("compare", view="Pinned runs")
    picker(app).select("village-bakery").run()
    press(app, "Run and pin")
    if examples := kept(app, "compare").examples:
        examples.join()
    assert len(app.run().dataframe[0].value) == 3
    assert [run.parameters.algorithm for run in kept(app, "library").pinned] == ["ma", "ga", "ma"]


def test_pinned_runs_of_different_problems_and_methods_come_with_a_warning():
    app = open_page("compare", view="Pinned runs")
    kept(app, "library").pinned = [
        solve(triangle(name="<b>Ours</b>"), Parameters(generations=2)),
        solve(sample("village-bakery").instance, Parameters(algorithm="exact")),
        solve(triangle(capacity=1)),
    ]
    assert not app.run().exception
    assert "different problems" in text_of(app.warning)
    assert app.dataframe[0].value["Instance"].tolist() == ["<b>Ours</b>", "Village bakery", "Triangle"]
