import io
import json
from pathlib import Path
from unicodedata import normalize
from zipfile import ZipFile

import pytest

from irp.experiments.running.folders import bench_jobs
from irp.experiments.running.runner import run_jobs
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.experiments.work_file import Runs, SavedWork, parse_work, work_bytes
from irp.model import InputError, Parameters
from irp.model.generator import Recipe, generate
from irp.solving import solve
from tests.support import triangle

FIXTURE = Path(__file__).parent / "fixtures" / "work-v1.zip"
RECIPE = Recipe(customers=4, periods=2, seed=3, layout="ring")
SHORT = Parameters(generations=2, population=4)


def ran(jobs):
    return tuple(run_jobs(jobs, workers=1))


def some_work():
    own = triangle(name='../Our "shops": é')
    ga, ma = (solve(own, SHORT, algorithm=algorithm) for algorithm in ("ga", "ma"))
    sweep = Sweep(instances=(own,), axes=(parse_axis("neighbourhoods=all,swap+2-opt"),), runs=2, base=SHORT)
    return SavedWork(
        instances=[(own, None), (generate(RECIPE), RECIPE)],
        pinned=[ga, ma],
        runs=[ma],
        race=[ga, ma],
        sweeps=[(sweep, Runs(ran(sweep.jobs()), 4))],
        benchmark=Runs(ran(bench_jobs({"own": own}, [SHORT], 1)), 3),
    )


def files_of(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(files):
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(change):
    files = files_of(FIXTURE.read_bytes())
    change(index := json.loads(files["work.json"]))
    return packed(files | {"work.json": json.dumps(index)})


def test_all_of_it_opens_again():
    work = some_work()
    opened = parse_work(data := work_bytes(work))
    assert (opened.instances, opened.sweeps[0][0]) == (work.instances, work.sweeps[0][0])
    assert [(run.plan, run.parameters) for run in opened.race] == [(run.plan, run.parameters) for run in work.race]
    assert files_of(work_bytes(opened)) == files_of(data)
    assert not any(".." in name for name in files_of(data))
    assert parse_work(work_bytes(SavedWork())) == SavedWork(instances=[], pinned=[], runs=[], race=[], sweeps=[])


def test_version_1_opens_whole():
    work = parse_work(FIXTURE.read_bytes())
    assert work.instances == [(triangle(name='../Our "shops": é'), None), (generate(RECIPE), RECIPE)]
    algorithms = [[run.parameters.algorithm for run in runs] for runs in (work.pinned, work.runs, work.race)]
    assert algorithms == [["ga", "ma"], ["ma"], ["ga", "ma"]]
    ((sweep, runs),) = work.sweeps
    assert (list(sweep.axes[0].labels), len(runs.records), runs.total) == (["all", "swap+2-opt"], 4, 4)
    assert (len(work.benchmark.records), work.benchmark.total) == (1, 3)


def test_it_may_be_unpacked_and_packed_again_as_a_mac_does():
    files = {
        normalize("NFD", f"irp-lab-work/{name}"): content for name, content in files_of(FIXTURE.read_bytes()).items()
    }
    again = packed(files | {"__MACOSX/irp-lab-work/._work.json": b"\0", "irp-lab-work/.DS_Store": b"\0"})
    assert files_of(work_bytes(parse_work(again))) == files_of(work_bytes(parse_work(FIXTURE.read_bytes())))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda index: index.update(version=2), "version 2"),
        (lambda index: index.update(pinned=["runs/none.json"]), "'runs/none.json', which is not in the archive"),
        (lambda index: index.update(pinned=[index["instances"][0]["file"]]), "In 'instances/"),
        (lambda index: index["instances"][1]["recipe"].update(colour="red"), "'colour', which is not an option"),
        (lambda index: index["sweeps"][0].update(instances=[index["instances"][1]["file"]]), "does not belong"),
        (lambda index: index.update(race=3), "In work.json"),
    ],
)
def test_a_fault_is_named(change, cause):
    with pytest.raises(InputError, match=cause):
        parse_work(edited(change))


@pytest.mark.parametrize("data", [b"", b"{}", packed({"notes.txt": "Milk"})], ids=len)
def test_another_file_is_told_what_saved_work_is(data):
    with pytest.raises(InputError, match="Saved work is a zip archive"):
        parse_work(data)
