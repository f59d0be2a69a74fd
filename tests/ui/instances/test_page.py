import pytest
import streamlit as st

from irp.catalogue import sample, samples
from irp.formats import instance_bytes
from irp.model.generator import Recipe, generate
from irp.ui.instances.editor_state import current_editor
from irp.ui.live.chart import Click
from irp.ui.visitors.session import add_instance, current_instance, select_instance
from tests.formats.support import LIST, read
from tests.support import triangle
from tests.ui.support import kept, open_page, picker

TABLE = b"name,x,y,start,max,demand,holding,production\nDepot,0,0,100,,,0.1,90\nHarbour,3,4,10,60,90,0.2,\n"


class SessionState(dict):
    __getattr__, __setattr__ = dict.__getitem__, dict.__setitem__


def selected(app):
    session = kept(app, "session")
    return session.entries[session.current]


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def text(elements):
    """As a reader sees it, without the marks that keep it from being Markdown."""
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def upload(app, filename, data):
    app.file_uploader(key="instance_file").set_value((filename, data, "text/plain")).run()
    assert not app.exception


def test_the_gallery_shows_every_sample_and_selects_one():
    app = open_page("instances")
    assert all(item.instance.description in text(app.markdown) for item in samples())
    app.button(key="select_two-vans").click().run()
    assert selected(app).instance == sample("two-vans").instance


def test_the_generator_offers_what_the_library_generates():
    app = open_page("instances", view="Generate")
    app.number_input(key="recipe_customers").set_value(8).run()
    press(app, "Use this instance")
    app.segmented_control(key="recipe_layout").set_value("ring").run()
    press(app, "Use this instance")
    recipe = Recipe(customers=8, layout="ring")
    assert selected(app).recipe == recipe
    assert selected(app).instance.fingerprint == generate(recipe).fingerprint
    assert picker(app).options[-2:] == ["Generated 8×3, seed 1", "Generated 8×3, seed 1 (2)"]


def test_the_generator_does_not_offer_what_has_no_plan():
    app = open_page("instances", view="Generate")
    app.number_input(key="recipe_capacity_factor").set_value(0.2).run()
    assert "No plan can exist" in text(app.error)
    assert next(button for button in app.button if button.label == "Use this instance").disabled
    app.number_input(key="recipe_holding_low").set_value(9.0).run()
    assert "The highest holding cost must be" in text(app.error)
    press(app, "Back to the paper's recipe")
    assert app.success and not app.error


def test_edits_go_to_one_copy_and_can_be_undone():
    app = open_page("instances", view="Edit")
    app.number_input(key="editor_capacity").set_value(5000.0).run()
    app.number_input(key="picker_vehicles").set_value(2).run()
    app.number_input(key="editor_horizon").set_value(6).run()
    app.text_input(key="editor_name").set_value("Mine").run()
    instance = selected(app).instance
    assert (instance.name, instance.capacity, instance.vehicles, instance.periods) == ("Mine", 5000, 2, 6)
    assert len(kept(app, "session").entries) == len(samples()) + 1
    assert kept(app, "session").entries["market-towns"].instance == sample("market-towns").instance
    press(app, "Undo")
    press(app, "Undo")
    assert (selected(app).instance.name, selected(app).instance.periods) == ("Market towns (edited)", 4)


def test_unfinished_edits_survive_a_look_at_another_instance():
    app = open_page("instances", view="Edit")
    app.toggle(key="editor_geographic").set_value(True).run()
    assert "Row 1, Longitude" in text(app.error)
    assert selected(app).sample == "market-towns"
    picker(app).set_value("olive-oil").run()
    assert not app.error
    picker(app).set_value("market-towns").run()
    assert "Row 1, Longitude" in text(app.error)


def test_a_table_is_asked_for_what_it_lacks_and_then_checked():
    app = open_page("instances", view="Upload")
    upload(app, "port.CSV", TABLE)
    assert "number of periods" in text(app.info)
    app.number_input(key="upload_periods").set_value(3).run()
    assert "vehicle capacity" in text(app.info)
    app.number_input(key="upload_capacity").set_value(50.0).run()
    app.number_input(key="upload_capacity").set_value(100.0).run()
    assert (selected(app).instance.name, selected(app).instance.capacity) == ("port", 100)
    assert "Harbour uses 90 a period but holds only 60." in text(app.error)


def test_a_list_of_customers_needs_one_switch_and_its_assumptions_can_be_changed():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.encode())
    assert selected(app).sample == "market-towns"
    app.toggle(key="upload_assume").set_value(True).run()
    assert "'Phone' is not used for planning" in text(app.info)
    app.number_input(key="upload_assumed_max_cover").set_value(5.0).run()
    assert list(app.dataframe[0].value["max"][1:]) == [50, 100]
    assert selected(app).instance.customers[0].details == {"Phone": "0171 1"}


def test_changing_one_option_keeps_the_others_and_the_sidebar_s_rules():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.replace("Demand", "Bedarf").encode())
    app.multiselect(key="upload_column_demand").set_value(["Bedarf"]).run()
    app.toggle(key="upload_assume").set_value(True).run()
    app.number_input(key="picker_vehicles").set_value(3).run()
    next(toggle for toggle in app.toggle if toggle.label.startswith("Round distances")).set_value(True).run()
    app.number_input(key="upload_assumed_holding").set_value(0.5).run()
    app.number_input(key="upload_periods").set_value(4).run()
    app.number_input(key="upload_capacity").set_value(99.0).run()
    instance = selected(app).instance
    assert (instance.periods, instance.capacity, instance.vehicles, instance.round_distances) == (4, 99, 3, True)
    assert (instance.customers[1].demand, instance.customers[1].holding) == (20, 0.5)


@pytest.mark.parametrize("view", ["Upload", "Check-up", "Edit"])
def test_a_way_out_is_applied_in_one_click(view):
    app = open_page("instances", view="Upload")
    upload(app, "tight.json", instance_bytes(triangle(capacity=15), ".json"))
    app.session_state.view = view
    app.run().button(key="way_out_0").click().run()
    assert selected(app).instance.capacity == 40
    assert "a plan exists" in text(app.success)


def test_a_way_out_keeps_an_assumed_fleet_as_it_was_offered():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.encode())
    app.toggle(key="upload_assume").set_value(True).run()
    app.number_input(key="upload_capacity").set_value(5.0).run()
    app.button(key="way_out_0").click().run()
    assert (selected(app).instance.capacity, selected(app).instance.vehicles) == (20, 2)
    assert app.number_input(key="upload_vehicles").value == 2


def test_an_edit_keeps_the_other_columns(monkeypatch):
    monkeypatch.setattr(st, "session_state", SessionState())
    add_instance(read(LIST, assume=True))
    current_editor().edit_customers({"edited_rows": {1: {"x": 5}}, "deleted_rows": [0]})
    assert [(customer.x, customer.details) for customer in current_instance().customers] == [(5, {"Phone": "+44 2"})]


def test_one_file_s_options_do_not_reach_the_next():
    app = open_page("instances", view="Upload")
    upload(app, "port.csv", TABLE)
    app.number_input(key="upload_periods").set_value(9).run()
    upload(app, "triangle.xlsx", instance_bytes(triangle(), ".xlsx"))
    assert selected(app).instance == triangle()


@pytest.mark.parametrize("data", [b"", b"\x00\xff\x01", TABLE.replace(b"60", b"-1"), b" " * (20 * 2**20 + 1)], ids=len)
def test_a_bad_file_gets_a_message_and_changes_nothing(data):
    app = open_page("instances", view="Upload")
    upload(app, "bad.csv", data)
    assert text(app.error).startswith("bad.csv: ")
    assert selected(app).sample == "market-towns"


def test_the_check_up_lists_the_soonest_first():
    app = open_page("instances", view="Check-up")
    picker(app).set_value("village-bakery").run()
    table = app.dataframe[0].value
    assert list(table["Customer"]) == ["Café", "Inn", "Harbour", "School", "Lighthouse"]
    assert list(table["Runs short in period"]) == [1, 2, 2, 3, 3]


def test_rows_added_and_deleted_in_the_table(monkeypatch):
    monkeypatch.setattr(st, "session_state", SessionState())
    select_instance("village-bakery")
    editor = current_editor()
    added = editor.draft.typical_amounts() | {"_index": None, "x": 1}
    editor.edit_customers({"edited_rows": {2: {"name": "Tavern"}}, "added_rows": [added]})
    assert [(fault.node, fault.column) for fault in editor.faults] == [(6, "y")]
    edits = {"edited_rows": {2: {"name": "Tavern"}}, "added_rows": [added | {"y": 2}], "deleted_rows": [0]}
    editor.edit_customers(edits)
    assert current_instance().names == ("Bakery", "School", "Tavern", "Harbour", "Lighthouse", "Customer 5")

    editor.click(Click(0, 0, item=2))
    editor.remove_selected()
    editor.edit_supplier({"edited_rows": {0: {"production": 5}}})
    assert "Tavern" not in current_instance().names and current_instance().supplier.production == 5
    assert current_editor() is editor
