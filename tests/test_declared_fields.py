"""What follows from declaring a field of a place or of the instance. These tests take in a new one by themselves."""

from dataclasses import fields, replace

import pytest

from irp.cli.options import InstanceOptions
from irp.formats.instances.headings import PLACES
from irp.formats.instances.instance_json import instance_document
from irp.formats.instances.loading import OVERRIDES, parse_instance
from irp.formats.instances.saving import instance_bytes
from irp.formats.instances.settings import SETTINGS, field_of
from irp.formats.tables.fields import spelt_out
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.facts import Dimension, each_amount, facts_of
from irp.model.instance import ENDINGS, RULES
from irp.model.restatement import Restatement, amount_grain
from irp.ui.instances.draft import Draft
from irp.ui.instances.faults import build
from tests.formats.support import DAT
from tests.support import triangle

KINDS = (Supplier, Customer, Instance)
DECLARED = [pytest.param(kind, f, id=f"{kind.__name__}.{f.name}") for kind in KINDS for f in facts_of(kind).values()]
NUMBERS = [each for each in DECLARED if each.values[1].is_number]
LATER = [each for each in DECLARED if each.values[1].since > 1]
POWERS = {  # of the units of amount, money and length
    Dimension.AMOUNT: (1, 0, 0),
    Dimension.MONEY: (0, 1, 0),
    Dimension.LENGTH: (0, 0, 1),
    Dimension.MINUTES: (0, 0, 0),
    Dimension.MONEY_PER_AMOUNT: (-1, 1, 0),
    Dimension.MONEY_PER_LENGTH: (0, 1, -1),
    Dimension.LENGTH_PER_HOUR: (0, 0, 1),
    Dimension.NONE: (0, 0, 0),
}


def record_of(instance, kind):
    return {Supplier: instance.supplier, Customer: instance.customers[0], Instance: instance}[kind]


def with_value(instance, kind, fact, value):
    changed = replace(record_of(instance, kind), **{fact.name: value})
    if kind is Supplier:
        return instance.replace(supplier=changed)
    return instance.replace(customers=(changed, *instance.customers[1:])) if kind is Customer else changed


def varied(instance, kind, fact):
    """With another value for this field alone."""
    old = getattr(record_of(instance, kind), fact.name)
    if fact.is_number:
        new = min((old or fact.low) + 1, fact.high)
        return with_value(instance, kind, fact, (new, fact.low, new) if fact.per_period else new)
    others = fact.choices or ([True, False] if fact.kind is bool else [fact.example or "Another"])
    return with_value(instance, kind, fact, next(each for each in others if each != old))


def test_only_the_structure_is_not_declared():
    undeclared = {field.name for kind in KINDS for field in fields(kind) if field.name not in facts_of(kind)}
    tables = {"distance_matrix", "duration_matrix", "road_shapes"}
    assert undeclared == {"details", "supplier", "customers", "fleet", "locks", "units", *tables}


@pytest.mark.parametrize(("kind", "fact"), NUMBERS)
def test_a_bad_number_is_refused_with_its_field(kind, fact):
    for bad in (fact.low - 1, fact.high + 1, float("nan"), "1", True):
        with pytest.raises(InputError, match=fact.title) as caught:
            with_value(triangle(), kind, fact, bad)
        assert caught.value.field == fact.name


@pytest.mark.parametrize(("kind", "fact"), DECLARED)
def test_it_changes_the_fingerprint_unless_it_is_a_label(kind, fact):
    changed = varied(triangle(), kind, fact)
    assert (changed.fingerprint == triangle().fingerprint) == (fact.dimension is Dimension.LABEL)


@pytest.mark.parametrize("fact", facts_of(Customer).values(), ids=lambda fact: fact.name)
def test_the_order_of_customers_who_differ_only_in_it_does_not_count(fact):
    twins = varied(triangle(customers=triangle().customers[:1] * 2), Customer, fact)
    assert twins.replace(customers=twins.customers[::-1]).fingerprint == twins.fingerprint


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize(("kind", "fact"), DECLARED)
def test_it_survives_each_format(kind, fact, suffix):
    changed = varied(triangle(), kind, fact)
    assert parse_instance(instance_bytes(changed, suffix), f"copy{suffix}") == changed != triangle()


@pytest.mark.parametrize(("kind", "fact"), LATER)
def test_a_later_one_raises_the_version_and_is_not_lost_in_a_dat_file(kind, fact):
    plain = parse_instance(DAT.encode(), "plain.dat")
    changed = varied(plain, kind, fact)
    assert [instance_document(each)["version"] for each in (plain, changed)] == [1, fact.since]
    with pytest.raises(InputError, match=fact.title):
        instance_bytes(changed, ".dat")


@pytest.mark.parametrize(("kind", "fact"), NUMBERS)
@pytest.mark.parametrize("in_degrees", [False, True])
def test_it_is_restated_as_its_dimension_says(kind, fact, in_degrees):
    far = 1 if in_degrees or fact.name == "cost_per_km" else 1e5
    large = triangle(
        supplier=Supplier(x=1, y=1, start=1e10, production=3e9, holding=0.1),
        customers=(Customer(name="Port", x=3 * far, y=4 * far, start=1e9, maximum=3e9, demand=1e9, holding=0.2),),
        capacity=8e9,
        cost_per_km=2e4 if far == 1 else None,
    )
    restated = Restatement.of(varied(large, kind, fact))
    assert restated.amount > restated.money > 1
    units = restated.amount, restated.money, 1 if far == 1 else restated.money
    amount, money, length = (unit**power for unit, power in zip(units, POWERS[fact.dimension], strict=True))
    before, after = (
        each_amount(getattr(record_of(each, kind), fact.name)) for each in (restated.original, restated.instance)
    )
    assert [each * amount * money * length for each in after] == pytest.approx(before, rel=1e-12)


@pytest.mark.parametrize("fact", [f for f in facts_of(Customer).values() if f.is_number], ids=lambda fact: fact.name)
def test_only_a_customers_amounts_set_their_grain(fact):
    finer = with_value(triangle(), Customer, fact, min(12.5, fact.high) if fact.kind is float else fact.low)
    assert amount_grain(finer) == (0.1 if fact.dimension is Dimension.AMOUNT else 1)


@pytest.mark.parametrize(("kind", "fact"), DECLARED)
def test_it_survives_the_editor_and_unfinished_edits(kind, fact):
    changed = varied(triangle(), kind, fact)
    rules = {rule: getattr(changed, rule) for rule in (*RULES, "description") if rule not in ENDINGS}
    draft = Draft.of_kept(Draft.of(changed).kept_with(triangle()))
    assert build(draft, **rules) == (changed, [])


def test_unfinished_edits_that_are_older_than_a_field_open():
    kept = Draft.of(triangle()).kept_with(triangle())
    later = {fact.name for kind in KINDS for fact in facts_of(kind).values() if fact.since > 1}

    def older(cells):
        return {name: cell for name, cell in cells.items() if name not in later}

    rows = {"supplier": older(kept.draft["supplier"]), "customers": [*map(older, kept.draft["customers"])]}
    assert build(Draft.of_kept(replace(kept, draft=older(kept.draft) | rows))) == (triangle(), [])


@pytest.mark.parametrize(("kind", "fact"), DECLARED)
def test_no_other_field_claims_its_headings(kind, fact):
    for heading in spelt_out(f"{fact.key}, {fact.usual}, {fact.possible}".replace("*", "any")):
        assert field_of(heading) == fact.name if kind is Instance else PLACES.meaning(heading).key == fact.key, heading


def test_each_setting_but_those_that_describe_the_file_has_a_flag():
    describing = {"name", "description", "holding_assumed"}
    assert SETTINGS.keys() - describing == OVERRIDES.keys() <= {f.name for f in fields(InstanceOptions)}


def test_headings_are_spelt_out():
    assert spelt_out("a/b (c), d e,") == ["a c", "a", "b c", "b", "d e"]
