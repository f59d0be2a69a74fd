import shlex

import pytest

import irp
from irp.catalogue import LANDING_SAMPLE
from irp.keeping.content import Kind
from irp.keeping.simulations import KeptSimulations
from irp.simulation.scenario import Strategy
from irp.ui.background import compilation
from irp.ui.background.work import RUNNING
from irp.ui.state.tab import shelf
from tests.cli.support import irp as command
from tests.ui.support import (
    address,
    choose,
    fed,
    hostile_triangle,
    is_out_of_date,
    notice,
    open_page,
    picker,
    press,
    reload,
    settled,
    tell,
    text_of,
    turn_to,
)

BAKERY = irp.load_sample("village-bakery")


def upload(app, data):
    return app.file_uploader("demand_file").set_value(("mine.csv", data, "text/csv")).run()


def board(app):
    return fed(app, "simulate_board")


def final_costs(app):
    return [line["y"][-1] for line in fed(app, "simulate_player")["curves"][0]["data"]]


def dial(app, label):
    return next(slider for slider in app.select_slider if slider.label.startswith(label))


def test_it_opens_on_its_sample_unless_another_was_chosen():
    assert address(open_page("simulate")) == {"sample": "heating-oil"}
    assert address(turn_to(open_page(sample="two-vans"), "simulate")) == {"sample": "two-vans"}


def test_a_look_at_it_leaves_the_instance_of_solve_alone():
    app = turn_to(open_page(), "simulate")
    assert address(turn_to(app, "solve"))["sample"] == LANDING_SAMPLE


def test_the_dials_the_link_and_the_command_give_the_same_days(capsys):
    app = open_page("simulate", sample="village-bakery", days="6", left="fixed")
    for label, value in (("Variation", 0.55), ("Safety", 0.2), ("Look", 3.0), ("Price", 0.97)):
        dial(app, label).set_value(value).run()
    app.toggle("simulate_transshipment").set_value(True).run()
    settings = {"days": 6, "variation": 0.55, "safety_stock": 0.2, "look_ahead": 3, "shortage_cost": 0.97}
    costs = [irp.simulate(BAKERY, name, transshipment=True, **settings).cost.total for name in ("fixed", "rolling")]
    assert final_costs(settled(app)) == pytest.approx(costs)
    assert final_costs(settled(open_page("simulate", **address(app)))) == final_costs(app)
    out = command(capsys, *shlex.split(app.code[-1].value)[1:], "--workers", 1).out
    assert all(f"{cost:,.2f}" in out for cost in costs)


def test_a_generated_instances_variation_is_not_the_demands():
    link = {"customers": "4", "periods": "3", "demand": "noisy", "variation": "0.2", "demand_variation": "1.75"}
    app = open_page("simulate", days="2", **link)
    assert address(app).items() >= link.items()
    assert dial(app, "Variation").value == 1.75


@pytest.mark.parametrize(
    ("link", "words"), [({"days": "400"}, "365"), ({"left": "best"}, "reorder"), ({"table": "mine.csv"}, "no link")]
)
def test_a_bad_link_changes_nothing(link, words):
    app = open_page("simulate", sample="two-vans", **link)
    assert words in notice(app)
    assert address(app) == {"sample": "heating-oil"}


def test_another_instance_gets_its_own_price():
    app = open_page("simulate", sample="village-bakery", shortage_cost="5", days="2")
    assert "shortage_cost" not in address(picker(app).select("two-vans").run())


def test_a_table_is_used_where_it_fits_and_explained_where_it_does_not():
    app = choose(open_page("simulate", days="9"), instance := hostile_triangle())
    upload(app, b"id,1,2\n1,5,50\n2,0,7\n")
    demand = dict(zip(instance.names[1:], ([5, 50], [0, 7]), strict=True))
    assert final_costs(settled(app))[1] == pytest.approx(irp.simulate(instance, demand=demand).cost.total)
    picker(app).select("village-bakery").run()
    assert "no row for" in app.error[0].value
    assert final_costs(settled(app))[1] == pytest.approx(irp.simulate(BAKERY, days=2).cost.total)


def test_what_a_table_loses_is_a_warning():
    app = choose(open_page("simulate", days="2"), hostile_triangle())
    upload(app, b"id,1,2\n1,5,50\n2,0,7\nStranger,1,1\n")
    assert "Stranger" in settled(app).sidebar.warning[0].value


def test_hindsight_is_explained_where_it_loses():
    lost = []
    for days in ("2", "12"):
        app = settled(open_page("simulate", sample="village-bakery", right="hindsight", days=days))
        reorder, hindsight = final_costs(app)
        lost.append(hindsight > reorder)
        assert any("Hindsight can lose" in each.value for each in app.markdown) == lost[-1]
    assert lost == [True, False]


def test_a_large_simulation_waits_to_be_asked_and_can_be_stopped():
    app = open_page("simulate", sample="metropolis")
    assert (RUNNING, shelf().items()) == (set(), [])
    app.button("simulate_start").click().run().button("simulate_stop").click().run()
    assert "It was stopped." in [caption.value for caption in settled(app).caption]


def test_many_seeds_from_a_link():
    app = settled(open_page("simulate", view="Many seeds", sample="village-bakery", days="3", runs="2", run="1"))
    assert "Over 2 seeds" in app.info[0].value
    assert len(fed(app, "study_chart")["data"]) == 8
    assert address(app)["run"] == "1"
    assert not is_out_of_date(app)
    assert is_out_of_date(dial(app, "Variation").set_value(0.5).run())
    assert "run" not in address(app)


def test_the_export_of_many_seeds_repeats_the_results_on_show_whatever_the_dials_say(in_threads):
    app = settled(open_page("simulate", view="Many seeds", sample="village-bakery", days="3", runs="2", run="1"))
    link, line = recipes = [code.value for code in app.code]
    assert "sample=village-bakery" in link and "--days 3" in line
    dial(app, "Variation").set_value(0.5).run()
    app.number_input("simulate_runs").set_value(3).run()
    picker(app).select("two-vans").run()
    assert [code.value for code in app.code] == recipes


def test_the_days_of_one_strategy_are_never_shown_as_anothers(hold_compilation):
    app = settled(open_page("simulate", sample="village-bakery", days="3"))
    film = fed(app, "simulate_player")
    held = hold_compilation(compilation, "start_compiling")
    app.selectbox("simulate_right").select(Strategy.FIXED).run()
    assert fed(app, "simulate_player") == film  # which has the names of its own strategies
    assert is_out_of_date(app) and not app.main.download_button

    held.set()
    assert final_costs(settled(app))[1] == pytest.approx(irp.simulate(BAKERY, "fixed", days=3).cost.total)
    assert fed(app, "simulate_player")["sides"][1]["label"] == Strategy.FIXED.label
    assert not is_out_of_date(app)


def test_a_game_outlasts_a_change_of_its_days_and_a_restart():
    compilation.start_compiling().join()
    app = open_page("simulate", view="You dispatch", sample="village-bakery", days="5")
    for day in (0, 1, 1, 2):  # one is sent twice
        tell(app, "simulate_board", {"game": board(app)["game"], "day": day, "customers": [1, 2]})
    played = board(app)
    assert played["day"] == 3
    for days, day, ended in ((3, 3, True), (2, 2, True), (5, 3, False)):
        app.number_input("simulate_days").set_value(days).run()
        assert (board(app)["day"], board(app)["ended"]) == (day, ended)
    assert board(app) == played == board(reload(app, restarted=True))
    assert len(shelf().items(Kind.GAME)) == 1


def test_an_unclear_history_is_asked_about_and_then_charted():
    app = open_page("simulate", sample="village-bakery")
    rows = (f"{day},{name},9,{day}" for day in (1, 2) for name in BAKERY.names[1:])
    upload(app, "\n".join(["day,name,forecast,actual", *rows]).encode())
    assert "'forecast' and 'actual' could each be the demand" in text_of(app.sidebar.info)
    app = settled(press(app, "actual"))
    assert fed(app, "demand_chart")["data"][0]["y"] == [5, 10]
    (item,) = (item for item in shelf().items(Kind.SIMULATION) if "mine.csv" in item.about)
    assert KeptSimulations.of_files(shelf().files(item.id)).setting.history[:, 1].tolist() == [1, 2]
