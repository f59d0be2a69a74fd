"""Upload asks where a file is unclear, and lets the visitor decide everything about reading it."""

from irp.ui.state.choice import current_instance
from tests.formats.support import LIST, TABLE, excel
from tests.ui.instances.test_page import upload
from tests.ui.support import open_page, press, reload, text_of

WHOLE = "periods,3\ncapacity,80\n" + TABLE
ROWS = [line.split(",") for line in WHOLE.splitlines()]


def test_a_question_has_a_button_for_each_answer_and_the_answer_is_kept():
    app = open_page("instances", view="Upload")
    upload(app, "a.xlsx", excel(Old=ROWS, New=[*ROWS[2:-1], ["Inn", 1, 1, 1, 9, 0, 1, 0]], Setup=ROWS[:2]))
    assert "both list 'Harbour'" in text_of(app.info)
    assert app.dataframe[0].value.loc[3, "A"] == "name"
    press(app, "New")
    assert current_instance().names == ("Supplier", "Harbour", "Inn")
    app = reload(app, restarted=True)
    assert app.multiselect("upload_sheet").value == ["New"]
    app.multiselect("upload_sheet").set_value(["Old"]).run()
    assert current_instance().names[2] == "Mill"


def test_the_supplier_can_be_chosen_and_unchosen():
    app = open_page("instances", view="Upload")
    upload(app, "a.csv", LIST.replace("Warehouse,0,0,,", "Bakery,0,0,0,").encode())
    app.toggle("upload_assume").set_value(True).run()
    press(app, "Bakery")
    assert current_instance().names == ("Bakery", "Harbour", "Mill")
    app.selectbox("upload_supplier").select("").run()
    assert current_instance().names == ("Supplier", "Bakery", "Harbour", "Mill")


def test_a_wrong_header_row_can_be_taken_back():
    app = open_page("instances", view="Upload")
    upload(app, "a.csv", WHOLE.encode())
    app.text_input("upload_header_row").set_value("5").run()
    assert "Harbour" in app.selectbox("upload_column_name").options
    app.text_input("upload_header_row").set_value("").run()
    assert (app.selectbox("upload_column_name").value, len(app.error)) == ("name", 0)


def test_the_distances_have_their_own_question_and_show_what_was_read():
    app = open_page("instances", view="Upload")
    upload(app, "a.csv", WHOLE.encode())
    legs = b"from,to,cost,minutes\nSupplier,Harbour,3,7\nSupplier,Mill,5,8\nHarbour,Mill,4,9\n"
    upload(app, "km.csv", legs, "matrix_file")
    press(app, "minutes")
    assert current_instance().distances[0].tolist() == app.dataframe[0].value.iloc[0].tolist() == [0, 7, 8]
