from dataclasses import replace
from pathlib import Path

import pytest

from irp.catalogue import LANDING_SAMPLE, sample, samples
from irp.formats import run_bytes
from irp.keeping.content import Kind
from irp.model import PRESETS, Cost, Crossover, Neighbourhood, Policy, evaluate
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from irp.search import ranking_plan
from irp.solving import solve
from irp.ui.background.live_run import LiveRun
from irp.ui.messages import plain
from irp.ui.presets import ALL_THREADS
from irp.ui.solve.display import current_scene
from irp.ui.solve.policies import verdict
from irp.ui.solve.state import SOLVE, shown_run
from irp.ui.state.choice import current_key
from irp.ui.state.tab import shelf
from tests.support import triangle
from tests.ui.support import (
    address,
    choose,
    fed,
    headline,
    notice,
    open_page,
    picker,
    presets,
    reload,
    settled,
    text_of,
    turn_to,
)

SMALL = {"sample": "village-bakery", "generations": "3"}


def kept_runs():
    return [LiveRun.of(item) for item in shelf().items(Kind.RUN)]


def run(app):
    app.selectbox("pace").select("Full speed")
    app.button("run").click().run()
    return settled(app)


def words(app):
    return text_of((*app.caption, *app.markdown, *app.warning, *app.error, *app.info))


def crossover(app):
    return next(box for box in app.selectbox if box.label == "Crossover")


def open_run(data):
    app = open_page()
    app.file_uploader("run_file").set_value(("run.json", data, "application/json")).run()
    assert not app.exception
    return app


def test_it_opens_on_the_rankings_plan():
    instance = sample(LANDING_SAMPLE).instance
    assert headline(open_page())["Best cost"][0] == f"{evaluate(instance, ranking_plan(instance)).cost.total:,.2f}"


def test_a_run_can_be_replayed_explained_and_pinned_and_keeps_its_settings():
    app = open_page(**SMALL, seed="5")
    run(app)
    expected = solve(sample("village-bakery").instance, generations=3, seed=5)
    assert headline(app)["Best cost"][0] == f"{expected.cost.total:,.2f}"

    app.slider("replay").set_value(0)
    app.number_input("solve_seed").set_value(6)
    app.selectbox("explained_customer").select(1)
    app.button("pin").click().run()
    assert headline(app)["Best cost"][0] == f"{expected.history[0].best.cost.total:,.2f}"
    assert "seed 5 · *your changes in the sidebar apply to the next run*" in words(app)
    assert expected.instance.names[1] in fed(app, "explanation")
    assert [LiveRun.of(item).result.cost for item in shelf().items() if item.pinned] == [expected.cost]


def test_a_change_of_instance_neither_disturbs_nor_loses_a_run():
    app = open_page(**SMALL)
    app.button("step").click().run()
    started = shown_run()
    picker(app).select("road-salt").run()
    assert "This run keeps the instance" in words(app)
    run(app)
    assert (shown_run(), started.result.generations) == (started, 3)
    picker(app).select("two-vans").run()
    assert (app.title[0].value, shown_run()) == ("Two vans", None)
    picker(app).select("village-bakery").run()
    assert shown_run() is started


def test_a_look_at_a_fifth_instance_deletes_no_run():
    app, costs = open_page(algorithm="ga", generations="1", population="4"), {}
    *solved, fifth = [each.key for each in samples() if each.instance.size <= 20][:5]
    for key in solved:
        costs[key] = headline(run(picker(app).select(key).run()))["Best cost"]
    picker(app).select(fifth).run()
    assert (shown_run(), len(kept_runs())) == (None, 4)
    for key, kept in zip(solved, kept_runs(), strict=True):
        assert headline(picker(app).select(key).run())["Best cost"] == costs[key]
        assert shown_run() is kept


def test_pinned_runs_are_named_by_how_their_instances_differ():
    app = open_page(**SMALL)
    for policy in Policy:
        app.segmented_control("picker_policy").set_value(policy).run()
        run(app).button("pin").click().run()
    turn_to(app, "compare").segmented_control("compare_view").set_value("Pinned runs").run()
    assert list(app.dataframe[0].value.index) == ["MA, policy OU", "MA, policy ML"]


def test_a_ninth_pin_unpins_nothing():
    app = open_page(**SMALL, algorithm="ga")
    for seed in range(1, 10):
        app.number_input("solve_seed").set_value(seed)
        run(app).button("pin").click().run()
    assert turn_to(app, "compare").segmented_control("compare_view").set_value("Pinned runs").run().dataframe
    assert app.dataframe[0].value["Seed"].tolist() == list("123456789")


@pytest.mark.parametrize("restarted", [False, True], ids=["reload", "restart"])
def test_a_finished_run_comes_back_and_is_not_made_again(restarted):
    app = run(open_page(**SMALL, seed="5"))
    numbers, link, item = headline(app), address(app), SOLVE.now.run
    back = reload(app, restarted=restarted)
    assert (headline(back)["Best cost"], address(back)) == (numbers["Best cost"], link)
    assert [(each.item_id, each.alive, each.cut_off) for each in kept_runs()] == [(item, False, False)]
    assert back.slider("replay").max == 3


def test_a_run_that_a_restart_cut_off_says_so_and_keeps_its_plan():
    app = settled(open_page(**SMALL).button("step").click().run())
    cost = headline(app)["Best cost"][0]
    back = reload(app, restarted=True)
    assert (headline(back)["Best cost"][0], shown_run().alive, len(kept_runs())) == (cost, False, 1)
    assert "Cut off" in words(back)


@pytest.mark.parametrize(("population", "preset"), [("50", "Deep"), ("51", None)])
def test_a_link_that_spells_out_a_preset_selects_it(population, preset):
    app = open_page(sample="village-bakery", population=population, generations="200", seed="3")
    assert presets(app).value == preset
    assert f"population {population} · VNS depth 15 · 200 generations · seed 3" in words(app)


def test_presets_switches_and_rules_reach_the_next_run():
    app = open_page(**SMALL, seed="4")
    presets(app).set_value("Deep").run()
    app.toggle("solve_move_group").set_value(False)
    app.toggle("picker_initial_holding").set_value(False)
    app.number_input("picker_vehicles").set_value(2)
    app.button_group("picker_policy").set_value(Policy.ML).run()
    run(app)
    result, moves = shown_run().result, set(Neighbourhood) - {Neighbourhood.GROUP}
    expected = PRESETS["Deep"].replace(seed=4, neighbourhoods=moves, threads=ALL_THREADS)
    assert result.parameters == expected.resolved(result.instance)
    assert (result.instance.policy, result.instance.vehicles, result.instance.initial_holding) == ("ml", 2, False)


def test_it_opens_shallow_and_threads_do_not_unmatch_a_preset():
    app = open_page()
    assert presets(app).value == "Shallow"
    app.number_input("solve_threads").set_value(1).run()
    presets(app).set_value("Deep").run()
    assert presets(app).value == "Deep"
    assert SOLVE.now.parameters == PRESETS["Deep"].replace(threads=1)


def test_an_operator_follows_the_scope_until_it_is_chosen():
    app = open_page(**SMALL)
    assert crossover(app).options[0] == f"Auto: {DEFAULT_OPERATORS['crossover'].label}"
    app.button_group("solve_scope").set_value("routes").run()
    assert crossover(app).options[0] == "Auto: Order crossover (paper's)"
    crossover(app).select("region")
    app.text_input("solve_vns_depth").set_value("2").run()
    run(app)
    used = shown_run().result.parameters
    assert (used.operators, used.vns_depth) == (PAPER_OPERATORS | {"crossover": Crossover.REGION}, 2)


def test_the_last_five_runs_of_an_instance_are_charted_once_each_until_cleared():
    app = open_page(**SMALL, algorithm="ga")
    for seed in (1, 2, 3, 4, 5, 6, 6, 7):
        app.number_input("solve_seed").set_value(seed).run()
        run(app)
    assert [earlier.parameters.seed for earlier in current_scene().earlier_runs] == [2, 3, 4, 5, 6]
    app.button_group("picker_policy").set_value(Policy.ML).run()
    assert current_scene().earlier_runs == ()
    app.button_group("picker_policy").set_value(Policy.OU).run()
    app.button("clear_earlier").click().run()
    assert (current_scene().earlier_runs, shown_run().result.parameters.seed) == ((), 7)
    assert len(kept_runs()) == 8


def test_a_run_of_the_first_release_shows_what_it_used():
    app = open_run((Path(__file__).parents[1] / "formats/fixtures/run-v1.json").read_bytes())
    assert shown_run().parameters.operators == SOLVE.now.parameters.operators == PAPER_OPERATORS
    assert all(text in words(app) for text in ("VNS depth not set", "order crossover"))


def test_a_saved_run_with_an_operator_of_ones_own_is_shown_and_not_run_with_another():
    result = solve(triangle(), generations=2)
    app = open_run(run_bytes(replace(result, parameters=result.parameters.replace(crossover="own:[a](b)"))))
    assert crossover(app).options[-1] == "Your own [a](b)"
    assert crossover(app).value == "own:[a](b)"
    assert not app.code
    app.button("run").click().run()
    assert [(each.alive, each.result.cost) for each in kept_runs()] == [(False, result.cost)]
    assert shown_run().result.cost == result.cost
    assert "Your own [a](b) is a Python function" in notice(app)
    crossover(app).select("ox").run()
    run(app)
    assert shown_run().result.parameters.crossover is Crossover.OX


def test_a_proof_stays_in_the_gap_until_the_instance_is_edited():
    app = choose(open_page(), triangle())
    assert headline(app)["Gap"][1] == "no best cost is known"
    app.button("prove").click().run()
    settled(app)
    assert headline(app)["Gap"][0] == "0.00%"
    assert headline(choose(app, triangle(name="Renamed")))["Gap"][1].startswith("to the optimum")
    assert headline(choose(app, triangle(capacity=81)))["Gap"][1] == "no best cost is known"


def test_an_instance_too_large_to_prove_is_told_so():
    app = open_page(sample="metropolis")
    assert "far too large to prove" in words(app.button("prove").click().run())


def test_an_infeasible_instance_shows_the_reason_and_no_cost():
    app = choose(open_page(), triangle(capacity=1))
    run(app)
    assert "This instance has no feasible plan. Harbour runs short" in words(app)
    assert headline(app)["Best cost"][1] == "no feasible plan"


def test_a_nonsense_link_is_explained_and_changes_nothing():
    app = open_page(sample="road-salt", pc="7")
    assert "The link was not followed. Pc must be between 0 and 1, not 7." in words(app)
    assert current_key() == LANDING_SAMPLE


def test_one_click_runs_both_policies():
    app = open_page(**SMALL)
    app.button("policies").click().run()
    settled(app)
    ou, ml = kept_runs()
    assert (ou.instance.policy, ml.instance.policy) == ("ou", "ml")
    assert verdict(ou.result.cost, ml.result.cost) in words(app)


def test_the_verdict_on_the_policies_is_honest():
    ou = Cost(80, 10, 10)
    assert "saves 10.00 (10.0%):** it spends 15.00 less on transport and 5.00 more on holding" in verdict(
        ou, Cost(65, 10, 15)
    )
    assert "the search's doing" in verdict(ou, Cost(81, 10, 10))
    assert verdict(None, ou) == "Only maximum-level gave a feasible plan."


def test_text_is_not_markdown():
    assert plain("[a](b) *c*\n# d") == r"\[a\]\(b\) \*c\* \# d"
