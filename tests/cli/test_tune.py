import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import plotly.graph_objects as go
import pytest

import irp as library
from irp.experiments.tuning import tuner
from irp.experiments.tuning.study_file import StudyFile
from tests.cli.support import error_of, irp
from tests.experiments.tuning.support import family, instances

QUICK = ("--algorithm", "ga", "--effort", 0.001, "--trials", 5)
STORED = Path(__file__).parents[1] / "experiments" / "fixtures" / "study-v1.json"


@pytest.fixture(autouse=True)
def in_threads(monkeypatch, request):
    with ThreadPoolExecutor(2) as executor:
        if not request.node.get_closest_marker("slow"):
            monkeypatch.setattr(tuner, "open_runner", partial(tuner.open_runner, executor=executor))
        yield


@pytest.fixture
def folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert irp(capsys, "generate", "--customers", 12, "--periods", 3, "--count", 6, "-o", "family").status == 0
    return Path("family")


def found(capsys, *arguments):
    status, out, err = irp(capsys, "tune", *QUICK, *arguments, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


def test_a_folder_a_recipe_and_python_give_the_same_study(folder, capsys):
    result = found(capsys, folder)
    assert result == found(capsys, "--recipe", "customers=12,periods=3", "--count", 6)
    assert list(result["best"]) == list(result["importance"]) == ["pc", "pm", "population"]
    assert result["confirmation"].keys() >= {"instances", "saving", "interval", "p", "clear"}
    assert (result["confirmation"]["instances"], len(result["tuned_on"]), len(result["trials"])) == (2, 4, 5)
    whole = [trial for trial in result["trials"] if trial["runs"] == 8]
    assert max(whole, key=lambda trial: trial["score"])["settings"] == result["best"]

    heard = []
    tuned = library.tune(folder, trials=5, algorithm="ga", effort=0.001, on_progress=lambda *news: heard.append(news))
    assert (tuned.best, tuned.conclusion) == (result["best"], result["conclusion"])
    assert tuned.parameters == library.Parameters(algorithm="ga", effort=0.001, **result["best"])
    assert (list(tuned.trials["runs"]), heard[-1]) == ([trial["runs"] for trial in result["trials"]], ("trials", 5, 5))
    plots = tuned.plot_trials(), tuned.plot_importance(), tuned.plot_effect("pc"), tuned.plot_landscape("pc", "pm")
    assert all(isinstance(plot, go.Figure) and plot.data for plot in plots)


def test_every_file_after_test_is_held_back(folder, capsys):
    files = sorted(folder.iterdir())
    result = found(capsys, files[0], "--test", *files[1:4], "--tune", "pm=0/1")
    assert (len(result["tuned_on"]), len(result["tested_on"]), list(result["best"])) == (1, 3, ["pm"])


def test_the_table_gives_options_that_solve_takes(capsys):
    status, out, _ = irp(capsys, "tune", "market-towns", *QUICK, "--tune", "crossover,population=4..9")
    options = out.partition("As options: ")[2].splitlines()[0].split()
    assert status == 0 and out.strip().endswith("this speaks of that instance alone.")
    assert "--population" in options and irp(capsys, "solve", "village-bakery", *options).status == 0


def test_ctrl_c_keeps_the_study_and_the_same_command_resumes_and_extends_it(folder, capsys, monkeypatch):
    add, kept = tuner.Tuner.add, ("--study", Path("study.json"))

    def interrupted(self, *run):
        add(self, *run)
        if self.study.runs >= 30:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(tuner.Tuner, "add", interrupted)
        status, out, err = irp(capsys, "tune", folder, *QUICK, *kept, "--json")
    assert (status, json.loads(out)["confirmation"]) == (130, None) and "the same command resumes" in err
    assert found(capsys, folder, *kept) == found(capsys, folder)
    assert found(capsys, folder, *kept, "--trials", 7)["trials"] == found(capsys, folder, "--trials", 7)["trials"]
    before = kept[1].read_bytes()
    assert "differs in its effort" in error_of(capsys, "tune", folder, *QUICK, *kept, "--effort", 1)
    assert "differs in its instances" in error_of(capsys, "tune", "market-towns", *QUICK, *kept)
    assert kept[1].read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "at least one instance"),
        (("family", "--test", "family"), "are the same problem"),
        (("family", "--count", 3), "give a recipe too"),
        (("--recipe", "shops=3"), "but not 'shops'"),
        (("--recipe", "customers=5", "--count", 10**9), "between 1 and 1000"),
        (("family", "--study", "family/instance-1.json"), "must be 'irp-lab-study'"),
        (("family", "--study", "nowhere/study.json"), "does not exist"),
        (("family", "--workers", 0), "number of workers"),
    ],
)
def test_bad_input_is_refused_before_any_run(arguments, words, folder, capsys):
    assert words in error_of(capsys, "tune", *arguments)


def test_ones_own_operator_can_be_a_choice(tmp_path):
    def unchanged(instance, tours, rng):
        return tours

    options = {"algorithm": "ga", "generations": 1, "population": 4, "study": tmp_path / "study.json"}
    library.tune(instances(3), {"mutation": [unchanged, "neighbour"]}, trials=1, **options)
    tuned = library.tune(instances(3), {"mutation": [unchanged, "neighbour"]}, trials=6, **options)
    assert set(tuned.trials["mutation"]) == {"own:unchanged", "neighbour"}
    assert "A limit on effort is fairer." in tuned.notes[-1]


def test_a_study_of_the_first_format_still_opens():
    study = StudyFile.parse(STORED.read_bytes()).on(family(3))
    assert (study.is_finished, len(study.trials), [*map(str, study.dials)]) == (
        True,
        6,
        ["pvns=0..1", "scope=routes/full"],
    )


@pytest.mark.slow
def test_processes_and_a_cluster_give_the_same_study(folder, capsys):
    distributed = pytest.importorskip("distributed")
    alone = found(capsys, folder, "--workers", 1)
    assert alone == found(capsys, folder, "--workers", 3)
    where = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **where) as cluster:
        assert alone == found(capsys, folder, "--scheduler", cluster.scheduler_address)
