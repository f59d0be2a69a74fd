"""A whole run in one file: its summary, its instance, and every snapshot of its replay.

Many snapshots share a best plan, so each plan is stored once. No cost is taken on trust: opening a file prices every
plan again with the evaluator.
"""

import math
from dataclasses import astuple, replace
from typing import Annotated, Any, Literal

from pydantic import Field, Strict, create_model

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document, Record, Whole, body, checked, json_bytes, json_document
from irp.formats.files import MAX_FILE_BYTES, AnyPath, read_file
from irp.formats.instances import instance_json
from irp.formats.messages import at
from irp.formats.plans.plan_json import CustomerNumber, Quantity, plan_from
from irp.formats.runs.first_release import ALWAYS_WRITTEN, unwritten_settings
from irp.formats.runs.members_json import MembersRecord, members_document, members_from
from irp.formats.runs.summary import summary
from irp.model import (
    Contribution,
    Current,
    InputError,
    Instance,
    Parameters,
    Plan,
    Result,
    Snapshot,
    Solution,
    Status,
    evaluate,
)
from irp.model.errors import show
from irp.model.neighbourhoods import Neighbourhoods
from irp.model.parameters import SETTINGS
from irp.model.settings import Setting
from irp.model.units import money

FORMAT = "irp-lab-run"
VERSION = 2
MAX_SNAPSHOTS = 5000

_Name = Annotated[str, Field(pattern=r"^[\w -]{1,40}$")]  # of an operator, or of another step of a search
_Count = Annotated[Whole, Field(ge=0, lt=2**63)]
_Seconds = Annotated[float, Field(ge=0, lt=1e12)]
_Share = Annotated[float, Field(ge=0, le=1.000001)]
_Amount = Annotated[float, Field(ge=0)]
_FromList = Strict(False)  # JSON has no tuples


def _stored(setting: Setting) -> tuple[Any, Any]:
    """Parameters itself checks the values. A file may be older than a setting, which then has its default."""
    kind: Any = {int: Whole | None, float: float, bool: bool, Neighbourhoods: list[str]}.get(setting.kind, str)
    return kind | None if setting.default is None else kind, ... if setting.name in ALWAYS_WRITTEN else setting.default


_SETTINGS: dict[str, Any] = {name: _stored(setting) for name, setting in SETTINGS.items()}
_Parameters = create_model("_Parameters", __base__=Record, **_SETTINGS)


class _Solution(Record):
    generation: _Count
    seconds: _Seconds
    effort: _Seconds = 0.0
    total: float
    made_by: list[_Name] = Field(default_factory=list)
    plan: list[list[list[Annotated[tuple[CustomerNumber, Quantity], _FromList]]]]


class _Snapshot(Record):
    generation: _Count
    seconds: _Seconds
    effort: _Seconds = 0.0
    progress: _Share
    best: _Count | None  # an index into the solutions
    mean_cost: float | None
    feasible_share: _Share
    diversity: _Share
    restarts: _Count
    contributions: list[Annotated[tuple[_Name, _Count, _Count, float], _FromList]]
    bound: float | Literal["infinity", "-infinity"] | None
    members: MembersRecord | None = None
    current: Annotated[tuple[float, _Amount, _Amount, _Amount, _Amount], _FromList] | None = None
    uncompiled: bool = False  # written only if it is true


class _Run(Record):
    status: Annotated[Status, Strict(False)]
    reason: str | None
    parameters: dict[str, Any]
    instance: dict[str, Any]
    solutions: Annotated[list[_Solution], Field(max_length=MAX_SNAPSHOTS)]
    history: Annotated[list[_Snapshot], Field(max_length=MAX_SNAPSHOTS)]


def run_bytes(result: Result) -> bytes:
    """The replay of a huge run is thinned until the file is small enough to be opened again."""
    while True:
        history = result.history
        data = json_bytes(_document(result))
        if (len(data) <= MAX_FILE_BYTES and len(history) <= MAX_SNAPSHOTS) or len(history) <= 2:
            return data
        result = replace(result, history=(*history[:-1:2], history[-1]))


def _document(result: Result) -> Document:
    solutions: list[Solution] = []
    history = []
    for snapshot in result.history:
        if snapshot.best and (not solutions or snapshot.best != solutions[-1]):
            solutions.append(snapshot.best)
        history.append(_snapshot_document(snapshot, len(solutions) - 1 if snapshot.best else None))
    return {
        "format": FORMAT,
        "version": VERSION,
        **summary(result),
        "instance": instance_json.instance_document(result.instance),
        "solutions": [_solution_document(solution) for solution in solutions],
        "history": history,
    }


def _snapshot_document(snapshot: Snapshot, best: int | None) -> Document:
    document = {field: getattr(snapshot, field) for field in _Snapshot.model_fields}
    if snapshot.bound is not None and math.isinf(snapshot.bound):
        document["bound"] = "infinity" if snapshot.bound > 0 else "-infinity"
    if snapshot.members is not None:
        document["members"] = members_document(snapshot.members)
    if snapshot.current:
        document["current"] = astuple(snapshot.current)
    if not snapshot.uncompiled:
        del document["uncompiled"]
    return document | {"best": best, "contributions": [astuple(each) for each in snapshot.contributions]}


def _solution_document(solution: Solution) -> Document:
    periods = solution.plan.periods
    plan = [[[(i, plain(quantity)) for i, quantity in route] for route in routes] for routes in periods]
    return {
        "generation": solution.generation,
        "seconds": solution.seconds,
        "effort": solution.effort,
        "total": solution.cost.total,
        "made_by": solution.made_by,
        "plan": plan,
    }


def load_run(path: AnyPath) -> Result:
    """Open a run that `irp solve --output run.json` or the Solve page saved."""
    return parse_run(read_file(path))


def parse_run(data: bytes) -> Result:
    document = json_document(data)
    if document.get("format") == instance_json.FORMAT:
        raise InputError("The file holds an instance, not a run.")
    content = body(document, FORMAT, VERSION)
    run = checked(_Run, {key: content[key] for key in _Run.model_fields if key in content})
    instance = instance_of_run(document)
    solutions = [_solution(record, instance, i) for i, record in enumerate(run.solutions)]
    history = tuple(_snapshot(record, solutions) for record in run.history)
    parameters = parameters_from(run.parameters, document["version"])
    result = Result(instance=instance, parameters=parameters, status=run.status, history=history, reason=run.reason)
    _check_outcome(result, document)
    return result


def instance_of_run(document: Document) -> Instance:
    instance = body(document, FORMAT, VERSION).get("instance")
    if not isinstance(instance, dict):
        raise InputError("The run has no instance.")
    return instance_json.instance_from(instance, "Unnamed")


def parameters_from(written: Document, version: int = VERSION) -> Parameters:
    if version == 1:
        written = written | unwritten_settings(written.get("algorithm"))
    return Parameters(**dict(checked(_Parameters, written, "parameters")))


def _solution(record: _Solution, instance: Instance, index: int) -> Solution:
    with at(f"At solutions[{index}]"):
        plan = Plan.of(record.plan)
        evaluation = evaluate(instance, plan)
        if evaluation.violations:
            raise InputError(evaluation.violations[0].message)
        _check_total(record.total, evaluation.cost.total)
    return Solution(plan, evaluation.cost, record.generation, record.seconds, tuple(record.made_by), record.effort)


def _check_total(stated: float, true: float) -> None:
    if not math.isclose(stated, true, rel_tol=1e-9, abs_tol=0.006):
        raise InputError(f"The file says that the plan costs {show(stated)}, but it costs {money(true, grouping='')}.")


def _snapshot(record: _Snapshot, solutions: list[Solution]) -> Snapshot:
    if record.best is not None and record.best >= len(solutions):
        raise InputError(f"Generation {record.generation} refers to solutions[{record.best}], which is not there.")
    with at(f"In generation {record.generation}"):
        members = members_from(record.members) if record.members else None
    rebuilt: dict[str, Any] = {
        "members": members,
        "current": Current(*record.current) if record.current else None,
        "best": None if record.best is None else solutions[record.best],
        "contributions": tuple(Contribution(*each) for each in record.contributions),
        "bound": None if record.bound is None else float(record.bound),
    }
    return Snapshot(**dict(record) | rebuilt)


def _check_outcome(result: Result, document: Document) -> None:
    """The summary repeats the end of the replay, so the two must agree."""
    if (result.status in (Status.FEASIBLE, Status.OPTIMAL)) != (result.best is not None):
        raise InputError(
            f"The run's status is {result.status}, but it ends {'with a' if result.best else 'with no'} plan."
        )
    if result.best is None:
        return
    plan, stated = plan_from(document)
    total = result.best.cost.total
    if plan != result.best.plan:
        raise InputError("The run's plan is not the one with which its replay ends.")
    _check_total(total if stated is None else stated, total)
    if result.status is Status.OPTIMAL and not math.isclose(result.bound or 0, total, rel_tol=1e-9, abs_tol=0.011):
        raise InputError("The run's status is optimal, but its bound does not reach the cost of its plan.")
