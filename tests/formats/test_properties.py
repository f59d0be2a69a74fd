"""What we write reads back equal, and no damage to a file gets more than a one-line InputError."""

import json
import os
import random
import re
import zipfile
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from irp.formats import dimacs_solution, instance_bytes, parse_instance, parse_run, plan_csv, read_archive, run_bytes
from irp.formats.instances.road_sheets import MatrixFile
from irp.formats.plans.loading import parse_plan
from irp.model import Customer, InputError, Instance, Supplier, evaluate
from tests.formats.support import DAT, LIST, LONG, VRP, triangle_run
from tests.support import random_instance, triangle

ROUNDS = int(os.environ.get("IRP_FUZZ_ROUNDS", "200"))

amounts = st.floats(0, 1e12) | st.integers(0, 2000) | st.sampled_from([1.234, 0.1 + 0.2, 1e-7])
words = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]) | st.sampled_from("=+-@'\",;#"), max_size=8)
names = words.map(str.strip).filter(bool)


@st.composite
def instances(draw):
    periods = draw(st.integers(1, 3))
    flows = amounts | st.tuples(*[amounts] * periods)
    place = {"name": names, "x": st.floats(-180, 180), "y": st.floats(-90, 90), "holding": amounts}
    customers = []
    for _ in range(draw(st.integers(1, 3))):
        minimum, start, maximum = map(st.just, sorted(draw(st.tuples(amounts, amounts, amounts))))
        customers.append(
            draw(st.builds(Customer, minimum=minimum, start=start, maximum=maximum, demand=flows, **place))
        )
    return Instance(
        name=draw(names),
        description=draw(words).strip(),
        supplier=draw(st.builds(Supplier, start=amounts, production=flows, **place)),
        customers=tuple(customers),
        periods=periods,
        capacity=draw(amounts),
        vehicles=draw(st.integers(1, 50)),
        policy=draw(st.sampled_from(["ou", "ml"])),
        initial_holding=draw(st.booleans()),
        round_distances=draw(st.booleans()),
        cost_per_km=draw(st.none() | amounts),
    )


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@settings(max_examples=ROUNDS // 6)
@given(instance=instances())
def test_any_instance_reads_back_equal(suffix, instance):
    assert parse_instance(instance_bytes(instance, suffix), f"x{suffix}") == instance


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_text_may_read_like_the_label_of_a_setting(suffix):
    instance = triangle(name="Capacity", description="Policy", units={"cost": "currency", "quantity": "trucks"})
    assert parse_instance(instance_bytes(instance, suffix), f"x{suffix}") == instance


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
def test_a_damaged_matrix_gets_one_line():
    rng, places = random.Random(1), instance_bytes(triangle(), ".json")
    square = b",Supplier,Harbour,Mill\nSupplier,0,3,9.5\nHarbour,4,0,2\nMill,5,7,0\n"
    pairs = b"from,to,km\nSupplier,Harbour,3\nSupplier,Mill,9.5\nHarbour,Mill,2\n"
    for matrix in (square, pairs, b"0 3 9\n4 0 2\n5 7 0") * ROUNDS:
        try:
            instance = parse_instance(places, "a.json", distances=MatrixFile("km.csv", damaged(matrix, rng)))
        except InputError as error:
            assert "\n" not in str(error)
        else:
            assert instance.distances.shape == (3, 3) and (instance.distances >= 0).all()


SCRAPS = [b"", b"0", b"-1", b"1e400", b"9" * 400, b"nan", b"1.5", b"1,250", b"null", b"true", b"[]", b"{}", b'"x"']
SCRAPS += [b'"', b",", b";", b"\n", b" ", b"#", b"\x00", b"\xff", b"\xc3", b"(", b"-", b"demand_9", b"lat", b"id"]
VALUES = [None, True, -1, 0, 1.5, 10**30, 10**400, 1e308, "", "a\nb", [], [[]], {}, {"a": 1}]


def damaged(data, rng):
    pieces = re.findall(rb"[\w.]+|.", data, re.DOTALL)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(pieces))
        pieces[start : start + rng.choice([0, 1, 1, 1, 5])] = [rng.choice(rng.choice([SCRAPS, pieces]))]
    return b"".join(pieces)[: rng.choice([None] * 9 + [rng.randrange(len(data))])]


def damaged_json(data, rng):
    """Still valid JSON, so that it gets past the parser."""
    document = parent = json.loads(data)
    while True:
        key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not parent[key] or not isinstance(parent[key], dict | list) or rng.random() < 0.15:
            break
        parent = parent[key]
    parent[key] = rng.choice(VALUES)
    if rng.random() < 0.1:
        del parent[key]
    return json.dumps(document).encode()


def damaged_workbook(data, rng):
    """Still a valid archive."""
    parts, buffer = dict(read_archive(data)), BytesIO()
    target = rng.choice([*parts, *["xl/worksheets/sheet1.xml"] * 10])
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, damaged(part, rng) if name == target else part)
    return buffer.getvalue()


def as_instance(suffix, **options):
    return lambda data: parse_instance(data, f"x{suffix}", **options).fingerprint


def as_plan(data):
    return evaluate(triangle(), parse_plan(data, triangle()).plan)


def written(suffix):
    return instance_bytes(random_instance(1), suffix)


CASES = {
    "dat": (DAT.encode(), damaged, as_instance(".dat")),
    "csv": (written(".csv"), damaged, as_instance(".csv")),
    "long csv": (LONG.encode(), damaged, as_instance(".csv")),
    "list": (LIST.encode(), damaged, as_instance(".csv", assume=True)),
    "vrp": (VRP.encode(), damaged, as_instance(".vrp", assume=True)),
    "json text": (written(".json"), damaged, as_instance(".json")),
    "json values": (written(".json"), damaged_json, as_instance(".json")),
    "xlsx parts": (written(".xlsx"), damaged_workbook, as_instance(".xlsx")),
    "zip": (written(".xlsx"), damaged, read_archive),
    "run": (run_bytes(triangle_run()), damaged_json, parse_run),
    "plan json": (run_bytes(triangle_run()), damaged_json, as_plan),
    "plan csv": (plan_csv(triangle_run()), damaged, as_plan),
    "dimacs": (dimacs_solution(triangle_run()), damaged, as_plan),
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", CASES)
def test_a_damaged_file_is_read_or_refused_in_one_line(case):
    data, damage, reader = CASES[case]
    rng, messages = random.Random(case), []
    for _ in range(ROUNDS):
        try:
            reader(damage(data, rng))
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert [text for text in messages if "\n" in text or not text.endswith(".") or len(text) > 300] == []
