import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irp.model import InputError, evaluate
from irp.model.checkup import check_feasibility
from irp.model.generator import Demand, Layout, Recipe, draw, generate


@pytest.mark.parametrize(
    ("settings", "fingerprint"),
    [
        ({}, "935c038223925356"),
        ({"customers": 50, "periods": 6, "seed": 4294967295}, "88489e832ebf3cd9"),
        ({"layout": "clustered", "demand": "seasonal", "periods": 6}, "55740d47b0b728b8"),
        ({"layout": "ring", "demand": "noisy", "variation": 0.8}, "9b0da8f12420d592"),
        (
            {
                "holding_low": 0.1,
                "holding_high": 0.5,
                "supplier_holding": 0.3,
                "minimum_level": 0.5,
                "capacity_factor": 1.2,
                "vehicles": 3,
                "policy": "ml",
            },
            "6b7849daaffe222d",
        ),
    ],
)
def test_a_recipe_gives_the_same_instance_for_ever(settings, fingerprint):
    """Saved links depend on these. If this fails, mend the generator, not the test."""
    assert generate(**settings).fingerprint == fingerprint


def test_the_default_is_the_recipe_of_the_paper():
    instance = generate(customers=1500, periods=6)
    demand, maximum = instance.demand[0, 1:], instance.maximum[1:]
    assert (instance.demand == instance.demand[0]).all()
    assert set(demand) == set(range(10, 101))
    assert set(maximum / demand) == {2, 3}
    assert (instance.start[1:] == maximum - demand).all()
    assert not instance.minimum.any()
    assert set(instance.holding[1:]) == {0.01, 0.02, 0.03, 0.04, 0.05}
    supplier = instance.supplier
    assert (supplier.start, supplier.production, supplier.holding) == (maximum.sum(), demand.sum(), 0.03)
    assert (instance.capacity, instance.vehicles, instance.policy) == (int(1.5 * demand.sum()), 1, "ou")
    assert {*instance.x, *instance.y} <= set(range(501))
    assert instance.round_distances and instance.initial_holding


def test_settings_override_a_recipe():
    assert generate(Recipe(customers=7, seed=2), seed=3) == generate(customers=7, seed=3)
    assert generate(seed=2).fingerprint != generate(seed=3).fingerprint


def test_an_option_changes_only_what_it_names():
    plain, ring, noisy = generate(), generate(layout="ring"), generate(demand="noisy")
    assert (ring.demand == plain.demand).all() and (ring.holding == plain.holding).all()
    assert (noisy.x == plain.x).all() and (noisy.maximum == plain.maximum).all()


def test_layouts():
    ring = generate(customers=60, layout="ring").distances[0, 1:]
    assert ring.min() >= 199 and ring.max() <= 246

    def spacing(layout):
        return np.sort(generate(customers=60, layout=layout).distances[1:, 1:])[:, 1].mean()

    assert spacing("clustered") < 0.6 * spacing("uniform")


def test_seasonal_demand_peaks_in_the_middle():
    usual = generate(periods=6).demand[0].sum()
    seasonal = generate(periods=6, demand="seasonal", variation=0.4).demand.sum(axis=1)
    assert seasonal / usual == pytest.approx([0.6, 0.8, 1.2, 1.4, 1.2, 0.8], abs=0.01)


def test_noisy_demand_stays_within_the_variation():
    usual, noisy = generate(periods=8).demand, generate(periods=8, demand="noisy", variation=0.3).demand
    assert (abs(noisy - usual) <= 0.3 * usual + 0.5).all()
    assert (noisy > usual).any() and (noisy < usual).any()


def test_a_minimum_level_leaves_the_usable_room_as_it_was():
    plain, safe = generate(), generate(minimum_level=2)
    assert (safe.minimum == 2 * plain.demand[0]).all()
    assert (safe.maximum - safe.minimum == plain.maximum).all()


def test_the_fleet_shares_the_capacity():
    assert generate(vehicles=3).capacity == generate().capacity // 3


@given(
    st.builds(
        Recipe,
        customers=st.integers(1, 25),
        periods=st.integers(1, 8),
        seed=st.integers(0, 1000),
        layout=st.sampled_from(Layout),
        demand=st.sampled_from(Demand),
        variation=st.floats(0, 1),
        minimum_level=st.floats(0, 3),
        capacity_factor=st.floats(0.5, 3),
        vehicles=st.integers(1, 4),
        policy=st.sampled_from(["ou", "ml"]),
    )
)
def test_what_is_generated_has_a_plan_or_is_refused(recipe):
    try:
        instance = generate(recipe)
    except InputError as error:
        assert "no plan" in str(error)
        assert check_feasibility(draw(recipe)).plan is None
    else:
        assert evaluate(instance, check_feasibility(instance).plan).feasible


def test_a_hopeless_recipe_says_why():
    with pytest.raises(InputError, match=r"no plan without a larger capacity factor.*can carry only"):
        generate(periods=6, capacity_factor=0.4)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("customers", 0),
        ("customers", 10**9),
        ("periods", 2.5),
        ("seed", -1),
        ("layout", "spiral"),
        ("demand", 3),
        ("variation", 1.5),
        ("holding_high", 0.001),
        ("supplier_holding", float("nan")),
        ("minimum_level", -1),
        ("capacity_factor", 0),
        ("policy", "jit"),
    ],
)
def test_a_bad_option_is_named(field, value):
    with pytest.raises(InputError) as error:
        Recipe(**{field: value})
    assert error.value.field == field


WORKING = {"vehicles": 4, "size_ratio": 3, "fixed_cost": 100, "shift": 480, "trips": 2, "unloading": 10}


def test_a_fleet_with_shifts_and_closed_days_is_drawn_on_the_same_network():
    plain, working = generate(periods=6), generate(periods=6, closed_share=0.2, **WORKING)
    assert (working.x == plain.x).all() and (working.demand == plain.demand).all()
    van, truck, lorry = working.fleet
    assert [(kind.count, kind.shift, kind.trips) for kind in working.fleet] == [(2, 480, 2), (1, 480, 2), (1, 480, 2)]
    assert lorry.capacity / van.capacity == pytest.approx(3, abs=0.02)
    assert working.fleet_capacity / 2 == pytest.approx(plain.capacity, abs=4)
    assert van.fixed_cost < 100 < truck.fixed_cost < lorry.fixed_cost and van.cost_factor < 1 < lorry.cost_factor
    assert working.service[0] == 20 and 5 <= working.service[1:].min() < working.service[1:].max() <= 15
    assert 0.1 < working.closed[:, 1:].mean() < 0.3
    assert working.fingerprint == "4da932669762e814"


def test_nobody_is_closed_for_longer_than_its_stock_lasts():
    instance = draw(Recipe(customers=50, periods=8, demand="noisy", minimum_level=1, closed_share=1))
    assert instance.closed.any() and (instance.highest_stock >= instance.minimum)[:, 1:].all()


def test_a_recipe_with_too_short_a_shift_says_so():
    with pytest.raises(InputError, match="a longer shift"):
        generate(shift=30)
