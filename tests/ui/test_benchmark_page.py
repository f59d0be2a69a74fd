import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from irp.experiments.benchmark.headline import headline
from irp.experiments.running.cluster import SCHEDULER_VARIABLE
from irp.formats import instance_bytes
from irp.model.generator import generate
from irp.ui.background import batch
from irp.ui.benchmark import recorded
from irp.ui.benchmark.sources import FOLDER, FOLDER_VARIABLE, ZIP
from irp.ui.messages import plain
from tests.experiments.invented import invented_recordings
from tests.ui.support import kept, open_page

TOPICS = ["Small files", "Large files", "Four methods", "Fleets", "Exact method", "What each part adds"]
INVENTED = invented_recordings()
FILE = instance_bytes(generate(customers=4, periods=3), ".dat")


@pytest.fixture(autouse=True)
def in_threads(monkeypatch):
    monkeypatch.delenv(FOLDER_VARIABLE, raising=False)
    with ThreadPoolExecutor(2) as executor:
        monkeypatch.setattr(batch, "run_jobs", partial(batch.run_jobs, executor=executor))
        yield


def texts(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def run_to_the_end(app):
    app.number_input(key="bench_seconds").set_value(0.1).run()
    app.button(key="bench_run").click().run()
    running = kept(app, "benchmark")
    running.join()
    assert not app.run().exception
    return running


def upload(app, data):
    app.selectbox(key="bench_source").set_value(ZIP).run()
    assert app.button(key="bench_run").disabled
    app.file_uploader(key="bench_zip").set_value(("mine.zip", data, "application/zip")).run()


def test_the_page_opens_on_the_recorded_results(monkeypatch):
    monkeypatch.setattr(recorded, "recorded", lambda: INVENTED)
    app = open_page("benchmark")
    assert "on 18 of 19 sets of instances, in 2 s a run. The paper's took 83 s to 10 hours." in texts(app.markdown)
    assert [metric.value for metric in app.metric] == ["0.000%", "2 s", "80 of 80", "0.25%"]
    assert all(text in texts(app.caption) for text in ("an abacus", "irp bench ma-small", "The paper's MA: 0.068%"))
    assert len(app.table[0].value) == 16


def test_the_headline_says_all_only_when_it_is_all():
    assert "on all 16 sets" in headline({"ma-small": INVENTED["ma-small"]})
    assert headline({}) is None


@pytest.mark.parametrize("recordings", [INVENTED, {}], ids=["recorded", "nothing recorded"])
def test_every_topic_opens_and_every_suite_is_under_one(monkeypatch, recordings):
    monkeypatch.setattr(recorded, "recorded", lambda: recordings)
    app, shown = open_page("benchmark"), ""
    for topic in TOPICS:
        app.session_state.view = topic
        for name in recordings:
            app.session_state[f"suite_{name}"] = True
        app.run()
        assert not app.exception and not app.error
        assert bool(app.info) == (not recordings)
        shown += texts(app.markdown)
    assert all(f"irp bench {name}\n" in shown for name in recordings)


def test_a_zip_runs_with_the_chosen_policy_and_fleet():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("good.dat", FILE)
        archive.writestr("bad.dat", "nonsense")
    app = open_page("benchmark")
    upload(app, data.getvalue())
    assert "1 file could not be read, such as bad.dat" in texts(app.warning)
    app.selectbox(key="bench_policy").set_value("ml")
    app.number_input(key="bench_fleet").set_value(2)
    runs = run_to_the_end(app).records
    assert [(run.parameters.algorithm, run.policy, run.vehicles) for run in runs] == [("ga", "ml", 2), ("ma", "ml", 2)]
    assert app.table[1].value["Mean cost"][0] == plain(f"{runs[1].cost:.2f}")
    app.button(key="bench_clear").click().run()
    assert kept(app, "benchmark") is None


def test_a_zip_of_public_files_runs_whole_and_a_part_of_a_set_stays_out_of_the_papers_table(benchmarks):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in ("abs1n5.dat", "abs1n10.dat"):
            archive.write(benchmarks / "small" / "Instances_lowcost_H3" / name, name)
    app = open_page("benchmark")
    upload(app, data.getvalue())
    assert "2 instances read" in texts(app.caption)
    assert len(run_to_the_end(app).records) == 4
    assert "On 2 instances. Mean gap to the best known costs: " in texts(app.markdown)
    assert "Optimum" not in app.table[0].value


def test_the_settings_under_more_reach_the_runs():
    app = open_page("benchmark")
    app.button_group(key="bench_algorithms").set_value(["ma"])
    app.number_input(key="bench_search_vns_depth").set_value(1)
    next(box for box in app.selectbox if box.label == "Crossover").select("ox")
    assert {(run.parameters.vns_depth, run.parameters.crossover) for run in run_to_the_end(app).records} == {(1, "ox")}
    assert "**MA** · From the paper: order crossover" in texts(app.caption)


def test_a_file_that_is_no_zip_gets_a_sentence():
    app = open_page("benchmark")
    upload(app, FILE)
    assert "not a zip archive" in texts(app.error)
    assert app.button(key="bench_run").disabled


def test_an_empty_time_limit_means_the_papers_generations():
    app = open_page("benchmark")
    app.number_input(key="bench_seconds").set_value(None).run()
    assert "each for as long as its generations take" in texts(app.caption)


def test_the_servers_folder_is_on_offer_only_when_it_is_set(tmp_path, monkeypatch):
    app = open_page("benchmark")
    assert FOLDER not in app.selectbox(key="bench_source").options
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    app.run().selectbox(key="bench_source").set_value(FOLDER).run()
    assert "has no instance" in texts(app.error)
    assert tmp_path.name not in texts(app.error)
    (tmp_path / "one.dat").write_bytes(FILE)
    assert [run.instance for run in run_to_the_end(app).records] == ["one.dat", "one.dat"]


def test_only_the_environment_sends_runs_to_a_cluster(monkeypatch):
    calls = []
    monkeypatch.setattr(batch, "run_jobs", lambda jobs, **options: calls.append(options) or [])
    app = open_page("benchmark", scheduler="from a visitor")
    first = run_to_the_end(app)
    monkeypatch.setenv(SCHEDULER_VARIABLE, "from the owner")
    run_to_the_end(app)
    places = [(call.get("scheduler"), call.get("gate")) for call in calls]
    assert places == [(None, first.claim), ("from the owner", None)]


def test_hair_skips_a_fleet_and_the_mean_gaps_cover_the_same_instances():
    app = open_page("benchmark")
    app.segmented_control(key="bench_algorithms").set_value(["ma", "hair"]).run()
    assert "HAIR skips 1 instance, such as " in texts(app.caption)
    records = run_to_the_end(app).records
    assert (len(records), any(record.failed for record in records)) == (21, False)
    assert "Mean gap to the best known costs, on the 10 that all have solved" in texts(app.markdown)
