"""Each sentence that a lesson generates agrees with its numbers, whatever the seed and the dials."""

import re
from itertools import combinations, cycle, pairwise, product

import pytest
from pytest import approx

from irp.catalogue import sample
from irp.lessons.common.networks import LARGE_VAN, bakery, dairy
from irp.lessons.common.widgets import SEEDS
from irp.lessons.generation import logic as generation
from irp.lessons.model import logic as model
from irp.lessons.operators import logic as operators
from irp.lessons.operators import map_logic as map_operators
from irp.lessons.planner import logic as planner
from irp.lessons.policies import logic as policies
from irp.lessons.ranking.logic import ranking_steps
from irp.lessons.rivals import logic as rivals
from irp.lessons.scopes import logic as scopes
from irp.lessons.shifts import logic as shifts
from irp.lessons.trade_off import logic as trade_off
from irp.lessons.uncertainty import logic as uncertainty
from irp.lessons.vns import logic as vns
from irp.lessons.vns.charts import search_path
from irp.lessons.winners import logic as winners
from irp.model import Neighbourhood, Rule, evaluate
from irp.search.vns.stepwise import Phase
from irp.simulation.day import COST_TITLES
from irp.simulation.simulator import run_to_the_end
from irp.solving import snapshots, solve
from tests.lessons.support import change_in_percent, numbers, random_tours, spent

ALL_SEEDS = range(1, SEEDS + 1)
CENT = 0.0051


def cases(quick, wide):
    """The wide ones are slow."""
    return [*quick, *(pytest.param(*case, marks=pytest.mark.slow) for case in wide if case not in quick)]


def assert_spent(text, changes, within):
    said = spent(text)
    assert dict.fromkeys(changes, 0) | said == approx(changes, abs=within), text


def test_a_rhythm_is_blamed_on_the_cost_that_rose():
    for holding in (quarters / 4 for quarters in range(17)):
        costs = trade_off.costs_by_interval(holding)
        best = min(costs.values(), key=lambda cost: cost.total)
        for every, cost in costs.items():
            text = trade_off.judge_interval(every, holding)
            assert sum(numbers(text)) == approx(cost.total - best.total)
            assert "driving" not in text or cost.transport > best.transport
            assert "stock" not in text or cost.customer_holding > best.customer_holding


def test_an_early_visit_saves_and_adds_what_is_said():
    for holding in (quarters / 4 for quarters in range(41)):
        instance = trade_off.two_neighbours(holding)
        alone, shared, late = (evaluate(instance, trade_off.neighbour_visits(t)).cost for t in range(3))
        assert numbers(trade_off.judge_neighbours(0, holding)) == [alone.total - late.total]
        saved, added, outcome = numbers(text := trade_off.judge_neighbours(1, holding))
        assert saved == late.transport - shared.transport
        assert added - saved == shared.total - late.total == (outcome if "dearer" in text else -outcome)


@pytest.mark.parametrize("seed", range(25))
def test_hints_save_what_they_promise_and_lead_to_the_optimum(seed):
    draft = planner.draft_of(random_tours(seed))
    for _ in range(25):
        text, step, _ = planner.advice(draft)
        if not step:
            break
        now, then = draft.evaluation, step.draft.evaluation
        if saving := re.search(r"saves (\S+)", text):
            assert numbers(saving[1]) == approx([now.cost.total - then.cost.total], abs=CENT)
        if "cannot carry" in text:
            assert Rule.CAPACITY in {fault.rule for fault in now.violations}
        draft = step.draft
    assert planner.verdict(draft) == "You found the optimum!"


@pytest.mark.parametrize(
    ("tenths", "van"), cases([(0, 50), (0, 150), (5, 100), (20, 60)], product(range(0, 21, 5), range(50, 151, 20)))
)
def test_the_saving_of_maximum_level_is_split_as_it_arises(tenths, van):
    ou, ml = policies.optima(tenths / 10, van).values()
    text = policies.explain_saving(ou, ml)
    assert ("Only maximum-level" in text) == bool(ml and not ou)
    if ou:
        assert sum(numbers(text)[:1]) == approx(ou.cost.total - ml.cost.total, abs=CENT)
    if numbers(text):
        parts = {"driving": "transport", "the customers' stock": "customer_holding"}
        parts["the bakery's stock"] = "supplier_holding"
        assert_spent(text, {name: vars(ml.cost)[part] - vars(ou.cost)[part] for name, part in parts.items()}, CENT)
        assert numbers(text)[-2:] == approx([evaluate(bakery(), each.plan).delivered.sum() for each in (ml, ou)])


def test_the_rankings_reasons_are_true():
    for instance in map(dairy, range(90, 131)):
        for step in ranking_steps(instance)[2::2]:
            for i, _, stock, quantity, why in step.rows:
                cheaper, room = instance.holding[i] < instance.holding[0], instance.maximum[i] - stock
                assert ("would run out" in why) == (stock < instance.demand[step.period, i])
                assert bool(quantity) == any(words in why for words in ("run out", "Served early", "and fits"))
                assert "cheaply" not in why or cheaper
                assert "no cheaper" not in why or not cheaper
                assert "full already" not in why or room == 0
                assert "would not fit" not in why or (numbers(why) == [room] and step.load + room > instance.capacity)


def test_a_child_is_ranked_among_its_parents_by_its_length():
    parents = [operators.length(genes) for genes in (operators.KEEPER, operators.FILLER)]
    crossings = [operators.cross(*cuts) for cuts in combinations(range(9), 2)]
    crossings += [map_operators.cross(*region) for region in product(range(1, 9), range(1, 5))]
    for crossing in crossings:
        text, length = operators.judge_child(crossing.child), operators.length(crossing.child)
        assert numbers(text) == [length]
        assert ("shorter than both" in text, "longer than both" in text) == (
            length < min(parents),
            length > max(parents),
        )


def test_a_mutant_is_as_much_longer_or_shorter_as_is_said():
    told = {operators.judge_swap(*at): operators.swap(operators.KEEPER, *at) for at in combinations(range(8), 2)}
    for i, rank, move in product(range(1, 9), (1, 2), map_operators.MOVES):
        join = i, map_operators.by_distance(i)[rank], move
        told[map_operators.judge_join(*join)] = map_operators.join(*join)
    for text, mutant in told.items():
        change = sum(numbers(text)) * (-1 if "shorter" in text else 1)
        assert change == operators.length(mutant) - operators.length(operators.KEEPER)


@pytest.mark.parametrize(
    ("seed", "dials"),
    cases(
        [(seed, (0.8, 0.4, 0)) for seed in range(1, 6)],
        product(ALL_SEEDS, [(0.8, 0.4, 0), (0, 0, 0), (1, 1, 0), (0.2, 1, 0.5)]),
    ),
)
def test_a_familys_survivors_are_those_that_its_sentence_explains(seed, dials):
    instance = dairy(LARGE_VAN)
    for families in generation.generations(instance, generation.settings(*dials, seed)):
        for family in families:
            text = generation.tell(family)
            kept, dropped = ([each for each in family if each.survives == fate] for fate in (True, False))
            assert [each.role.lower() in text.lower() for each in family] == [each.survives for each in family]
            assert {f.rule for each in family for f in evaluate(instance, each.plan).violations} <= {Rule.CAPACITY}
            if "two cheapest" in text:
                assert max(each.cost for each in kept) < min(each.cost for each in dropped) + CENT
            elif "counts twice" in text:
                assert kept[0].plan == kept[1].plan
            elif "overloads" in text:
                assert all(each.feasible for each in kept) or not any(each.feasible for each in dropped)
                assert not all(each.feasible for each in dropped)
            else:
                assert approx(kept[0].cost, abs=CENT) == kept[1].cost == dropped[0].cost == dropped[1].cost


EVERY_MOVE = tuple(Neighbourhood)
FEWER_MOVES = [*combinations(EVERY_MOVE, 1), *combinations(EVERY_MOVE, len(EVERY_MOVE) - 1)]


@pytest.mark.parametrize(
    ("seed", "moves"), cases([(seed, EVERY_MOVE) for seed in ALL_SEEDS], product(ALL_SEEDS, FEWER_MOVES))
)
def test_each_move_of_the_vns_is_told_with_its_cost_and_its_overload(seed, moves):
    frames = vns.story(seed, moves)
    assert len(vns.shakes(frames)) == vns.ROUNDS
    for last, frame in pairwise(frames):
        played, text = evaluate(vns.network(), frame.plan), frame.text
        assert frame.before == last.plan
        assert frame.kept < last.kept + CENT
        assert {fault.rule for fault in played.violations} == ({Rule.CAPACITY} if frame.overload else set())
        if frame.phase in (Phase.ACCEPT, Phase.WIDEN):
            ended, had = numbers(text)
            assert (ended, had, frame.cost) == approx((last.cost, last.kept, frame.kept), abs=CENT)
            assert ("overload" in text) == bool(last.overload)
            assert ("Keep it" in text) == (ended < had and not last.overload)
            continue
        change = re.search(r"That (costs|saves) (\S+)", text)
        said = numbers(change[2])[0] * (1 if change[1] == "costs" else -1) if change else 0
        assert said == approx(played.cost.total - last.cost, abs=CENT)
        assert ("overload" in text) == bool(frame.overload or last.overload)
        assert "overload" not in text or numbers(text)[-1] == frame.overload
        assert frame.phase is Phase.SHAKE or said < 0 or "cuts the van's overload" in text
    stuck, *lower = numbers(vns.question(frames).answer)
    assert (stuck, min([stuck, *lower])) == approx((frames[vns.shakes(frames)[0] - 1].cost, frames[-1].kept), abs=CENT)
    marked = next(trace for trace in search_path(frames, len(frames) - 1)["data"] if trace["name"] == "Overloaded")
    assert list(marked["x"]) == [move for move, frame in enumerate(frames) if frame.overload]


@pytest.mark.parametrize(
    ("key", "seed"), cases([("road-salt", 1), ("full-warehouse", 2)], product(scopes.SAMPLES, range(1, 6)))
)
def test_the_scopes_are_compared_truly_wherever_they_are_stopped(key, seed):
    runs = [[each.best for each in snapshots(sample(key).instance, racer)] for racer in scopes.contestants(seed)]
    for fixed, free in product(*(run[::5] for run in runs)):
        text, (one, other) = scopes.verdict(fixed, free), (fixed.cost, free.cost)
        assert change_in_percent(text) == approx(100 * (one.total / other.total - 1), abs=0.051)
        if "nothing cheaper" not in text:
            driving = one.transport - other.transport
            assert_spent(text, {"driving": driving, "holding": one.total - other.total - driving}, 0.51)


def test_the_sums_in_the_models_lines_are_right_and_hold_as_marked():
    for seed, period, customer in product(range(12), range(3), range(1, 6)):
        for line in model.model_lines(bakery(), planner.plan_of(random_tours(seed)), period, customer)[1:]:
            if line.holds is not None:
                sides = re.split(r" (=|>|\\le|\\ge) ", line.value)
                values = [_worked_out(side) for side in sides[::2]]
                signs = zip(sides[1::2], pairwise(values), strict=True)
                true = [{"=": a == b, ">": a > b, r"\le": a <= b, r"\ge": a >= b}[sign] for sign, (a, b) in signs]
                assert line.holds == (all(true) and ">" not in sides)
                assert true[0]


def _worked_out(side):
    factor, _, terms = side.rpartition(r" \cdot ")
    return float(factor or 1) * sum(map(float, terms.replace("- ", "-").replace("+ ", "").split()))


def simulated(part, variation, price, seed):
    experiment = uncertainty.EXPERIMENTS[part]
    trials = [run_to_the_end(uncertainty.network(), each) for each in experiment.scenarios(variation, price, seed)]
    return trials, min(trials, key=lambda trial: trial.cost.total), experiment.finding(trials)


def assert_compared(text, one, other):
    assert change_in_percent(text) == approx(100 * (one.cost.total / other.cost.total - 1), abs=0.051)
    parts = {title.lower(): vars(one.cost)[part] - vars(other.cost)[part] for part, title in COST_TITLES.items()}
    assert_spent(text, parts, 0.51)


DAYS = [(0, 20, 1), *zip(cycle((0.1, 0.3, 0.5, 0.8)), cycle((1, 8, 20, 40, 20)), ALL_SEEDS)]


@pytest.mark.parametrize(("variation", "price", "seed"), cases([(0.5, 20, 1)], DAYS))
def test_the_finding_on_safety_stock_is_what_the_bars_show(variation, price, seed):
    trials, best, text = simulated("safety", variation, price, seed)
    found, _, largest = text.partition("\n\n")
    said = [0, *numbers(found)] if "no safety stock" in found else numbers(found)
    assert said[:2] == approx([best.scenario.safety_stock, 100 * best.fill_rate], abs=0.011)
    assert_compared(found, best, trials[0])
    assert_compared(largest, trials[-1], best)


@pytest.mark.parametrize(("variation", "price", "seed"), cases([(0.1, 20, 8), (0.3, 8, 1)], DAYS))
def test_the_finding_on_transfers_is_what_the_bars_show(variation, price, seed):
    (off, *rates), best, text = simulated("transfers", variation, price, seed)
    used = {each.scenario.transfer_rate: each for each in rates if any(day.transfers for day in each.days)}
    unused = [each.scenario.transfer_rate for each in rates if each.scenario.transfer_rate not in used]
    assert ("Nobody runs short" in text) == (off.cost.shortage == 0)
    assert ("Transfers pay" in text) == (best is not off)
    assert bool(numbers(text)) == bool(used)
    if used:
        named = used[numbers(text)[0]]
        assert named.cost.total == min(each.cost.total for each in used.values())
        assert_compared(text, named, off)
        assert [float(rate) for rate in re.findall(r"From (\S+) on", text)] == unused[:1]
        assert all(rate > max(used) for rate in unused)


@pytest.mark.slow
@pytest.mark.parametrize(("variation", "price", "seed"), [(0.5, 20, 1), (0, 20, 1), (0.8, 1, 2), (0.2, 40, 3)])
def test_the_finding_on_looking_ahead_is_what_the_bars_show(variation, price, seed):
    (blind, *_), best, text = simulated("ahead", variation, price, seed)
    trips = [sum(len(day.routes) for day in each.days) for each in (best, blind)]
    saving = 100 * (1 - best.cost.total / blind.cost.total)
    assert numbers(text) == approx([best.scenario.look_ahead, saving, *trips], abs=0.051)


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_rivals_are_named_in_the_order_of_their_costs(seed):
    instance = sample("small-van").instance
    results = {name: solve(instance, algorithm=name.lower(), generations=seed, seed=seed) for name in ("GA", "MA")}
    least = min(result.cost.total for result in results.values())
    standings = re.findall(r"(\w+) (reached|ended) (\S+)", rivals.verdict(list(results.values())))
    costs = [results[name].cost.total for name, _, _ in standings]
    assert len(costs) == 2 and costs[0] < costs[1] + CENT
    for cost, (_, verb, said) in zip(costs, standings, strict=True):
        expected = round(cost) if verb == "reached" else 100 * (cost / least - 1)
        assert numbers(said) == approx([expected], abs=CENT)


def test_a_winner_is_said_to_hold_or_to_be_beaten_as_its_gaps_show():
    (names, gaps), outcomes = winners.recorded_gaps(), set()
    for count, seed in product(range(1, winners.MOST_TRIED + 1), ALL_SEEDS):
        text = winners.verdict(found := winners.trial(count, seed))
        assert (count * found.tried + (len(gaps) - count) * found.new) / len(gaps) == approx(gaps.mean(axis=0))
        winner, *best = map(names.index, re.findall(r"\*\*(.*?)\*\*", text))
        ties, better = sum(found.tried <= found.tried[winner]) - 1, sum(found.new < found.new[winner])
        said = [count, *[ties] * bool(ties), min(found.tried), len(gaps) - count, found.new[winner]]
        said += [better, min(found.new)] * bool(better)
        assert numbers(re.sub(r"\*\*.*?\*\*", "", text)) == approx(said, abs=0.00051), text
        assert best == [found.new.argmin()] * bool(better)
        assert ("wins again" in text) == winners.holds(found) == (not better)
        outcomes.add((bool(ties), bool(better)))
    assert len(outcomes) == 4


def test_a_winner_promises_more_than_it_delivers_and_less_so_with_more_instances():
    promised, delivered = winners.winners_on_average().T
    assert all(promised < delivered) and delivered[-1] < delivered[0]
    assert delivered[-1] - promised[-1] < 0.7 * (delivered[0] - promised[0])
    assert not winners.holds(winners.trial(1, winners.FIRST_DRAW)), "The lesson should open on a winner that loses."


def assert_extra(text, before, after):
    """Of "... costs 12: the plan spends ...", against both plans as the evaluator prices them."""
    old, new = (evaluate(shifts.network(), each.plan) for each in (before, after))
    assert sum(numbers(text)[:1]) == approx(new.cost.total - old.cost.total, abs=CENT), text
    assert ("costs nothing" in text) == (not numbers(text))
    if numbers(text):
        fixed = shifts.FIXED_COST * (new.trips - old.trips)
        changes = {"fixed costs": fixed, "driving": new.cost.transport - old.cost.transport - fixed}
        assert_spent(text, changes | {"holding": new.cost.customer_holding - old.cost.customer_holding}, CENT)
        assert sum(spent(text).values()) == approx(numbers(text)[0], abs=CENT)
        assert numbers(text.partition("goes out")[2]) == [new.trips, old.trips] * bool(fixed)


@pytest.mark.parametrize(
    ("hours", "day"),
    cases([(3.5, "Monday"), (4, "Monday"), (6, "Tuesday"), (9, "Friday")], product(shifts.SHIFTS, shifts.DAYS)),
)
def test_a_shift_and_a_closed_day_cost_what_is_said(hours, day):
    opened, closed = shifts.best(hours), shifts.best(hours, day)
    of_shift, of_closing = shifts.explain_shift(hours), shifts.explain_closing(hours, day)
    assert (of_shift.startswith("No plan"), "no plan" in of_closing) == (not opened, bool(opened and not closed))
    if opened:
        assert_extra(of_shift, shifts.best(), opened)
    if closed:
        assert evaluate(shifts.network(hours, day), closed.plan).feasible
        assert_extra(of_closing, opened, closed)


def test_one_trip_on_tuesday_is_best_and_a_free_monday_is_needed_by_the_shortest_shift():
    assert [bool(routes) for routes in shifts.best().plan.periods] == [False, True, False, False, False]
    assert shifts.best(shifts.SHIFTS[-1], "Monday").cost.total == approx(shifts.best().cost.total)
    (hours,) = numbers(shifts.question().answer)
    assert shifts.best(hours) and not shifts.best(hours, "Monday")
