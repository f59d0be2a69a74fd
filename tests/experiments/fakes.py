"""Records with chosen outcomes, and instances that misbehave in a worker."""

import os
from dataclasses import fields, replace
from pathlib import Path

from irp.experiments.running.records import Job, Point, record_failure
from irp.model import Instance, Parameters
from tests.support import triangle

FIRST_RUNS = Path(__file__).parent / "fixtures" / "runs-v1.csv"  # as the first release wrote them


def record(instance=None, cost=100.0, *, label="", parameters=None, **outcome):
    job = Job(instance or triangle(), parameters or Parameters(), label)
    curve = () if cost is None else (Point(0, 0.125, cost + 7.5), Point(12, 0.5, cost))
    usual = {"status": "feasible", "seconds": 2.0, "seconds_to_best": 0.5, "generations_run": 200, "reason": ""}
    if cost is None:
        usual |= {"status": "not_found", "seconds_to_best": None}
    return replace(record_failure(job, ""), cost=cost, curve=curve, **usual | outcome)


def misbehaving(kind, description=""):
    instance = triangle(description=description)
    return kind(**{field.name: getattr(instance, field.name) for field in fields(instance)})


class Raises(Instance):
    @property
    def distances(self):
        raise ZeroDivisionError("a planted fault")


class KillsEveryWorker(Instance):
    @property
    def distances(self):
        os._exit(1)


class KillsOneWorker(Instance):
    """Its description is a file, which the first worker to read the distances creates before it dies."""

    @property
    def distances(self):
        if not (mark := Path(self.description)).exists():
            mark.touch()
            os._exit(1)
        return triangle().distances


class LeavesItsMark(Instance):
    """Its description is a file, in which the worker notes its process id as the run begins."""

    @property
    def distances(self):
        if not (mark := Path(self.description)).exists():
            mark.with_suffix(".part").write_text(str(os.getpid()))
            mark.with_suffix(".part").rename(mark)
        return triangle().distances
