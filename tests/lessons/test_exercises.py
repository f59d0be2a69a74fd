"""The answers in docs/answers.md are what the code computes, from the settings in the exercises' own links."""

import re
from pathlib import Path
from urllib.parse import parse_qs

from irp.catalogue import best_known, sample
from irp.catalogue.references import best_plans
from irp.lessons.common.networks import bakery
from irp.lessons.operators import logic as operators
from irp.lessons.planner import logic as planner
from irp.lessons.policies import logic as policies
from irp.lessons.trade_off import logic as trade_off
from irp.model import Policy, Rule
from irp.what_if.edits import visits

DOCS = Path(__file__).parents[2] / "docs"
_, *CLASSES, EXERCISES = (DOCS / "teaching.md").read_text(encoding="utf-8").split("\n## ")
*_, ANSWERS, CHALLENGE = (DOCS / "answers.md").read_text(encoding="utf-8").split("\n\n")


def exercise(number):
    """Its wording, the settings in its link, and its answer."""
    wording = " ".join(EXERCISES.split("\n### ")[number].split())
    answer = " ".join(re.split(r"^\d\. ", ANSWERS, flags=re.MULTILINE)[number].split())
    return wording, parse_qs(re.search(r"/learn\?([^)]+)", wording)[1]), answer


def test_each_of_three_classes_fills_45_minutes_without_a_gap():
    assert len(CLASSES) == 3
    for each in CLASSES:
        starts, ends = zip(*re.findall(r"^\| (\d+)–(\d+) \|", each, re.MULTILINE), strict=True)
        assert (*starts, "45") == ("0", *ends)


def test_the_first_challenge():
    shops = sample("flower-shops").instance
    best, stops = best_known(shops), [*best_plans()[shops.fingerprint].stops()]
    assert best.proven
    assert f"{shops.name} costs {best.cost:,.2f}, and makes {len(stops)} visits." in CHALLENGE


def test_the_rhythm():
    wording, link, answer = exercise(1)
    assert f"costs {trade_off.costs_by_interval(0)[12].total:g}." in wording
    best = [
        f"{every} periods, for {trade_off.costs_by_interval(holding)[every].total:g}."
        for holding in (float(link["holding"][0]), 2)
        for every in [trade_off.best_interval(holding)]
    ]
    assert answer == f"Every {best[0]} At a holding cost of 2, every {best[1]}"


def test_the_early_visit():
    wording, link, answer = exercise(2)
    holding = float(link["farm_holding"][0])
    distances = trade_off.two_neighbours(holding).distances
    assert f"each lie {distances[0, 1]:g} from the depot, and {distances[1, 2]:g} apart" in wording
    saved, added = trade_off.against_waiting(1, holding)
    assert answer == (
        f"It saves {saved:g} of driving and adds {added:g} of holding: a gain of {saved - added:g}. "
        f"The gain is nil at {holding * saved / added:g}."
    )


def test_the_bakery():
    tours = planner.no_visits()
    while short := [fault for fault in planner.assess(tours).violations if fault.rule is Rule.MINIMUM]:
        tours = planner.with_visit(tours, short[0].period, short[0].node, True)
    played, best = planner.assess(tours), planner.best_solution()
    (fault,) = played.violations
    (moved,) = (i for i in range(1, 6) if visits(best.plan, i) != visits(planner.plan_of(tours), i))
    (period,) = visits(best.plan, moved)
    assert period in visits(best.plan, bakery().names.index("Harbour"))
    assert exercise(3)[2] == (
        f"In period {fault.period + 1} the van would carry {played.loads[fault.period][0]:g}, and it holds "
        f"{bakery().capacity:g}. The optimum costs {best.cost.total:g}: {bakery().names[moved]} moves to period "
        f"{period + 1}, beside Harbour."
    )


def test_the_small_van():
    _, link, answer = exercise(4)
    van = int(link["van"][0])
    small, larger = (policies.optima(policies.USUAL_HOLDING, capacity) for capacity in (van, van + 10))
    assert small[Policy.OU] is None
    assert answer == (
        f"Only maximum-level, at {small[Policy.ML].cost.total:g}. Both have a plan from {van + 10}, where "
        f"maximum-level saves {larger[Policy.OU].cost.total - larger[Policy.ML].cost.total:g}."
    )


def test_crossover_on_paper():
    wording, link, answer = exercise(5)
    rows = (operators.cross(*map(int, link["cuts"])).child, operators.KEEPER, operators.FILLER)
    letters = [" ".join(operators.ring().names[gene] for gene in genes) for genes in rows]
    lengths = [operators.length(genes) for genes in rows]
    assert f"Parent 1 is {letters[1]}, and parent 2 is {letters[2]}." in wording
    verdict = "Yes" if lengths[0] < min(lengths[1:]) else "No"
    assert answer == f"{letters[0]}. {verdict}: it drives {lengths[0]:g}, against {lengths[1]:g} and {lengths[2]:g}."
