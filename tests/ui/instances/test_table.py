"""What the editor's table makes of the text in its cells."""

import pytest

from irp.ui.instances.editor_state import Table, cell_text

THIRD = 1 / 3


def table():
    given = [{"id": str(i), "name": "Inn", "x": THIRD, "y": THIRD} for i in range(3)]
    return Table(given, ["name", "x", "y"], False, {"y": THIRD})


def paste(into, *texts):
    rows = into.applied({"edited_rows": {i: {"x": text} for i, text in enumerate(texts)}}, into.rows)
    return [row["x"] for row in rows[: len(texts)]]


@pytest.mark.parametrize(
    ("texts", "cells"),
    [
        (["0,05", "1 250,5", " $0.03\n"], [0.05, 1250.5, 0.03]),
        (["1.250"], [1.25]),
        (["1,250", "0,5", "1.250"], [1.25, 0.5, 1250]),
        (["1,250", "0.5"], [1250, 0.5]),
        (["1,250", "0,5", "0.5"], ["1,250", 0.5, 0.5]),
        (["1,250", "5k", "1e999"], ["1,250", "5k", "1e999"]),
        (["5 kg", "2 t", "3"], [5, "2 t", 3]),
        (["", None, "N/A"], [None, None, None]),
    ],
)
def test_a_paste_is_read_like_an_uploaded_table(texts, cells):
    assert paste(table(), *texts) == cells


def test_a_later_paste_changes_no_earlier_cell():
    paste(shown := table(), "1,250")
    assert paste(shown, "1,250", "0,5") == ["1,250", 0.5]
    paste(shown := table(), "1.250")
    assert paste(shown, "1.250", "0,5") == [1.25, 0.5]


def test_a_point_is_in_doubt_beside_earlier_decimal_commas():
    paste(shown := table(), "0,5", "7")
    assert paste(shown, "0,5", "1.250") == [0.5, "1.250"]


def test_numbers_keep_the_digits_that_are_not_shown():
    shown, text = table(), cell_text(THIRD)
    first, second, _ = shown.applied({"edited_rows": {0: {"name": "1,5", "x": text}}}, shown.rows)
    assert (text, first["name"], first["x"], first["y"], second["x"]) == ("0.3333333333", "1,5", THIRD, THIRD, THIRD)


def test_the_defaults_of_an_added_row_do_not_tell_the_decimal_mark():
    *_, added = table().applied({"added_rows": [{"x": "1,250", "y": cell_text(THIRD)}]}, [])
    assert (added["x"], added["y"]) == ("1,250", THIRD)


def test_deleting_an_added_row_does_not_read_the_others_again():
    shown, added = table(), [{"x": "0,5"}, {"x": "1.250"}]
    rows = shown.applied({"added_rows": added}, shown.rows)
    assert [row["x"] for row in shown.applied({"added_rows": added[1:]}, rows)[3:]] == [1250]
