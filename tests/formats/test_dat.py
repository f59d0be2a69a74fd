import pytest

from irp.formats import instance_bytes, load_instance, parse_instance, save_instance
from irp.model import Policy
from irp.model.generator import generate
from tests.formats.support import DAT, read_with_notes, refusal
from tests.support import triangle

DIMACS = "3\t3\t80\t2\n0 0 0 100 30 .1\n1 3 0 10 30 0 10 .2\n2 3 4 40 60 5 20 .05\n"


def parse(text, filename="t.dat", **options):
    return read_with_notes(text, filename, **options)[0]


def test_three_numbers_mean_archettis_conventions():
    instance = parse(DAT)
    assert instance.fingerprint == triangle(round_distances=True).fingerprint
    assert (instance.name, instance.names) == ("t", ("Supplier", "Customer 1", "Customer 2"))


def test_four_numbers_mean_the_dimacs_conventions():
    expected = triangle(round_distances=True, vehicles=2, policy="ml", initial_holding=False)
    assert parse(DIMACS).fingerprint == expected.fingerprint


def test_options_override_the_file_unless_they_are_none():
    instance = parse(DIMACS, policy="ou", vehicles=None, initial_holding=True, round_distances=False)
    assert (instance.policy, instance.vehicles) == (Policy.OU, 2)
    assert instance.initial_holding
    assert not instance.round_distances


def test_a_mistyped_option_is_not_ignored():
    with pytest.raises(TypeError, match="no option 'vehicle'"):
        parse(DAT, vehicle=2)


@pytest.mark.parametrize(
    "text",
    [
        DAT.replace("\n", "\r\n"),
        DAT.replace("\n", "\r"),
        DAT.replace("\n", "  \n\n   "),
        DAT.replace(" ", "\t"),
        DAT.replace(" ", "\u00a0"),
        DAT.replace(" ", ";").replace(".", "0,"),
        DAT.replace(".", "0,"),
        DAT.replace(" ", ","),
        DAT.replace(" ", ", "),
        DAT.rstrip() + "\x1a",
        "Network of 2024\n# id x y start max min demand holding\n" + DAT,
        DAT + "EOF\n",
        DAT.replace("80\n", "80  # nodes, periods, capacity\n"),
    ],
)
@pytest.mark.parametrize("filename", ["t.dat", "t.DAT", "t.txt", "t"])
def test_untidy_files_read_like_the_clean_one(text, filename):
    assert parse(text, filename) == parse(DAT)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("3 3 80", "4 3 80", "Line 1: the header promises 4 nodes, but the file has 3."),
        ("3 3 80", "2 3 80", "Line 4: the header promises 2 nodes, but there are more."),
        ("3 3 80", "3 3", "Line 1: the header must have 3 or 4 numbers"),
        ("3 3 80", "3 x 80", "Line 1: the field 'periods' must be a number, not 'x'."),
        ("3 3 80", "3 2.5 80", "Line 1: the number of periods must be a whole number"),
        ("3 3 80", "999999999 3 80", "Line 1: the number of nodes, supplier included, must be between 2 and 2001"),
        ("3 3 80", "3 999999999 80", "Line 1: the number of periods must be between 1 and 60"),
        ("3 3 80", "3 3 80 0", "Line 1: the number of vehicles must be between 1 and 50"),
        ("3 3 80", "3 3 -80", "Line 1: the vehicle capacity must be between 0"),
        (" 30 .1", " .1", "Line 2: the supplier must have 6 numbers"),
        (" 10 .2", " .2", "Line 3: a customer must have 8 numbers"),
        ("3 3 4", "2 3 4", "Line 4: the id 2 is already used on line 3."),
        (".05", "NaN", "Line 4: the field 'holding' must be a number, not 'NaN'."),
        (".05", "inf", "Line 4: the field 'holding' must be a number, not 'inf'."),
        (".05", "1e999", "Line 4: the field 'holding' must be a finite number"),
        ("5 20", "5 -20", "Line 4: the demand of Customer 2 must be at least 0, not -20."),
        ("60 5", "60 70", "Line 4: the minimum of Customer 2 must be at most its maximum of 60, not 70."),
        ("40 60", "70 60", "Line 4: the starting stock of Customer 2 must be at most its maximum of 60, not 70."),
        (DAT, " \n", "The file is empty."),
        (DAT, "Dear reader", "The file has no header"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, expected):
    assert refusal(parse, DAT.replace(old, new)).startswith(expected)


def test_labels_and_whatever_follows_eof_are_left_out_with_a_note():
    header, supplier, *customers = DAT.splitlines()
    labels = "id name x y start max min demand holding"
    text = "\n".join(["Vehicles: 2", header, "SUPPLIER", supplier, labels, *customers, "EOF", "1 2 3"])
    assert read_with_notes(text, "t.dat") == (
        parse(DAT),
        [
            "Line 1 was ignored: 'Vehicles: 2'.",
            "Line 3 was ignored: 'SUPPLIER'.",
            f"Line 5 was ignored: '{labels}'.",
            "Line 9 was ignored: '1 2 3'.",
        ],
    )
    assert read_with_notes(DAT + "EOF", "t.dat")[1] == []


@pytest.mark.parametrize("text", [DAT, DIMACS])
def test_both_dialects_read_back_equal(text, tmp_path):
    save_instance(parse(text), tmp_path / "t.dat")
    assert load_instance(tmp_path / "t.dat") == parse(text)


def test_the_papers_recipe_can_be_saved_as_dat():
    instance = generate(customers=6)
    assert parse_instance(instance_bytes(instance, ".dat"), "g.dat").nodes == instance.nodes


@pytest.mark.parametrize(
    ("instance", "lost"),
    [
        (triangle(round_distances=True), "the names of places"),
        (parse(DAT, round_distances=False), "unrounded distances"),
        (parse(DAT, vehicles=2), "a fleet under the order-up-to policy"),
        (parse(DAT, policy="ml"), "the maximum-level policy with initial holding cost"),
        (parse(DAT, initial_holding=False), "the order-up-to policy without initial holding cost"),
        (parse(DAT).replace(cost_per_km=2), "latitudes and longitudes"),
        (generate(demand="seasonal"), "demand that varies by period or production that varies by period"),
    ],
)
def test_what_dat_cannot_hold_is_refused_and_nothing_is_written(instance, lost, tmp_path):
    assert f"cannot hold {lost}:" in refusal(save_instance, instance, tmp_path / "t.dat")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_every_public_file_loads_with_the_numbers_that_it_holds(benchmarks):
    paths = sorted(benchmarks.rglob("*.dat"))
    assert len(paths) >= 589
    for path in paths:
        instance, numbers = load_instance(path), path.read_text().split()
        assert (instance.size + 1, instance.periods, instance.capacity) == tuple(map(float, numbers[:3])), path
        assert (instance.customers[-1].demand, instance.customers[-1].holding) == tuple(map(float, numbers[-2:])), path
