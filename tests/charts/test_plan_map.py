import json

import numpy as np
import pytest

from irp.catalogue import sample
from irp.charts.figure import to_json
from irp.charts.maps.plan_map import busy_period, plan_map
from irp.model import Plan, Stop, evaluate
from irp.search import ranking_plan


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_each_tank_shows_the_evaluators_stock_and_each_visit_its_delivery(policy):
    instance = sample("two-vans").instance.replace(policy=policy)
    evaluation = evaluate(instance, plan := ranking_plan(instance))
    schedule = json.loads(to_json(plan_map(instance, plan, evaluation, 1)))["schedule"]
    percent = 100 / instance.maximum[1:]
    assert np.array(schedule["stock"])[:, 1:] == pytest.approx(evaluation.stock[:, 1:] * percent, abs=0.51)
    for routes, period in zip(plan.periods, schedule["periods"], strict=True):
        for route, trip in zip(routes, period["trips"], strict=True):
            assert trip["stops"] == [stop.customer for stop in route]
            assert trip["fills"] == pytest.approx([stop.quantity * percent[stop.customer - 1] for stop in route], abs=1)
    assert [panel["period"] for panel in schedule["panels"]] == [1]


def test_the_map_moves_to_a_busier_period_only_when_its_own_is_nearly_empty():
    def plan(*stops):
        return Plan(tuple((tuple(Stop(node + 1, 1) for node in range(count)),) * bool(count) for count in stops))

    assert [busy_period(plan(0, 4, 6), shown) for shown in range(3)] == [2, 1, 2]
    assert busy_period(plan(0, 0), 1) == 1
