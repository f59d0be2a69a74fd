"""The files are what the script makes, and each description is true of the best known plan."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from irp.catalogue import LANDING_SAMPLE, SAMPLE_FOLDER, sample, samples
from irp.catalogue.references import best_known, best_plans
from irp.catalogue.samples import TEACHES
from irp.model import InputError, evaluate
from irp.model.timetable import timetable
from irp.search import ranking_plan
from irp.solving import solve
from scripts.make_samples import make_samples


def best(key):
    instance = sample(key).instance
    plan = best_plans()[instance.fingerprint]
    return instance, plan, evaluate(instance, plan)


def tours(plan):
    return [[stop.customer for stop in route] for routes in plan.periods for route in routes]


def early_visits(key):
    """To customers that would have lasted the period."""
    instance, plan, evaluation = best(key)
    spare = evaluation.stock[:-1] - instance.demand - instance.minimum
    return [instance.names[stop.customer] for period, _, stop in plan.stops() if spare[period, stop.customer] >= 0]


def test_the_script_reproduces_the_files():
    assert make_samples() == {item.key: item.instance for item in samples()}


def test_the_samples_run_from_5_to_200_customers_and_are_all_in_the_readme():
    sizes = [item.instance.size for item in samples()]
    assert sizes == sorted(sizes) and (sizes[0], sizes[-1]) == (5, 200)
    readme = (SAMPLE_FOLDER / "README.md").read_text(encoding="utf-8")
    assert [item.key for item in samples() if f"`{item.key}`" not in readme] == []


def test_the_gallery_has_a_lesson_and_a_best_plan_for_every_sample():
    assert sorted(TEACHES) == sorted(item.key for item in samples())
    for instance, _, evaluation in map(best, TEACHES):
        assert evaluation.feasible
        assert evaluation.cost.total == pytest.approx(best_known(instance).cost, abs=0.0051)


def test_an_unknown_key_lists_the_samples():
    with pytest.raises(InputError, match=r"village-bakery.*not '\.\./x'"):
        sample("../x")


def test_on_the_landing_sample_the_ma_plainly_beats_the_ga_and_both_beat_the_ranking():
    instance, plan, _ = best(LANDING_SAMPLE)
    ranked = evaluate(instance, ranking_plan(instance))
    ga, ma = (solve(instance, algorithm=algorithm, generations=100).cost.total for algorithm in ("ga", "ma"))
    assert ranked.feasible
    assert 1.02 * ma < ga < ranked.cost.total / 1.1
    assert (len(tours(plan)), len(tours(ranking_plan(instance)))) == (3, 4)


def test_the_bakery_visits_the_lighthouse_early():
    assert early_visits("village-bakery") == ["Lighthouse"]


def test_holding_costs_change_the_plan_on_one_map():
    salt, flowers, warehouse = map(best, ("road-salt", "flower-shops", "full-warehouse"))
    assert (salt[0].distances == flowers[0].distances).all() and (salt[0].distances == warehouse[0].distances).all()
    assert len(tours(salt[1])) == 2 < len(tours(flowers[1]))
    assert flowers[2].delivered.sum() < salt[2].delivered.sum()
    assert warehouse[2].delivered[:, 1:].all()


@pytest.mark.parametrize("key", ["two-vans", "milk-round", "gas-bottles"])
def test_a_fleet_is_all_used_and_fills_up_only_if_it_must(key):
    instance, plan, evaluation = best(key)
    assert max(map(len, plan.periods)) == instance.vehicles > 1
    assert evaluate(instance.replace(policy="ou"), plan).feasible == (key == "milk-round")
    assert evaluation.feasible


@pytest.mark.parametrize("seed", range(1, 6))
def test_on_kotkas_streets_the_search_goes_on_gaining_and_every_leg_has_its_road(seed):
    instance = sample("kotka-groceries").instance
    assert len(instance.road_shapes) == instance.size * (instance.size + 1)
    history = solve(instance, vns_depth=0, generations=200, seed=seed).history
    gains = {snapshot.best.generation: snapshot.best.cost.total for snapshot in history}
    assert len(gains) >= 8 and max(gains) > 50
    assert history[10].best.cost.total > 1.02 * history[-1].best.cost.total


def test_the_farms_week_needs_both_vehicles_a_second_trip_and_nearly_a_whole_shift():
    instance, plan, evaluation = best("farm-fuel")
    days = timetable(instance, plan)
    assert {day.driver.name for day in days} == {"Tanker", "Van"}
    assert any(len(day.trips) == 2 for day in days)
    assert max(day.minutes / day.driver.kind.shift for day in days) > 0.95
    assert instance.cover == 2 and instance.closed[:, 1:].any() and not evaluation.delivered[-1].any()


def test_the_small_van_comes_early():
    instance = sample("small-van").instance
    assert instance.capacity == instance.demand[0].sum()
    assert early_visits("small-van")


def test_the_summer_peak_exceeds_the_van():
    instance = sample("ice-cream-summer").instance
    assert instance.demand.sum(axis=1).max() > instance.capacity


def test_trips_follow_the_ring():
    instance, plan, _ = best("ring-road")
    angles = np.arctan2(instance.y - instance.y[0], instance.x - instance.x[0])
    for tour in tours(plan):
        turns = np.diff(np.unwrap(angles[tour]))
        assert abs(turns.sum()) > 0.95 * abs(turns).sum()


def test_a_trip_enters_each_valley_once():
    for tour in tours(best("four-valleys")[1]):
        valleys = [valley for valley, _ in groupby(customer % 4 for customer in tour)]
        assert len(valleys) == len(set(valleys))


def test_a_sample_whose_fleet_times_or_days_have_changed_has_no_best_known_cost():
    farm = sample("farm-fuel").instance
    (tanker, van), (first, *others) = farm.fleet, farm.customers
    terms = {"capacity": 3000, "count": 2, "fixed_cost": 0, "cost_factor": 2, "shift": None, "trips": 1}
    changes = [{"fleet": (tanker, replace(van, **{term: value}))} for term, value in terms.items()]
    changes += [{"customers": (replace(first, **change), *others)} for change in ({"service": 99}, {"closed": [2]})]
    changes += [{"supplier": replace(farm.supplier, closed=())}, {"speed": 1}, {"detour": 9}, {"cover": 1}]
    assert best_known(farm)
    assert not any(best_known(farm.replace(**change)) for change in changes)
