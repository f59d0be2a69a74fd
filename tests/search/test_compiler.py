"""The process that compiles, tried on one small kernel and an empty cache."""

import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

# Each process notes that it has rehearsed. One that compiles for another waits while the file `hold` exists.
KERNELS = """
import os, pathlib, sys, time
from numba.core import event
from irp.search.compiler import Compilation
from irp.search.jit import inner, kernel

IS_COMPILER = sys.argv[0].endswith("compiler.py")

@inner
def double(number):
    return 2 * number

@kernel
def quadruple(number):
    return double(double(number))

@Compilation
def prepare():
    if IS_COMPILER:
        pathlib.Path(f"compiler-{os.getpid()}").touch()
        while os.path.exists("hold"):
            time.sleep(0.02)
        if os.path.exists("fail"):
            os._exit(1)
    with event.install_recorder("numba:compile") as compiled:
        assert quadruple(3) == 12
    if compiled.buffer:
        pathlib.Path(f"compiled-{'elsewhere' if IS_COMPILER else 'here'}-{os.getpid()}").touch()
"""
PROGRAM = "from small import prepare; print(prepare.is_needed()); prepare(); print(prepare.is_done(), prepare.progress)"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "small.py").write_text(KERNELS)
    return tmp_path


def start(folder):
    settings = {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-c", PROGRAM]
    return subprocess.Popen(command, cwd=folder, env=os.environ | settings, stdout=subprocess.PIPE, text=True)


def output(program):
    return program.communicate(timeout=120)[0].split()


def count(folder, name):
    return len(list(folder.glob(f"{name}-*")))


def wait_for(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def test_two_programs_compile_once_and_a_later_one_only_loads(folder):
    for program in [start(folder), start(folder)]:
        assert output(program)[1] == "True"
    assert (count(folder, "compiled-elsewhere"), count(folder, "compiled-here")) == (1, 0)
    compilers = count(folder, "compiler")
    assert output(start(folder))[:2] == ["False", "True"]
    assert count(folder, "compiler") == compilers


@pytest.mark.parametrize("obstacle", ["fail", "cache"])
def test_it_compiles_here_if_the_other_process_fails_or_the_cache_cannot_be_written(folder, obstacle):
    (folder / obstacle).touch()
    assert output(start(folder)) == ["True", "True", "1.0"]
    assert (count(folder, "compiled-elsewhere"), count(folder, "compiled-here")) == (0, 1)


def test_the_compiling_process_ends_when_its_parent_is_killed(folder):
    (folder / "hold").touch()
    with start(folder) as program:
        wait_for(lambda: count(folder, "compiler"))
        (compiler,) = psutil.Process(program.pid).children()
        program.kill()

    def has_ended():
        try:
            return compiler.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_for(has_ended)
