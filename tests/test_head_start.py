"""A run that begins before the search is compiled is the run that the compiled search makes."""

import threading
from dataclasses import replace

import pytest

import irp
from irp.formats.runs.run_json import parse_run, run_bytes
from irp.model import PRESETS, Parameters, StopSignal
from irp.solving import conclude, has_head_start, histories
from tests.support import one_way, random_instance, with_closing

pytestmark = pytest.mark.filterwarnings("error")  # as NumPy gives for a narrow integer that overflows

SHORT = Parameters(population=6, generations=6, pc=0.8, pm=0.5, pvns=0.3, vns_depth=6, restart_after=3)
ENDLESS = Parameters(population=4, pvns=1, vns_depth=10**6)
TOWNS = irp.load_sample("market-towns")


def timeless(history):
    return [
        replace(now, seconds=0, uncompiled=False, best=now.best and replace(now.best, seconds=0)) for now in history
    ]


def watch(cold, instance, parameters, compiled_after):
    """Each snapshot as it was shown, and the history at the end."""
    shown = []
    for history in histories(instance, parameters, stop=StopSignal()):
        shown.append(history[-1])
        if history[-1].generation == compiled_after:
            cold.finish()
    return shown, history


@pytest.mark.parametrize("vehicles", [1, 3])
@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize(("seed", "handover", "threads"), [(1, 0, 1), (2, 2, 2), (3, 5, 3), (4, 6, 2), (5, 4, 1)])
def test_the_whole_trajectory_is_that_of_a_compiled_run(cold, policy, vehicles, seed, handover, threads):
    instance = irp.generate(customers=9, periods=4, vehicles=vehicles, policy=policy, seed=seed)
    instance = one_way(instance, seed) if seed % 2 else instance
    parameters = SHORT.replace(seed=seed, threads=threads)
    shown, history = watch(cold, instance, parameters, handover)
    assert timeless(shown) == timeless(history) == timeless(irp.solve(instance, parameters).history)
    assert [now.uncompiled for now in shown] == [generation <= handover for generation in range(7)]
    assert {now.uncompiled for now in history} == {handover == 6}


@pytest.mark.parametrize(
    ("instance", "parameters"),
    [
        (irp.generate(customers=3, periods=60, seed=1), SHORT.replace(generations=2)),
        (irp.generate(customers=300, periods=2, vehicles=50, seed=1), SHORT.replace(generations=2, algorithm="ga")),
        (
            irp.generate(customers=130, periods=3, vehicles=50, policy="ml", seed=1),
            SHORT.replace(population=2, generations=1, pvns=0.7, vns_depth=2),
        ),
        (with_closing(random_instance(3, 8, 5, 2, "ml"), 3), SHORT),
        (irp.generate(customers=1, periods=1, seed=1), SHORT),
        (TOWNS, PRESETS["Paper's settings"].replace(population=6, generations=4, vns_depth=3, pm=0.5)),
        (TOWNS, PRESETS["As printed"].replace(population=6, generations=4, vns_depth=3, pm=0.5)),
    ],
    ids=["long", "many vehicles", "many routes", "tight", "smallest", "paper", "as printed"],
)
def test_plain_python_agrees_at_the_edges(cold, instance, parameters):
    shown, _ = watch(cold, instance, parameters, None)
    assert shown[-1].uncompiled
    assert timeless(shown) == timeless(irp.solve(instance, parameters).history)


def test_a_long_generation_is_dropped_once_the_search_is_compiled(cold):
    parameters = ENDLESS.replace(vns_depth=5000, generations=1)  # minutes of plain Python
    run = histories(TOWNS, parameters, stop=StopSignal())
    next(run)
    threading.Timer(0.1, cold.finish).start()
    (history,) = run
    assert not history[-1].uncompiled
    assert timeless(history) == timeless(irp.solve(TOWNS, parameters).history)


def test_stop_ends_a_long_generation_and_the_saved_run_says_what_its_times_are(cold):
    run = histories(TOWNS, ENDLESS, stop=(stop := StopSignal()))
    next(run)
    threading.Timer(0.1, stop.set).start()
    (history,) = run
    saved = parse_run(run_bytes(conclude(TOWNS, ENDLESS, history)))
    assert (saved.generations, saved.status, saved.uncompiled) == (1, "feasible", True)


def test_what_must_wait_gets_no_head_start(cold):
    waiting = [
        {"time_limit": 5},
        {"algorithm": "exact"},
        {"algorithm": "hair"},
        {"mutation": lambda i, tours, r: tours},
    ]
    assert [has_head_start(TOWNS, Parameters(**settings)) for settings in waiting] == [False] * 4
    assert not has_head_start(irp.generate(customers=500, periods=6), Parameters())
    assert not has_head_start(TOWNS.replace(capacity=1), Parameters())
    assert has_head_start(TOWNS, Parameters())
    assert not irp.solve(TOWNS, SHORT).uncompiled
    cold.finish()
    assert not has_head_start(TOWNS, Parameters())
