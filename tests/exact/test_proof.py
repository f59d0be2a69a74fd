"""A proof as a guest in someone else's program: it stops, pauses and fails tidily."""

import math
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from irp.exact import branch_and_cut, check_provable, interrupt, plugins, prove
from irp.exact.progress import Progress
from irp.model import InputError, StopSignal, evaluate, order_up_to
from irp.model.generator import generate
from irp.model.greedy_plan import greedy_plan
from tests.support import random_instance, triangle

FOR_EVER = 10**6


@pytest.fixture(scope="module")
def hard():
    """Far beyond a proof."""
    return generate(customers=30, periods=8, vehicles=3, seed=1)


def solvers():
    return [thread for thread in threading.enumerate() if isinstance(thread, branch_and_cut.BranchAndCut)]


def solvers_end():
    for thread in solvers():
        thread.join(60)
    return not solvers()


def test_a_stopped_proof_keeps_its_start_and_a_bound_below_it(hard):
    stop, start = StopSignal(), greedy_plan(hard)
    for last in prove(hard, time_limit=FOR_EVER, start=start, stop=stop):
        if last.bound > 0:
            stop.set()
    assert 0 < last.bound < last.best.cost.total <= evaluate(hard, start).cost.total
    assert last.progress < 1
    assert solvers_end()


def test_a_proof_stopped_before_it_begins_claims_nothing(hard):
    stop = StopSignal()
    stop.set()
    (only,) = prove(hard, time_limit=FOR_EVER, stop=stop)
    assert (only.best, only.bound, only.generation) == (None, 0, 0)
    assert solvers_end()


def test_the_time_limit_ends_a_proof(hard):
    *_, last = prove(hard, time_limit=0.3)
    assert last.progress == 1
    assert last.bound < evaluate(hard, greedy_plan(hard)).cost.total
    assert solvers_end()


def test_dropping_the_iterator_ends_the_solver_and_ctrl_c_stays_ours(hard):
    proof = prove(hard, time_limit=FOR_EVER)
    next(snapshot for snapshot in proof if snapshot.bound > 0)
    assert len(solvers()) == 1
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
    del proof
    assert solvers_end()


def test_python_can_exit_in_the_middle_of_a_proof():
    script = (
        "from irp.exact import prove; from irp.model.generator import generate;"
        "proof = prove(generate(customers=30, periods=8, vehicles=3, seed=1), time_limit=1e6); next(proof)"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120, check=False)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, b"", b"")


def test_proofs_side_by_side_match_proofs_alone():
    def outcome(seed):
        *_, last = prove(random_instance(seed, 6, 3, policy="ml"), time_limit=FOR_EVER)
        return last.bound, last.generation, last.best and last.best.plan

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(outcome, range(4))) == list(map(outcome, range(4)))


def test_a_fault_inside_the_solver_is_raised_and_never_taken_for_a_proof(monkeypatch):
    monkeypatch.setattr(plugins, "best_plan", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        list(prove(triangle(), time_limit=FOR_EVER))


@pytest.mark.parametrize(
    ("gap", "exhausted", "proven"), [(0.001, True, True), (0.001, False, False), (0.006, True, False)]
)
def test_optimal_means_a_finished_search_and_a_gap_under_half_a_cent(gap, exhausted, proven):
    progress = Progress(triangle())
    progress.offer(order_up_to(triangle(), [[], [[1, 2]], []]))
    progress.bound, progress.exhausted = progress.best.cost.total - gap, exhausted
    assert (progress.snapshot(1).bound == progress.best.cost.total) is proven


def test_a_far_too_large_instance_is_refused_before_any_model_is_built(monkeypatch):
    monkeypatch.delattr(branch_and_cut, "Model")
    check_provable(random_instance(1, 125, 6))
    with pytest.raises(InputError, match="over 6 periods the exact method takes at most 125 customers, not 126"):
        prove(random_instance(1, 126, 6), time_limit=60)


@pytest.mark.parametrize("limit", [-1, math.nan, "soon"])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="The time limit must be"):
        prove(triangle(), time_limit=limit)


@pytest.mark.parametrize("stage", ["consinit", "consinitpre", "consexitpre", "consinitsol"])
def test_a_proof_can_be_stopped_in_any_of_scips_stages(monkeypatch, capfd, hard, stage):
    def stop_here(plugin, *_):
        stop.set()
        threading.current_thread().cancel()  # as the reader does
        plugin.conscheck([], None)  # as any callback that then comes does
        reached.append(stage)

    stop, reached = StopSignal(), []
    monkeypatch.setattr(plugins.Routes, stage, stop_here, raising=False)
    *_, last = prove(hard, time_limit=FOR_EVER, stop=stop)
    assert solvers_end()
    assert (reached, last.best, last.bound, capfd.readouterr().err) == ([stage], None, 0, "")


@pytest.mark.parametrize("system", [sys.platform, "win32"])
def test_the_function_that_interrupts_an_lp_is_found(monkeypatch, system):
    if system == "win32" and sys.platform == "darwin":
        pytest.skip("macOS does not list a process's libraries")
    monkeypatch.setattr(interrupt, "sys", SimpleNamespace(platform=system))
    assert interrupt._lp_interrupter.__wrapped__().__name__ == "SCIPinterruptLP"
