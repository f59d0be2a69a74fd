from dataclasses import replace

import pytest

from irp.catalogue import LANDING_SAMPLE, sample
from irp.experiments.benchmark.ingredients import dials
from irp.experiments.running.estimate import START_UP_SECONDS
from irp.experiments.sweeps.axes import TITLES, parse_axis
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.keeping.content import Kind
from irp.keeping.searches import KeptRun
from irp.model import Crossover, Parameters
from irp.model.parameters import PAPER_OPERATORS
from irp.solving import solve
from irp.ui.background.batch import BatchWork
from irp.ui.background.live_run import LiveRun
from irp.ui.compare import forecast
from irp.ui.compare.address import COMPARE
from irp.ui.compare.pinned_tab import pinned_items
from irp.ui.compare.sweep_controls import STARTING_VALUES
from irp.ui.solve.state import SOLVE, shown_run
from irp.ui.state.choice import current_instance, current_key
from irp.ui.state.tab import shelf
from tests.support import triangle
from tests.ui.support import (
    click_twice,
    is_out_of_date,
    notice,
    open_page,
    picker,
    press,
    reload,
    settled,
    text_of,
)

SMALL = {"sample": "village-bakery", "vary": "pc:0,1", "runs": "2", "generations": "2", "run": "1"}
BAKERY = sample("village-bakery").instance


@pytest.fixture
def quickly(monkeypatch, in_threads):
    """And no run is timed beforehand."""
    monkeypatch.setattr(forecast, "time_runs", lambda *_: None)


def sweeps():
    return [BatchWork.of(item) for item in shelf().items(Kind.SWEEP)]


def pinned():
    return [LiveRun.of(item).result for item in pinned_items()]


def pin(*results):
    for result in results:
        shelf().pin(shelf().add(KeptRun(result)).id)


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.title)
def test_the_limits_of_a_ready_question_add_up_to_under_half_a_minute_on_two_cores(question):
    sweep = question.design.sweep(sample(LANDING_SAMPLE).instance)
    assert START_UP_SECONDS + sum(job.parameters.effort or job.parameters.time_limit for job in sweep.jobs()) / 2 < 27
    assert Design.of(sweep) == question.design  # by which the history knows it


def test_opens_on_a_question_with_its_size_and_its_time():
    app = open_page("compare")
    assert app.subheader[0].value == "How much VNS is enough?"
    assert "**5 settings × 9 seeds = 45 runs**, a" in text_of(settled(app).markdown)


def test_until_a_sweep_is_run_a_recorded_one_is_on_show(quickly):
    table = open_page("compare").dataframe[0].value
    recorded = {each.label: each.mean("gap") for each in dials("ma-dials")}
    assert table["Mean gap"].tolist() == pytest.approx(
        [recorded[name] for name in ("Pvns 0.01", "Nothing", "Pvns 0.5")]
    )
    assert (table["Runs"].tolist(), shelf().items()) == ([150] * 3, [])
    assert [len(each.value) for each in settled(open_page("compare", **SMALL)).dataframe] == [2]


def test_a_sweep_ends_in_a_conclusion_and_its_best_settings_go_to_solve():
    app = open_page("compare")
    app.selectbox("sweep_axis_0").select("scope").run()
    app.number_input("sweep_seeds").set_value(5).run()
    app.text_input("sweep_base_generations").set_value("12").run()
    assert app.subheader[0].value == "Your own question"
    press(app, "Run the sweep")
    sweeps()[-1].join()
    picker(app).select("village-bakery").run()

    assert text_of(app.success).startswith("Scope full clearly beats Scope routes")
    table = app.dataframe[0].value
    assert table["Runs"].tolist() == [5, 5]
    press(app, "Send best settings to Solve")
    parameters = SOLVE.now.parameters
    assert (current_key(), parameters.scope, parameters.generations) == (LANDING_SAMPLE, "full", 12)
    replay = solve(sample(LANDING_SAMPLE).instance, parameters, time_limit=None)
    assert replay.cost.total == pytest.approx(table["Best"][1], abs=0.01)


def test_a_third_parameter_is_offered_after_the_second_and_its_sweep_has_effects_and_a_link(quickly):
    app = open_page("compare", **SMALL | {"run": "0", "also_vary": "pm:0,1", "more": "two-vans"})
    app.selectbox("sweep_axis_2").select("population").run()
    assert [name for name, _ in COMPARE.now.design.vary] == ["pc", "pm", "population"]
    app = reload(settled(press(app, "Run the sweep")))
    assert (len(sweeps()), app.query_params["vary3"]) == (1, "population:10,50,100")
    assert [tab.label for tab in app.tabs] == ["Settings", "Effects", "Instances"]
    assert app.tabs[1].dataframe[0].value["Parameter"].tolist()[2:4] == ["Population", "Pc × Pm"]
    assert app.tabs[2].dataframe[0].value["Instance"].tolist() == ["Village bakery", "Two vans"]
    app.selectbox("sweep_axis_1").select("nothing").run()
    assert [name for name, _ in COMPARE.now.design.vary] == ["pc", "population"]


def test_named_settings_are_added_renamed_run_kept_and_linked(quickly):
    app = open_page("compare", **SMALL | {"run": "0"})
    app.selectbox("sweep_axis_0").select("named").run()
    for _ in range(2):
        app.selectbox("named_add").select("Shallow").run()
    assert "has that setting already" in notice(app)
    key = f"named_{b'Shallow'.hex()}"
    app.slider(f"{key}_pc").set_value(0.9).run()
    app.text_input(f"{key}_name").set_value("GA").run()
    assert "called GA already" in notice(app)
    app.text_input(f"{key}_name").set_value("Mine: *1*").run()
    design = COMPARE.now.design
    app = reload(settled(press(app, "Run the sweep")), restarted=True)
    assert (COMPARE.now.design, len(sweeps()), is_out_of_date(app)) == (design, 1, False)
    assert app.dataframe[0].value["Setting"].tolist() == ["Default", "Paper's settings", "GA", "Mine: *1*"]
    assert sweeps()[0].records[3].parameters == Parameters(pc=0.9, vns_depth=0, generations=2)


@pytest.mark.parametrize("words", ["exact", "mutation=own:x", "pc=7"])
def test_a_link_may_ask_no_more_of_a_named_setting_than_of_any_other(quickly, words):
    assert notice(open_page("compare", setting1=f"A:{words}", run="1")) and not sweeps()


def test_a_new_sweep_keeps_the_last_and_choosing_one_brings_back_its_question(quickly):
    app = open_page("compare", **SMALL)
    sweeps()[0].join()
    picker(app).select("two-vans").run()
    app.number_input("sweep_seeds").set_value(3).run()
    press(app, "Run the sweep")
    first, second = sweeps()
    second.join()
    assert app.run().dataframe[0].value["Runs"].tolist() == [3, 3]

    history = next(box for box in app.selectbox if box.label == "Your sweeps (2)")
    options = history.options
    assert history.select(first.item_id).run().dataframe[0].value["Runs"].tolist() == [2, 2]
    assert (picker(app).value, app.number_input("sweep_seeds").value) == ("village-bakery", 2)
    press(app, "Delete")
    assert sweeps() == [second]
    assert options == ["2. Pc 0, 1 · Two vans · 6 runs", "1. Pc 0, 1 · Village bakery · 4 runs"]


def test_the_best_settings_go_to_solve_with_the_policy_that_they_were_best_for(quickly):
    app = settled(open_page("compare", **SMALL))
    app.button_group("picker_policy").set_value("ml").run()
    assert is_out_of_date(app)
    press(app, "Send best settings to Solve")
    assert (app.title[0].value, current_instance()) == (BAKERY.name, BAKERY)


def test_a_thirteenth_sweep_deletes_none(quickly):
    app = settled(open_page("compare", **SMALL))
    for _ in range(11):
        shelf().add(sweeps()[0].content())
    earlier = [sweep.item_id for sweep in sweeps()]
    settled(press(app, "Run the sweep"))
    assert [sweep.item_id for sweep in sweeps()] == [*earlier, COMPARE.now.sweep]
    assert (len(app.selectbox("sweep_history").options), [len(sweep.records) for sweep in sweeps()]) == (13, [4] * 13)


def test_a_second_click_on_delete_deletes_no_second_sweep_and_the_first_can_be_undone(quickly):
    app = settled(press(settled(open_page("compare", **SMALL)), "Run the sweep"))
    first, second = sweeps()
    click_twice(app, app.button("sweep_delete"))
    assert sweeps() == [first]
    press(app, "Undo")
    assert sweeps() == [first, second]


@pytest.mark.parametrize("restarted", [False, True], ids=["second tab", "restart"])
def test_the_address_of_an_earlier_sweep_shows_it_and_does_not_run_it_again(quickly, restarted):
    app = settled(open_page("compare", **SMALL))
    other = reload(app)
    other.number_input("sweep_seeds").set_value(3)
    settled(press(other, "Run the sweep"))
    made = shelf().items()
    back = reload(app, restarted=restarted)
    assert (shelf().items(), COMPARE.now.sweep) == (made, made[0].id)
    assert back.dataframe[0].value["Best"].tolist() == pytest.approx(app.dataframe[0].value["Best"].tolist())
    assert back.dataframe[0].value["Runs"].tolist() == [2, 2]


def test_a_sweep_of_another_version_cannot_gain_new_runs(quickly):
    app = settled(open_page("compare", **SMALL))
    whole = sweeps()[0].content()
    old = shelf().add(replace(whole, records=(replace(whole.records[0], version="1.1.0+0"),)))
    app.run().selectbox("sweep_history").select(old.id).run()
    assert "Another version of IRP Lab made these runs" in text_of(app.caption)
    assert "Finish it" not in [button.label for button in app.button]


def test_an_unfinished_sweep_is_not_listed_like_a_finished_one(quickly):
    app = settled(open_page("compare", **SMALL))
    whole = sweeps()[0].content()
    shelf().add(replace(whole, records=whole.records[:1]))
    unfinished, finished = app.run().selectbox("sweep_history").options
    assert ("1 of 4" in unfinished, " of " in finished) == (True, False)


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


@pytest.mark.parametrize(
    ("typed", "values", "words"),
    [
        ("0,1", ["0", "0.1"], ""),
        ("0,0", ["0"], ""),
        ("1,250", ["0"], "could be 1.25 or 1250"),
        ("0,1,0,5", ["0"], "Each value of Pvns must be a number"),
    ],
)
def test_a_typed_value_is_one_number(typed, values, words):
    app = open_page("compare", vary="pvns:0")
    app.multiselect("sweep_values_0_pvns").set_value(["0", typed]).run()
    assert app.multiselect("sweep_values_0_pvns").value == values
    assert words in notice(app)


@pytest.mark.parametrize("name", TITLES)
def test_every_setting_that_a_sweep_can_vary_starts_with_values_that_work(name):
    assert len(parse_axis(f"{name}={','.join(STARTING_VALUES[name])}").values) >= 2


def test_a_sweep_varies_an_operator_and_marks_the_papers():
    app = open_page("compare")
    app.selectbox("sweep_axis_0").select("crossover").run()
    assert app.multiselect("sweep_values_0_crossover").options[0] == "ox (paper's)"
    assert COMPARE.now.design.vary == (("crossover", tuple(Crossover)),)


def test_pinned_runs_differ_by_what_they_really_used_and_not_by_threads():
    app = open_page("compare", view="Pinned runs")
    new = solve(triangle(), generations=2, vns_depth=3, **PAPER_OPERATORS)
    old = replace(new, parameters=new.parameters.replace(vns_depth=None, threads=2))
    pin(new, old)
    assert app.run().dataframe[0].value.to_dict("list") == {"VNS depth": ["3", "not set"]}
    assert "From the paper: order crossover" in text_of(app.caption)


def test_a_race_of_four_follows_the_policy_and_the_fleet_and_can_be_pinned():
    app = open_page("compare", view="Race")
    picker(app).select("road-salt").run()
    app.number_input("picker_vehicles").set_value(2).run()
    app.segmented_control("compare_budget").set_value("generations").run()
    app.number_input("compare_generations").set_value(3).run()
    press(app, "Add a racer")
    press(app, "Start the race")
    COMPARE.now.shown_race().join()
    press(app.run(), "Pin")
    assert [(run.generations, run.instance.vehicles) for run in pinned()] == [(3, 2)] * 4

    app.segmented_control("compare_view").set_value("Pinned runs").run()
    table = app.dataframe[0].value
    assert list(table.columns) == ["Algorithm", "Crossover", "Pvns"]
    assert table["Pvns"].tolist() == ["–", "0.1", "0.1", "0.01"]
    press(app, "Unpin")
    assert list(app.dataframe[0].value.columns) == ["Pvns", "Crossover"]


def test_a_second_click_on_remove_removes_no_second_racer_and_the_first_can_be_undone():
    app = press(open_page("compare", view="Race"), "Add a racer")
    racers = COMPARE.now.racers
    click_twice(app, next(button for button in app.button if button.label == "Remove this racer"))
    assert (COMPARE.now.racers, len(racers)) == (racers[1:], 4)
    press(app, "Undo")
    assert COMPARE.now.racers == racers


@pytest.mark.parametrize("chosen", [{"sample": "two-vans"}, {"sample": "village-bakery", "policy": "ml"}], ids=str)
def test_a_pinned_run_goes_to_solve_with_its_own_instance_and_policy(chosen):
    app = open_page("compare", view="Pinned runs", **chosen)
    pin(result := solve(BAKERY, algorithm="ga", generations=2, seed=7))
    press(app.run(), "To Solve")
    assert (app.title[0].value, current_instance(), shown_run().result.cost) == (BAKERY.name, BAKERY, result.cost)
    assert SOLVE.now.parameters.replace(threads=1).resolved(BAKERY) == result.parameters
    assert not is_out_of_date(app)


def test_a_change_of_instance_ends_the_race():
    app = open_page("compare", view="Race")
    app.text_input("compare_effort").set_value("600").run()
    press(app, "Start the race")
    race = COMPARE.now.shown_race()
    picker(app).select("village-bakery").run()
    race.join()
    assert not race.complete
    assert "3 racers on Village bakery" in text_of(app.run().markdown)


def test_with_nothing_pinned_one_click_pins_examples():
    app = open_page("compare", view="Pinned runs")
    picker(app).select("village-bakery").run()
    press(app, "Run and pin")
    assert len(settled(app).dataframe[0].value) == 3
    assert [run.parameters.algorithm for run in pinned()] == ["ma", "ga", "ma"]


def test_pinned_runs_of_different_problems_and_methods_come_with_a_warning():
    app = open_page("compare", view="Pinned runs")
    pin(
        solve(triangle(name="<b>Ours</b>"), Parameters(generations=2)),
        solve(sample("village-bakery").instance, Parameters(algorithm="exact")),
        solve(triangle(capacity=1)),
    )
    assert not app.run().exception
    assert "different problems" in text_of(app.warning)
    assert app.dataframe[0].value["Instance"].tolist() == ["<b>Ours</b>", "Village bakery", "Triangle"]
