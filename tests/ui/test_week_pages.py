"""A fleet's week on the Solve and Compare pages."""

from dataclasses import replace

from irp.catalogue.samples import load_sample
from irp.keeping.content import Kind
from irp.model import VehicleKind, evaluate
from irp.ui.solve.state import shown_run
from irp.ui.state.choice import current_instance, current_key, entry_for
from irp.ui.state.tab import shelf
from tests.support import triangle
from tests.ui.support import HOSTILE, address, choose, click_twice, fed, headline, notice, open_page, press, settled

QUICK = {"generations": "2", "pace": "full-speed"}


def small_week(**changes):
    base = triangle()
    fleet = (VehicleKind(name=HOSTILE[0], capacity=80, shift=60, fixed_cost=5),)
    return base.replace(fleet=fleet, speed=60, supplier=replace(base.supplier, closed=[2]), cover=1, **changes)


def test_the_farms_open_on_a_plan_that_keeps_the_shifts_and_on_its_table():
    app = open_page(sample="farm-fuel", newcomer=True)
    assert headline(app)["Best cost (€)"][1] == "a quick first plan"
    assert "The supplier is closed" in fed(app, "week") and "tab" not in address(app)


def test_each_next_week_starts_from_the_last_and_a_double_click_makes_one():
    app = settled(press(choose(open_page(**QUICK), small_week()), "Run"))
    for week in (2, 3):
        result = shown_run().result
        settled(click_twice(app, app.button("next_week")))
        assert current_instance().name == f"Triangle, week {week}" and shown_run().result.plan
        assert (current_instance().start == evaluate(result.instance, result.plan).stock[-1]).all()
        assert (current_instance().fleet, current_instance().cover) == (result.instance.fleet, 1)
    assert HOSTILE[0] not in fed(app, "week") and "&lt;img" in fed(app, "week")


def test_assumed_holding_leads_neither_the_headline_nor_my_work():
    app = settled(press(choose(open_page(**QUICK), small_week(holding_assumed=True)), "Run"))
    transport = f"{shown_run().result.cost.transport:.2f}"
    value, note = headline(app)["Transport cost"]
    assert value == transport and "assumed holding" in note
    assert shelf().latest(Kind.RUN).about.startswith(f"{transport} + ")


def test_a_presenter_turns_between_the_map_and_the_week():
    app = press(open_page(sample="farm-fuel", present="1"), "Week")
    assert "Tanker" in fed(app, "week") and address(app)["week"] == "1"
    assert "week" not in address(press(app, "Map"))
    assert "Week" not in [button.label for button in open_page(sample="two-vans", present="1").button]


def test_a_race_shows_each_racers_week():
    app = open_page("compare", sample="farm-fuel", view="Race")
    assert all(kind.name in fed(app, "race_week_1") for kind in load_sample("farm-fuel").fleet)


def test_the_sidebar_sets_the_number_of_a_single_kind_and_an_edit_keeps_it():
    app = choose(open_page("instances", view="Edit"), small_week(trips=10))
    key, vehicles = current_key(), app.number_input("picker_vehicles")
    assert vehicles.max == 12
    vehicles.set_value(3).run()
    assert [(kind.count, kind.shift) for kind in current_instance().fleet] == [(3, 60)]
    assert entry_for(current_instance()).key == key
    app.number_input("editor_horizon").set_value(4).run()
    assert (current_instance().periods, current_instance().vehicles) == (4, 3)


def test_a_link_cannot_change_the_number_of_several_kinds():
    app = open_page(sample="farm-fuel", vehicles="5")
    assert current_instance().vehicles == 2 and "several kinds" in notice(app)
