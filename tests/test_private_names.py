"""What we use of our libraries beyond what they promise. Each has an upper bound, to be raised once these pass."""

import re
import threading
from pathlib import Path

import numba
import numpy as np
import pytest
import streamlit
from streamlit.runtime import Runtime

from irp.reports import slide
from irp.search import jit, shortcuts

ROOT = Path(__file__).parents[1]


def test_streamlit_still_has_the_parts_that_our_styles_and_scripts_name():
    ours = "".join(path.read_text("utf-8") for path in (ROOT / "irp").rglob("*") if path.suffix in (".css", ".js"))
    theirs = "".join(path.read_text("utf-8") for path in (Path(streamlit.__file__).parent / "static").rglob("*.js"))
    names = set(re.findall(r'data-testid="(\w+)"', ours))
    assert len(names) > 10
    assert {name for name in (*names, "Download as CSV") if name not in theirs} == set()


def test_streamlit_still_brings_the_font_of_our_animations():
    assert slide._font(20, bold=True).getname()[0].startswith(("Source Sans", "SourceSans"))


def test_streamlit_still_tells_whether_a_session_is_connected():
    assert callable(Runtime.is_active_session)


def test_numba_still_compiles_without_counting_references():
    assert numba.njit(_nrt=False)(lambda number: number + 1)(1) == 2


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_numba_still_takes_our_shortcuts(monkeypatch):
    taken = []
    for name in ("_optimize_final_module", "_finalize_specific"):
        step = getattr(shortcuts._ForLinkingOnly, name)
        monkeypatch.setattr(shortcuts._ForLinkingOnly, name, lambda self, step=step: taken.append(step(self)))
    double = jit.inner(lambda number: 2 * number)
    quadruple = jit.inline(lambda number: double(double(number)))
    assert numba.njit(lambda number: quadruple(number) + 1)(3) == 13
    assert len(taken) == 4


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_numba_still_lets_a_kernel_keep_its_inner_functions_to_itself(monkeypatch):
    linkages, optimise = set(), shortcuts._WholeProgram._optimize_final_module

    def watched(library):
        linkages.update(each.linkage.name for each in library._final_module.functions if "between" in each.name)
        optimise(library)

    monkeypatch.setattr(shortcuts._WholeProgram, "_optimize_final_module", watched)
    kernel = numba.njit(lambda rng: jit.between(rng, 1.0, 2.0), pipeline_class=shortcuts.KernelCompiler)
    assert 1 <= kernel(np.random.default_rng(1)) <= 2
    assert linkages == {"linkonce_odr"}


def test_python_still_has_the_hook_that_runs_before_lokys():
    assert callable(threading._register_atexit)


def test_dask_still_shows_a_task_its_own_state():
    distributed = pytest.importorskip("distributed")

    def own_state():
        worker = distributed.get_worker()
        return worker.state.tasks[worker.get_current_task()].state

    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        assert client.submit(own_state).result() == "executing"
