import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

import pytest

from irp.experiments.running import run_log, runner
from irp.experiments.running.ctrl_c import ctrl_c_deferred
from irp.experiments.running.records import Job
from irp.experiments.running.run_log import RunLog
from irp.model import Parameters
from tests.support import triangle

JOBS = [Job(triangle(), Parameters(population=4, generations=1, seed=seed)) for seed in (1, 2)]


def press():
    signal.raise_signal(signal.SIGINT)


@contextmanager
def pressed_at_step(step):
    """Ctrl-C arrives before that line, counting those that the batch and its log run."""
    steps = count()

    def each_line(frame, event, _):
        if event == "line" and next(steps) == step:
            press()
        return each_line

    def each_call(frame, *_):
        code = frame.f_code
        in_log = code.co_filename == run_log.__file__ and code.co_qualname.startswith("RunLog.")
        return each_line if in_log or code is runner.run_jobs.__code__ else None

    before = sys.gettrace()
    sys.settrace(each_call)
    try:
        yield
    finally:
        sys.settrace(before)


def test_wherever_ctrl_c_lands_the_table_holds_each_counted_run_once(tmp_path):
    counts = set()
    for step in count():
        log, heard, planned = RunLog(tmp_path / f"{step}.csv"), [], []
        listeners = {"on_record": heard.append, "on_result": lambda *run, planned=planned: planned.append(run)}
        try:
            with ThreadPoolExecutor(1) as executor, pressed_at_step(step):
                runner.run_jobs(JOBS, executor=executor, workers=1, log=log, **listeners)
            break
        except KeyboardInterrupt:
            assert RunLog(log.path).records == log.records == heard, step
            assert len(planned) == len(heard)
            counts.add(len(heard))
    assert counts == {0, 1, 2}


def test_ctrl_c_waits_for_the_block_and_is_heard_as_before_afterwards():
    done = []
    with pytest.raises(KeyboardInterrupt), ctrl_c_deferred():
        press()
        done.append("the rest")
    assert done == ["the rest"]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_ctrl_c_does_not_wait():
    done = []
    with pytest.raises(KeyboardInterrupt), ctrl_c_deferred():
        press()
        press()
        done.append("the rest")
    assert not done
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_programs_own_handler_hears_of_it_once():
    heard = []
    before = signal.signal(signal.SIGINT, lambda *_: heard.append("Ctrl-C"))
    try:
        with ctrl_c_deferred():
            press()
            heard.append("the rest")
    finally:
        signal.signal(signal.SIGINT, before)
    assert heard == ["the rest", "Ctrl-C"]
