"""However a table is reordered, renamed or padded, it gives the right instance or a refusal, and never another."""

import random
from collections import Counter

import pytest

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.demand import read_demand
from irp.formats.tables.reading import Reading
from irp.model import InputError
from tests.formats.support import excel, read_with_notes
from tests.formats.test_properties import ROUNDS
from tests.support import triangle

HEADINGS = {
    "name": ["Customer", "Site name", "Outlet Name", "Who"],
    "x": ["X coord", "Easting", "Shop X", "Across"],
    "y": ["Y coord", "Northing", "Shop Y", "Up"],
    "start": ["Opening", "Start", "Stock", "Initial stock (kg)", "In the tank"],
    "max": ["Capacity", "Maximum level", "Tank size", "Room"],
    "min": ["Reserve", "Safety stock", "MIN."],
    "demand": ["Daily demand", "Quantity", "Sales", "Usage (kg)", "Eats"],
    "holding": ["Holding cost", "Carrying cost", "Rent"],
    "production": ["Supply", "Production rate", "Bakes"],
}
NAMES = ["Shop", "Store", "Total Garage", "May", "Mon", "Trucks", "Demand", "12", "Depot Road", "North", "Sum Café"]
# Columns that mean nothing to us, though some look as if they did.
PADDING = {
    "Type": lambda rng: rng.choice(["Shop", "Store", "Site", "Stock"]),
    "Phone": lambda rng: rng.randrange(10**6),
    "Day": lambda rng: rng.choice(["Mon", "Tue"]),
    "Start date": lambda rng: f"2026-0{rng.randint(1, 9)}-11",
    "Start time": lambda rng: rng.randrange(9),
    "Max weight": lambda rng: rng.randrange(200, 300),
    "Annual demand": lambda rng: rng.randrange(9),
    "Price P1": lambda rng: rng.randrange(9),
    "May": lambda rng: rng.randrange(9),
    "Stock": lambda rng: rng.choice(["yes", "no"]),
    "Contact name": lambda rng: rng.choice(["Ann", "Bo", "Cy"]) + str(rng.random())[2:5],
    "End": lambda rng: rng.randrange(200),
    "": lambda rng: rng.choice(["", "check", 3]),
}
LINES = [["Our shops"], ["Week 12", "checked"], [], ["# name and demand"], ["Printed", "2027-03-01"], ["North", "", ""]]


def rearranged(columns, rng, headings, padding):
    table = [[rng.choice([key, key, *headings.get(key, ())]), *cells] for key, cells in columns.items()]
    count = len(table[0]) - 1
    table += [[key, *(padding[key](rng) for _ in range(count))] for key in rng.sample([*padding], rng.randint(0, 3))]
    rng.shuffle(table)
    header, *rows = map(list, zip(*table, strict=True))
    rng.shuffle(rows)
    above, below = (rng.sample(LINES, rng.randint(0, 2)) for _ in range(2))
    margin = [""] * rng.randint(0, 1)
    rows = [margin + row for row in (*above, header, *rows, [], *below)]
    return excel(A=rows) if rng.random() < 0.05 else rows_to_csv(rows).replace(b",", rng.choice([b",", b";", b"\t"]))


def outcomes(trial):
    counts = Counter()
    for seed in range(2 * ROUNDS):
        try:
            got, wanted, data = trial(random.Random(seed))
        except InputError:
            counts["refused"] += 1
        else:
            assert got == wanted, f"seed {seed}: {data!r}"
            counts["read"] += 1
    return counts


def places(rng):
    count = rng.randint(2, 6)

    def amounts(low, high, supplier=""):
        return [supplier, *(rng.randint(low, high) for _ in range(count))]

    columns = {
        "name": ["Yard", *rng.sample(NAMES, count)],
        "x": amounts(0, 9, 5),
        "y": amounts(0, 9, 6),
        "start": amounts(5, 20, 300),
        "max": amounts(20, 90),
        "min": amounts(0, 5),
        "demand": amounts(0, 9),
        "holding": amounts(1, 3, 0.5),
        "production": [40, *[""] * count],
    }
    options = {"periods": 3, "capacity": 80}
    wanted = read_with_notes(
        rows_to_csv(zip(*([key, *cells] for key, cells in columns.items()), strict=True)), **options
    )
    data = rearranged(columns, rng, HEADINGS, PADDING)
    return read_with_notes(data, **options)[0].fingerprint, wanted[0].fingerprint, data


def history(rng):
    dates = [f"2027-03-{day:02}" for day in range(1, rng.randint(3, 16))]
    wanted = [[0, rng.randint(0, 40), rng.randint(0, 40)] for _ in dates]
    _, harbour, mill = zip(*wanted, strict=True)
    columns = rng.choice(
        [
            {"date": dates, "Harbour": harbour, "Mill": mill},
            {"date": dates * 2, "name": ["Harbour"] * len(dates) + ["Mill"] * len(dates), "demand": harbour + mill},
            {"name": ["Harbour", "Mill"], **{date: day[1:] for date, day in zip(dates, wanted, strict=True)}},
        ]
    )
    headings = {"date": ["Day", "Sale date", "When"], "name": ["Kiosk", "Site"], "demand": ["Sold", "Litres", "Got"]}
    padding = {key: PADDING[key] for key in ("Type", "Phone", "Day", "Price P1", "Contact name", "")}
    data = rearranged(columns, rng, headings, padding)
    return read_demand(data, triangle(), Reading()).tolist(), wanted, data


@pytest.mark.parametrize("trial", [places, history])
def test_the_result_is_right_or_a_refusal(trial):
    counts = outcomes(trial)
    assert counts["read"] > ROUNDS / 2 and counts["refused"] > 0  # refusing everything would pass too
