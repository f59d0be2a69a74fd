import pytest

from irp.experiments.race import Race
from irp.experiments.running.folders import bench_jobs
from irp.model import Parameters
from irp.solving import solve
from irp.ui.background import batch, compilation, live_run, work
from irp.ui.background.cores import Claim, CoreQueue
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.compare.background import RaceRun
from irp.ui.messages import FAULT
from irp.ui.visitors.store import GRACE_SECONDS
from tests.support import random_instance, until

INSTANCE = random_instance(3, customers=6, periods=4, policy="ml")
SHORT = Parameters(generations=8, population=8)
ENDLESS = Parameters(generations=10**9, population=8)


@pytest.fixture(autouse=True)
def cores(monkeypatch):
    monkeypatch.setattr(work, "CORES", CoreQueue(1))
    yield work.CORES
    work.end_all_work()


def paused(parameters, pace=Pace.FULL):
    run = LiveRun(INSTANCE, parameters, pace)
    run.pause()
    return run.start()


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
    monkeypatch.setattr(live_run, "snapshots", offers)
    for visitor in range(others):
        Claim(cores, str(visitor)).try_enter()
    LiveRun(INSTANCE, SHORT.replace(threads=3)).start().join()
    assert (offered, cores.borrowed.total()) == ([threads], 0)


def test_races_and_batches_take_a_core_for_each_thread(monkeypatch):
    monkeypatch.setattr(work, "CORES", CoreQueue(4))
    monkeypatch.setattr(batch, "CORES", work.CORES)
    settings = (SHORT, SHORT.replace(threads=2))
    jobs = bench_jobs({"one": INSTANCE}, settings, 1)
    assert (batch.Batch(jobs).claim.width, batch.batch_workers(jobs)) == (2, 2)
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
    run = LiveRun(INSTANCE, SHORT).start()
    assert run.delay == compilation.COMPILING
    run.stop()
    run.join()
    assert (run.error, run.result.history) == (None, ())


def test_a_wait_for_hair_says_so(hold_compilation):
    hold_compilation(work, "start_compiling_hair")
    compilation.start_compiling().join()
    run = LiveRun(INSTANCE, Parameters(algorithm="hair")).start()
    until(lambda: run.delay)
    assert run.delay == compilation.COMPILING_HAIR
    run.stop()
    run.join()


def test_the_work_of_whoever_is_away_waits_without_a_core_but_not_for_ever(cores):
    run = LiveRun(INSTANCE, ENDLESS).start()
    left = run.owner.seen
    work.mind_the_absent(left + GRACE_SECONDS - 1)
    assert not run.claim.suspended
    work.mind_the_absent(left + GRACE_SECONDS + 1)
    until(lambda: not cores.holders)
    waiting_at = run.snapshots[-1:]
    work.mind_the_absent(left)  # they are back
    until(lambda: run.snapshots[-1:] != waiting_at)
    assert not run.signal.is_set()
    work.mind_the_absent(left + 60 * work.WAIT_MINUTES + 1)
    run.join()
    assert run.result.plan == run.snapshots[-1].best.plan


def test_a_proof_cannot_wait_for_whoever_is_away():
    proof = paused(Parameters(algorithm="exact"))
    work.mind_the_absent(proof.owner.seen + GRACE_SECONDS + 1)
    assert proof.signal.is_set()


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
