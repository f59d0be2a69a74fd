import pytest

from irp.experiments.experiment import Experiment
from irp.experiments.race import Race
from irp.keeping.experiments import KeptBenchmark
from irp.keeping.searches import KeptRun
from irp.model import Parameters
from irp.solving import solve
from irp.ui.background import batch, compilation, housekeeping, live_run, work
from irp.ui.background.cores import Claim, CoreQueue
from irp.ui.background.housekeeping import GRACE_SECONDS, WAIT_MINUTES, mind_the_absent, note_who_is_here
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.background.race_run import RaceRun
from irp.ui.messages import FAULT
from irp.ui.state.tab import TABS, shelf
from irp.ui.state.visitor import VISITORS, new_key
from tests.support import random_instance, until
from tests.ui.support import new_tab, restart

INSTANCE = random_instance(3, customers=6, periods=4, policy="ml")
SHORT = Parameters(generations=8, population=8)
ENDLESS = Parameters(generations=10**9, population=8)


@pytest.fixture(autouse=True)
def cores(monkeypatch):
    monkeypatch.setattr(work, "CORES", CoreQueue(1))
    yield work.CORES
    housekeeping.end_all_work()


def paused(parameters, pace=Pace.FULL):
    run = LiveRun(INSTANCE, parameters, pace)
    run.pause()
    return run.start()


def stored(run):
    return KeptRun.of_files(shelf().files(run.item_id)).result


def trajectory(result):
    return [(snapshot.best and snapshot.best.plan, snapshot.mean_cost) for snapshot in result.history]


def test_stepping_pacing_and_sharing_a_core_change_nothing():
    stepped, other = paused(SHORT, Pace.FAST), LiveRun(INSTANCE, SHORT).start()
    for generations in (1, 2):
        stepped.step()
        until(lambda: not stepped.moving)
        assert len(stepped.snapshots) == generations
    stepped.resume()
    stepped.join()
    other.join()
    assert trajectory(stepped.result) == trajectory(other.result) == trajectory(solve(INSTANCE, SHORT))


def test_a_paused_run_holds_no_core_and_a_stopped_one_keeps_its_plan(cores):
    run = LiveRun(INSTANCE, ENDLESS).start()
    until(lambda: run.snapshots and run.snapshots[-1].best)
    run.pause()
    until(lambda: not cores.holders)
    run.stop()
    run.join()
    assert run.result.plan == run.snapshots[-1].best.plan


@pytest.mark.parametrize(("others", "threads"), [(0, 3), (2, 2), (3, 1)])
def test_a_run_is_offered_the_threads_that_it_wants_as_far_as_cores_are_idle(monkeypatch, others, threads):
    def offers(*_, cores, **__):
        offered.append(cores())
        yield from ()

    offered, cores = [], CoreQueue(4)
    monkeypatch.setattr(work, "CORES", cores)
    monkeypatch.setattr(live_run, "histories", offers)
    for visitor in range(others):
        Claim(cores, str(visitor)).try_enter()
    LiveRun(INSTANCE, SHORT.replace(threads=3)).start().join()
    assert (offered, cores.borrowed.total()) == ([threads], 0)


def test_races_and_batches_take_a_core_for_each_thread(monkeypatch):
    monkeypatch.setattr(work, "CORES", CoreQueue(4))
    monkeypatch.setattr(batch, "CORES", work.CORES)
    settings = (SHORT, SHORT.replace(threads=2))
    benchmark = Experiment(instances=(INSTANCE,), settings=dict(zip("ab", settings, strict=True)), runs=1)
    assert (batch.BatchWork(KeptBenchmark(benchmark)).claim.width, batch.workers_for(benchmark.threads)) == (2, 2)
    assert RaceRun(Race(instance=INSTANCE, racers=settings, generations=1)).claim.width == 2


def test_a_run_in_the_queue_says_so_and_can_be_stopped(cores, monkeypatch):
    monkeypatch.setattr(work, "NOTICEABLE_SECONDS", -1)
    Claim(cores, "someone else").try_enter()
    run = LiveRun(INSTANCE, SHORT).start()
    until(lambda: cores.waiting)
    assert run.delay == "The server is busy: you are number 1 in the queue."
    run.stop()
    run.join()
    assert (run.result.plan, cores.waiting) == (None, [])


def test_stop_does_not_wait_for_the_compilation(hold_compilation):
    hold_compilation(compilation, "start_compiling")
    run = LiveRun(INSTANCE, SHORT.replace(time_limit=60)).start()
    assert run.delay == compilation.how_far()
    run.stop()
    run.join()
    assert (run.error, run.result.history) == (None, ())


def test_a_run_moves_while_the_search_compiles_and_ends_as_a_compiled_one(cold, hold_compilation):
    held = hold_compilation(compilation, "start_compiling")
    run = LiveRun(INSTANCE, SHORT)
    run.go_to(1)
    run.start()
    until(lambda: len(run.snapshots) == 2)
    assert run.best
    assert run.delay == f"Paused. {compilation.how_far()}"
    held.set()
    cold.finish()
    run.resume()
    run.join()
    assert [now.uncompiled for now in run.snapshots] == [False] * (SHORT.generations + 1)
    assert run.result.plan == solve(INSTANCE, SHORT).plan


def test_a_wait_for_another_algorithms_compilation_says_so(monkeypatch):
    monkeypatch.setattr(work, "compiling", lambda algorithm: algorithm == "hair")
    monkeypatch.setattr(work, "wait_until_compiled", lambda stop, _: until(stop.is_set))
    run = LiveRun(INSTANCE, Parameters(algorithm="hair")).start()
    until(lambda: run.delay)
    assert run.delay == compilation.how_far("hair")
    run.stop()
    run.join()


def test_the_work_of_whoever_is_away_waits_without_a_core_and_is_cut_off_in_the_end(cores):
    run = LiveRun(INSTANCE, ENDLESS).keep()
    until(lambda: run.best)
    left = run.visitor.seen
    mind_the_absent(left + GRACE_SECONDS - 1)
    assert not run.claim.suspended
    mind_the_absent(left + GRACE_SECONDS + 1)
    until(lambda: not cores.holders)
    waiting_at = run.snapshots[-1:]
    mind_the_absent(left)  # they are back
    until(lambda: run.snapshots[-1:] != waiting_at)
    mind_the_absent(left + 60 * WAIT_MINUTES - 1)
    assert not run.signal.is_set()
    mind_the_absent(left + 60 * WAIT_MINUTES + 1)
    run.join()
    assert run.cut_off
    assert stored(run).plan == run.result.plan == run.snapshots[-1].best.plan


def test_work_that_its_visitor_stopped_is_not_cut_off():
    run = LiveRun(INSTANCE, ENDLESS).keep()
    until(lambda: run.best)
    run.stop()
    mind_the_absent(run.visitor.seen + 60 * WAIT_MINUTES + 1)
    run.join()
    assert (run.cut_off, shelf().get(run.item_id).ended) == (False, True)


def test_a_round_stores_the_best_plan_of_a_run_under_way():
    run = LiveRun(INSTANCE, ENDLESS)
    run.go_to(3)
    run.keep()
    until(lambda: not run.moving)
    assert stored(run).plan is None
    housekeeping.store_all()
    assert (stored(run).plan, stored(run).generations) == (run.best.plan, 3)
    assert (shelf().get(run.item_id).ended, run.cut_off) == (False, False)


def test_the_end_of_the_server_cuts_a_run_off_and_keeps_its_plan():
    new_tab(cookie := new_key())
    run = LiveRun(INSTANCE, ENDLESS).keep()
    until(lambda: run.best)
    restart()
    new_tab(cookie)
    back = LiveRun.of(shelf().get(run.item_id))
    assert (back is run, back.cut_off, back.result.plan) == (False, True, run.best.plan)


def test_a_closed_tab_ends_its_own_work_but_not_its_visitors_nor_another_tabs():
    new_tab(cookie := new_key()).connection = "open"
    neighbours = paused(ENDLESS)
    closed = new_tab(cookie)
    own, kept = paused(ENDLESS), LiveRun(INSTANCE, ENDLESS).keep()
    for absence, ended in ((GRACE_SECONDS - 1, False), (GRACE_SECONDS + 1, True)):
        note_who_is_here(closed.seen + absence, "open".__eq__)
        mind_the_absent(closed.seen + absence)
        assert [run.signal.is_set() for run in (own, kept, neighbours)] == [ended, False, False]
    assert not kept.claim.suspended


def test_a_proof_cannot_wait_for_whoever_is_away():
    proof = paused(Parameters(algorithm="exact"))
    mind_the_absent(proof.visitor.seen + GRACE_SECONDS + 1)
    assert proof.signal.is_set()


def test_whoever_has_left_is_released_from_memory_once_their_work_has_ended():
    cookies = here, gone, busy = new_key(), new_key(), new_key()
    tabs = [new_tab(cookie) for cookie in cookies]
    tabs[0].connection, tabs[1].states["solve"] = "open", "a state"
    run = LiveRun(INSTANCE, ENDLESS).keep()
    until(lambda: run.best)
    note_who_is_here(tabs[0].seen + GRACE_SECONDS - 1, "open".__eq__)
    assert gone in VISITORS and tabs[1].token in TABS

    note_who_is_here(later := tabs[2].seen + 2 * GRACE_SECONDS, "open".__eq__)
    assert (list(TABS.values()), tabs[1].states, set(VISITORS)) == (tabs[:1], {}, {here, busy})
    run.stop()
    run.join()
    note_who_is_here(later, "open".__eq__)
    assert set(VISITORS) == {here}
    assert new_tab(busy).visitor is not run.visitor
    assert stored(run).plan == run.result.plan


def test_a_failure_becomes_a_sentence_and_frees_the_core(cores):
    class Failing(work.Work):
        def work(self):
            self.claim.try_enter()
            raise KeyError("a bug")

    failing = Failing().start()
    failing.join()
    assert (failing.error, cores.holders) == (FAULT, [])


@pytest.mark.parametrize("generations", [200, 400, 1000])
def test_the_default_pace_lingers_early_and_plays_a_default_run_in_10_to_20_seconds(generations):
    shown = [Pace.WATCH.seconds(generation) for generation in range(generations)]
    assert shown == sorted(shown, reverse=True)
    assert 10 <= sum(shown) <= 20
