import pytest

from irp.catalogue import sample, samples
from irp.formats import instance_bytes
from irp.keeping.content import Kind
from irp.model.generator import Recipe, generate
from irp.ui.instance_picker import UNFINISHED
from irp.ui.instances.editor_state import cell_text, current_editor
from irp.ui.instances.state import INSTANCES
from irp.ui.live.chart import Click
from irp.ui.solve.state import shown_run
from irp.ui.state.choice import add_instance, current_entry, current_instance, current_key, entry_of, instance_labels
from irp.ui.state.tab import current_tab, shelf
from tests.formats.support import LIST, read
from tests.support import triangle
from tests.ui.support import (
    choose,
    click_twice,
    notice,
    open_page,
    picker,
    press,
    reload,
    text_of,
)

TABLE = b"name,x,y,start,max,demand,holding,production\nDepot,0,0,100,,,0.1,90\nHarbour,3,4,10,60,90,0.2,\n"


def turn(app, view):
    INSTANCES.change(view=view)
    assert not app.run().exception
    return app


def edit(app, table, **edits):
    """The table reports all that was done to it since it was given its rows."""
    key = next(each.key for each in app.dataframe if each.key.startswith(f"editor_{table}_"))
    app.session_state[key] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []} | edits
    return app


def take_the_way_out(app):
    next(button for button in app.button if (button.key or "").startswith("way_out_0")).click().run()


def upload(app, filename, data, key="instance_file"):
    app.file_uploader(key).set_value((filename, data, "text/plain")).run()
    assert not app.exception


def test_the_gallery_shows_every_sample_and_selects_one():
    app = open_page("instances")
    assert all(item.instance.description in text_of(app.markdown) for item in samples())
    app.button("select_two-vans").click().run()
    assert current_instance() == sample("two-vans").instance


def test_the_generator_offers_what_the_library_generates():
    app = open_page("instances", view="Generate")
    app.number_input("recipe_customers").set_value(8).run()
    press(app, "Use this instance")
    app.segmented_control("recipe_layout").set_value("ring").run()
    press(app, "Use this instance")
    recipe = Recipe(customers=8, layout="ring")
    assert current_entry().recipe == recipe
    assert current_instance().fingerprint == generate(recipe).fingerprint
    assert picker(app).options[-2:] == ["Generated 8×3, seed 1", "Generated 8×3, seed 1 (2)"]


def test_the_sidebar_does_not_overwrite_a_generated_namesake_and_the_same_recipe_is_kept_once():
    app = open_page("instances", view="Generate")
    app.number_input("recipe_customers").set_value(5)
    app.segmented_control("recipe_layout").set_value("clustered")
    press(app, "Use this instance")
    app.number_input("picker_customers").set_value(5)
    for _ in range(2):
        press(app, "Generate instance")
    kept = [entry_of(item.id).instance.fingerprint for item in shelf().items(Kind.INSTANCE)]
    assert kept == [generate(customers=5, layout="clustered").fingerprint, generate(customers=5).fingerprint]


def test_a_thirty_first_instance_deletes_none_and_the_gallery_deletes_one_with_undo():
    app = open_page("instances")
    keys = [add_instance(triangle(capacity=80 + more)) for more in range(30)]
    press(app, "Generate instance")
    keys.append(current_key())
    app = reload(app, restarted=True)
    assert list(instance_labels())[len(samples()) :] == keys
    assert entry_of(keys[0]).instance == triangle()
    click_twice(app, app.button(f"delete--{keys[-1]}"))
    assert [item.id for item in shelf().items()] == keys[:-1]
    assert len(picker(press(app, "Undo")).options) == len(samples()) + 31


def test_the_generator_does_not_offer_what_has_no_plan():
    app = open_page("instances", view="Generate")
    app.text_input("recipe_capacity_factor").set_value("0,2").run()
    assert "No plan can exist" in text_of(app.error)
    assert next(button for button in app.button if button.label == "Use this instance").disabled
    app.text_input("recipe_holding_low").set_value("9").run()
    assert "The highest holding cost must be" in text_of(app.error)
    press(app, "Back to the paper's recipe")
    assert app.success and not app.error


def test_edits_go_to_one_copy_and_can_be_undone():
    app = open_page("instances", view="Edit")
    app.text_input("editor_capacity").set_value("5000").run()
    app.number_input("picker_vehicles").set_value(2).run()
    app.number_input("editor_horizon").set_value(6).run()
    app.text_input("editor_name").set_value("Mine").run()
    instance = current_instance()
    assert (instance.name, instance.capacity, instance.vehicles, instance.periods) == ("Mine", 5000, 2, 6)
    assert len(instance_labels()) == len(samples()) + 1
    assert entry_of("market-towns").instance == sample("market-towns").instance
    press(app, "Undo")
    press(app, "Undo")
    assert (current_instance().name, current_instance().periods) == ("Market towns (edited)", 4)


def test_unfinished_edits_survive_a_look_at_another_instance():
    app = open_page("instances", view="Edit")
    app.toggle("editor_geographic").set_value(True).run()
    assert "Row 1, Longitude" in text_of(app.error)
    assert current_instance().fingerprint == sample("market-towns").instance.fingerprint
    unfinished = current_key()
    picker(app).set_value("olive-oil").run()
    assert not app.error
    picker(app).set_value(unfinished).run()
    assert "Row 1, Longitude" in text_of(app.error)
    assert "Row 1, Longitude" in text_of(reload(app, restarted=True).error)


def test_solve_it_is_refused_until_a_bad_cell_is_mended_and_then_solves_all_the_edits():
    app = open_page("instances", view="Edit", sample="village-bakery")
    edit(app, "customers", edited_rows={0: {"demand": "-1"}}).run()
    app.text_input("editor_capacity").set_value("500")
    press(app, "Solve it")
    assert (app.title[0].value, notice(app), shelf().items(Kind.RUN)) == ("Instances", UNFINISHED, [])
    press(edit(app, "customers", edited_rows={0: {"demand": "1"}}), "Solve it")
    assert (shown_run().instance.capacity, shown_run().instance.customers[0].demand) == (500, 1)


@pytest.mark.parametrize("restarted", [False, True], ids=["at once", "after a restart"])
def test_switching_lat_lon_off_and_on_keeps_the_cost_per_km(restarted):
    app = choose(open_page("instances", view="Edit"), triangle(cost_per_km=2.5))
    app.toggle("editor_geographic").set_value(False).run()
    assert not current_instance().geographic
    app = reload(app, restarted=True) if restarted else app
    app.toggle("editor_geographic").set_value(True).run()
    assert current_instance().cost_per_km == float(app.text_input("editor_per_km").value) == 2.5


def test_a_table_is_asked_for_what_it_lacks_and_then_checked():
    app = open_page("instances", view="Upload")
    upload(app, "port.CSV", TABLE)
    assert "number of periods" in text_of(app.info)
    app.text_input("upload_periods").set_value("3").run()
    assert "vehicle capacity" in text_of(app.info)
    app.text_input("upload_capacity").set_value("50").run()
    app.text_input("upload_capacity").set_value("100").run()
    assert (current_instance().name, current_instance().capacity) == ("port", 100)
    assert "Harbour uses 90 a period but holds only 60." in text_of(app.error)


def test_a_list_of_customers_needs_one_switch_and_its_assumptions_can_be_changed():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.encode())
    assert current_entry().sample == "market-towns"
    app.toggle("upload_assume").set_value(True).run()
    assert "'Phone' is not used for planning" in text_of(app.info)
    app.text_input("upload_assumed_max_cover").set_value("5").run()
    assert list(app.dataframe[0].value["max"][1:]) == [50, 100]
    assert current_instance().customers[0].details == {"Phone": "0171 1"}


def test_changing_one_option_keeps_the_others_and_the_sidebar_s_rules():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.replace("Demand", "Bedarf").encode())
    app.multiselect("upload_column_demand").set_value(["Bedarf"]).run()
    app.toggle("upload_assume").set_value(True).run()
    app.number_input("picker_vehicles").set_value(3).run()
    next(toggle for toggle in app.toggle if toggle.label.startswith("Round distances")).set_value(True).run()
    app.text_input("upload_assumed_holding").set_value("0.5").run()
    app.text_input("upload_periods").set_value("4").run()
    app.text_input("upload_capacity").set_value("99").run()
    instance = current_instance()
    assert (instance.periods, instance.capacity, instance.vehicles, instance.round_distances) == (4, 99, 3, True)
    assert (instance.customers[1].demand, instance.customers[1].holding) == (20, 0.5)


@pytest.mark.parametrize("view", ["Upload", "Check-up", "Edit"])
def test_a_way_out_is_applied_in_one_click(view):
    app = open_page("instances", view="Upload")
    upload(app, "tight.json", instance_bytes(triangle(capacity=15), ".json"))
    take_the_way_out(turn(app, view))
    assert current_instance().capacity == 40
    assert "a plan exists" in text_of(app.success)


def test_a_way_out_keeps_an_assumed_fleet_as_it_was_offered():
    app = open_page("instances", view="Upload")
    upload(app, "shops.csv", LIST.encode())
    app.toggle("upload_assume").set_value(True).run()
    app.text_input("upload_capacity").set_value("5").run()
    take_the_way_out(app)
    assert (current_instance().capacity, current_instance().vehicles) == (20, 2)
    assert app.text_input("upload_vehicles").value == "2"


def test_the_upload_tab_does_not_claim_an_instance_that_a_way_out_has_replaced():
    app = open_page("instances", view="Upload")
    upload(app, "tight.json", instance_bytes(triangle(capacity=15), ".json"))
    assert "is now on every page" in text_of(app.markdown)
    take_the_way_out(turn(app, "Check-up"))
    assert "is now on every page" not in text_of(turn(app, "Upload").markdown)
    assert current_instance().capacity == 40
    press(app, "Select it")
    assert current_instance().capacity == 15


def test_a_wrong_distance_file_can_be_removed_after_a_look_at_another_tab():
    app = open_page("instances", view="Upload")
    upload(app, "triangle.json", instance_bytes(triangle(), ".json"))
    upload(app, "wrong.csv", b",a,b\na,0,1\nb,1,0\n", "matrix_file")
    assert turn(turn(app, "Gallery"), "Upload").error
    assert not app.button("matrix_remove").click().run().error
    assert current_instance() == triangle()


def test_a_wrong_file_does_not_cost_the_column_matches_of_the_one_before():
    app, data = open_page("instances", view="Upload"), LIST.replace("Demand", "Bedarf").encode()
    upload(app, "shops.csv", data)
    app.multiselect("upload_column_demand").set_value(["Bedarf"]).run()
    app.toggle("upload_assume").set_value(True).run()
    instance = current_instance()
    for come_back in (lambda: press(app, "Close the file"), lambda: upload(app, "shops.csv", data)):
        upload(app, "wrong.csv", b"\x00\xff\x01")
        assert app.error
        come_back()
        assert (app.multiselect("upload_column_demand").value, len(app.error)) == (["Bedarf"], 0)
        assert (current_instance(), len(shelf().items(Kind.INSTANCE))) == (instance, 1)


def test_an_edit_keeps_the_other_columns():
    app = choose(open_page("instances", view="Edit"), read(LIST, assume=True))
    edit(app, "customers", edited_rows={1: {"x": "5"}}, deleted_rows=[0]).run()
    assert [(customer.x, customer.details) for customer in current_instance().customers] == [(5, {"Phone": "+44 2"})]


def test_equal_vehicles_become_kinds_that_can_be_edited_and_become_equal_again():
    app = open_page("instances", sample="two-vans", view="Edit")
    capacity = current_instance().capacity
    app.toggle("editor_mixed").set_value(True).run()
    lorry = {"name": "Lorry", "capacity": "5000", "shift": "8 h"}
    assert not edit(app, "vehicles", edited_rows={0: {"trips": "2"}}, added_rows=[lorry]).run().exception
    kinds = [(kind.name, kind.capacity, kind.count, kind.trips, kind.shift) for kind in current_instance().fleet]
    assert kinds == [("Vehicle", capacity, 2, 2, None), ("Lorry", 5000, 1, 1, 480)]
    assert app.number_input("picker_vehicles").disabled and "until you give a speed" in text_of(app.caption)
    app.toggle("editor_mixed").set_value(False).run()
    assert (current_instance().fleet, current_instance().capacity, current_instance().vehicles) == ((), 5000, 3)
    assert press(app, "Undo") and len(current_instance().fleet) == 2


@pytest.mark.parametrize(("typed", "minutes"), [("0.5 h", 30), ("0:45", 45), ("2 days", None), ("9:00", None)])
def test_a_typed_time_is_read_as_in_a_file_or_refused(typed, minutes):
    app = open_page("instances", sample="village-bakery", view="Edit")
    assert not edit(app, "customers", edited_rows={0: {"service": typed}}).run().exception
    assert current_instance().service[1] == (minutes or 0)
    assert ("Row 1, Unloading (min)" in text_of(app.error)) == (minutes is None)


def test_an_upload_shows_its_vehicles_and_its_assumed_cover_and_takes_times():
    content = f"{LIST}\nVehicle,Count,Capacity,Shift\nVan,2,400,8:30\nLorry,1,900,8:00\n"
    app = open_page("instances", view="Upload")
    upload(app, "week.csv", content.encode())
    app.toggle("upload_assume").set_value(True).run()
    assert app.dataframe[0].value["Shift (min)"].tolist() == [510, 480]
    assert app.text_input("upload_shift").placeholder == "Each its own"
    assert app.text_input("upload_assumed_cover").value == "2"
    assert all(customer.closing == 2 * customer.demand for customer in current_instance().customers)
    app.text_input("upload_speed").set_value("50").run()
    app.text_input("upload_unloading").set_value("10").run()
    assert (current_instance().speed, current_instance().service[1], len(current_instance().fleet)) == (50, 10, 2)


def test_one_file_s_options_do_not_reach_the_next():
    app = open_page("instances", view="Upload")
    upload(app, "port.csv", TABLE)
    app.text_input("upload_periods").set_value("9").run()
    upload(app, "triangle.xlsx", instance_bytes(triangle(), ".xlsx"))
    assert current_instance() == triangle()


@pytest.mark.parametrize("data", [b"", b"\x00\xff\x01", TABLE.replace(b"60", b"-1"), b" " * (20 * 2**20 + 1)], ids=len)
def test_a_bad_file_gets_a_message_and_changes_nothing(data):
    app = open_page("instances", view="Upload")
    upload(app, "bad.csv", data)
    assert text_of(app.error).startswith("bad.csv: ")
    assert current_entry().sample == "market-towns"


def test_the_check_up_lists_the_soonest_first():
    app = open_page("instances", view="Check-up")
    picker(app).set_value("village-bakery").run()
    table = app.dataframe[0].value
    assert list(table["Customer"]) == ["Café", "Inn", "Harbour", "School", "Lighthouse"]
    assert list(table["Runs short in period"]) == [1, 2, 2, 3, 3]


def test_a_cell_that_cannot_be_read_is_named_and_stays_as_typed_after_a_reload():
    app = open_page("instances", view="Edit", sample="village-bakery")
    edit(app, "customers", edited_rows={0: {"maximum": "1,250", "x": "west"}, 1: {"holding": "$1"}}).run()
    app = reload(app, restarted=True)
    assert list(app.dataframe[1].value.loc[1, ["x", "maximum"]]) == ["west", "1,250"]
    assert "Row 1, x:** The value for Café must be a number" in text_of(app.error)
    assert "could be 1.25 or 1250" in text_of(app.error).replace("\\", "")
    edit(app, "customers", edited_rows={0: {"x": "7,25"}}).run()  # which says nothing of an earlier cell
    assert [(fault.node, fault.column) for fault in current_editor().faults] == [(1, "maximum")]
    edit(app, "customers", edited_rows={0: {"x": "7,25", "maximum": "1250"}}).run()
    first, second, *_ = current_instance().customers
    assert (first.x, first.maximum, second.holding) == (7.25, 1250, 1)


def test_rows_added_and_deleted_in_the_table():
    app = open_page("instances", view="Edit", sample="village-bakery")
    editor = current_editor()
    typical = {column: cell_text(cell) for column, cell in editor.draft.typical_amounts().items()}
    added, renamed = typical | {"_index": None, "x": "1"}, {2: {"name": "Tavern"}}
    edit(app, "customers", edited_rows=renamed, added_rows=[added]).run()
    assert [(fault.node, fault.column) for fault in editor.faults] == [(6, "y")]
    edit(app, "customers", edited_rows=renamed, added_rows=[added | {"y": "2"}], deleted_rows=[0]).run()
    assert current_instance().names == ("Bakery", "School", "Tavern", "Harbour", "Lighthouse", "Customer 5")

    editor.click(Click(0, 0, item=2))
    press(app.run(), "Remove")
    edit(app, "supplier", edited_rows={0: {"production": "5"}}).run()
    assert "Tavern" not in current_instance().names and current_instance().supplier.production == 5
    assert current_editor() is editor


@pytest.mark.parametrize(("typed", "read"), [("1.250,5", 1250.5), ("1 250", 1250), ("0,5", 0.5), ("1.250", 1.25)])
def test_a_typed_number_is_read_as_in_a_file(typed, read):
    open_page("instances", view="Edit").text_input("editor_capacity").set_value(typed).run()
    assert current_instance().capacity == read


@pytest.mark.parametrize("typed", ["1,250", "-1", "many", ""])
def test_a_typed_number_that_is_unclear_or_out_of_range_changes_nothing(typed):
    app = open_page("instances", view="Edit")
    before = current_instance(), app.text_input("editor_capacity").value
    app.text_input("editor_capacity").set_value(typed).run()
    assert (current_instance(), app.text_input("editor_capacity").value) == before
    assert bool(current_tab().notice) == bool(typed)
