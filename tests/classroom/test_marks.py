import csv
import io
from dataclasses import replace

import pytest

from irp.charts.experiments.challenge import trade_off_chart
from irp.classroom.events import Scored
from irp.classroom.marks import marks_archive, marks_csv
from irp.formats import parse_instance, read_archive
from irp.formats.plans.loading import parse_plan
from irp.model import Plan, Units, evaluate
from tests.classroom.support import GOOD, LECTURER, POOR, SEED, SETTINGS, new_room
from tests.support import triangle


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_each_student_has_a_row_with_their_best_and_a_name_is_no_formula():
    room = new_room()
    for name, *plans in (("=1+1", POOR), ("@Bo, é", POOR, GOOD), ("-Cy",), ("Gone", GOOD)):
        room.student(name, *plans)
    room.host.remove_student(LECTURER, 4)
    assert [[*row.values()][:6] for row in rows(marks_csv(room.challenge))] == [
        ["1", "'@Bo, é", "2", "70", "0", "2"],
        ["2", "'=1+1", "1", "95", "35.7143", "1"],
        ["", "'-Cy", "0", "", "", ""],
    ]


def test_the_archive_has_every_plan_at_the_cost_that_it_lists():
    room = new_room()
    room.student("../../Ada", POOR, GOOD)
    room.student("=Bo", GOOD)
    files = dict(read_archive(marks_archive(room.challenge)))
    instance, entries = parse_instance(files["instance.json"], "instance.json"), rows(files["entries.csv"])
    assert [row["plans"] for row in entries] == ["plans/1-ada.csv", "plans/2-ada.csv", "plans/3-bo.csv"]
    assert entries[2]["name"] == "'=Bo"
    for row in entries:
        plan = parse_plan(files[row["plans"]], instance).plan
        assert evaluate(instance, plan).cost.total == pytest.approx(float(row["cost"]))


def test_an_entry_to_tune_it_has_its_settings_and_a_plan_for_each_seed():
    room = new_room(contest="tune", runs=2)
    room.student("Ada", SETTINGS, SETTINGS)
    room.host.record(Scored(entry=1, plans=[GOOD.periods, POOR.periods], version="1"))
    files = dict(read_archive(marks_archive(room.challenge)))
    scored, waiting = rows(files["entries.csv"])
    assert (scored["cost"], scored["pc"], waiting["reason"]) == ("82.5", "0.8125", "Waiting to be scored")
    assert scored["plans"].split() == [f"plans/1-ada-seed-{seed}.csv" for seed in (SEED, SEED + 1)]
    assert set(scored["plans"].split()) < set(files)


def test_equal_holding_costs_lie_level_in_the_classs_chart():
    room = new_room(triangle(policy="ml", customers=tuple(replace(c, holding=0.1) for c in triangle().customers)))
    for amount in (20.1, 20.7, 23.3, 29.9):
        room.student(str(amount), Plan.of([[], [[(1, amount), (2, 40)]], []]), POOR)
    room.host.reveal(LECTURER)
    _, *dots = trade_off_chart(room.host.view(LECTURER).reveal, None, Units())["data"]
    assert len({holding for trace in dots for holding in trace["y"]}) == 1
