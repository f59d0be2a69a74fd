import io
import zipfile
from urllib.parse import parse_qs

import pytest

from irp.experiments import batch
from irp.experiments.benchmark.recordings import recorded, suites
from irp.experiments.running.cluster import SCHEDULER_VARIABLE
from irp.formats import instance_bytes
from irp.keeping.content import Kind
from irp.model.generator import generate
from irp.ui.benchmark.live import shown_benchmark
from irp.ui.benchmark.sources import FOLDER, FOLDER_VARIABLE, ZIP
from irp.ui.benchmark.state import BENCH, PICKED, VIEWS
from irp.ui.messages import plain
from irp.ui.state.tab import shelf
from tests.ui.support import (
    address,
    is_out_of_date,
    notice,
    open_page,
    reload,
    settled,
    text_of,
)

FILE = instance_bytes(generate(customers=4, periods=3), ".dat")


@pytest.fixture(autouse=True)
def _no_public_files(monkeypatch, in_threads):
    monkeypatch.delenv(FOLDER_VARIABLE, raising=False)


def run_to_the_end(app):
    app.text_input("bench_seconds").set_value("0.1").run()
    settled(app.button("bench_run").click().run())
    return shown_benchmark()


def test_an_effort_replaces_the_time_limit_and_the_page_says_what_hair_gets():
    app = open_page("benchmark", bench_algorithms="ma,hair")
    app.text_input("bench_effort").set_value("0,05").run()
    assert (BENCH.now.effort, BENCH.now.seconds) == (0.05, None)
    assert "HAIR counts no effort, so it gets 0" in text_of(app.caption)
    assert (address(app)["bench_effort"], address(app)["bench_seconds"]) == ("0.05", "none")


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def upload(app, data):
    app.selectbox("bench_source").set_value(ZIP).run()
    assert app.button("bench_run").disabled
    app.file_uploader("bench_zip").set_value(("mine.zip", data, "application/zip")).run()


def test_the_page_opens_on_the_recorded_results():
    app = open_page("benchmark")
    hits = sum(run.hit for run in recorded("ma-small"))
    assert (app.metric[2].value, len(app.table[0].value)) == (f"{hits} of 160", 16)
    assert all(text in text_of(app.caption) for text in (suites()["ma-small"].hardware, "The paper's MA: 0.068%"))


def test_every_topic_opens_and_every_suite_is_under_one():
    app, shown = open_page("benchmark"), []
    for topic in VIEWS:
        BENCH.change(view=topic)
        for name in suites():
            app.session_state[f"suite_{name}"] = True
        app.run()
        assert not app.exception and not app.error
        shown += [code.value.splitlines() for code in app.code]
    assert sorted(shown) == sorted(suite.commands for suite in suites().values())


def test_any_samples_can_be_picked_and_the_address_holds_them():
    app = open_page("benchmark", bench_algorithms="ga")
    assert app.selectbox("bench_set").set_value(PICKED).run().button("bench_run").disabled
    app.multiselect("bench_samples").set_value(["two-vans", "market-towns", "village-bakery"]).run()
    runs = run_to_the_end(open_page("benchmark", **address(app))).records
    assert sorted(run.instance for run in runs) == ["Market towns", "Two vans", "Village bakery"]


def test_a_zip_runs_with_the_chosen_policy_and_fleet():
    app = open_page("benchmark")
    upload(app, zipped({"good.dat": FILE, "bad.dat": "nonsense"}))
    assert "1 file could not be read, such as bad.dat" in text_of(app.warning)
    app.selectbox("bench_policy").set_value("ml")
    app.text_input("bench_fleet").set_value("2")
    runs = run_to_the_end(app).records
    assert [(run.parameters.algorithm, run.policy, run.vehicles) for run in runs] == [("ga", "ml", 2), ("ma", "ml", 2)]
    assert app.table[1].value["Mean cost"][0] == plain(f"{runs[1].cost:.2f}")
    app.button("bench_close").click().run()
    assert (shown_benchmark(), len(shelf().items(Kind.BENCHMARK))) == (None, 1)


def test_a_zip_of_public_files_runs_whole_and_a_part_of_a_set_stays_out_of_the_papers_table(benchmarks):
    app, folder = open_page("benchmark"), benchmarks / "small" / "Instances_lowcost_H3"
    upload(app, zipped({name: (folder / name).read_bytes() for name in ("abs1n5.dat", "abs1n10.dat")}))
    assert "2 instances read" in text_of(app.caption)
    assert len(run_to_the_end(app).records) == 4
    assert "On 2 instances. Mean gap to the best known cost: " in text_of(app.markdown)
    assert "Optimum" not in app.table[0].value


def test_the_settings_under_more_reach_the_runs():
    app = open_page("benchmark")
    app.button_group("bench_algorithms").set_value(["ma"])
    app.text_input("bench_search_vns_depth").set_value("1")
    next(box for box in app.selectbox if box.label == "Crossover").select("ox")
    assert {(run.parameters.vns_depth, run.parameters.crossover) for run in run_to_the_end(app).records} == {(1, "ox")}
    assert "MA. From the paper: order crossover" in text_of(app.caption)


def test_a_file_that_is_no_zip_gets_a_sentence():
    app = open_page("benchmark")
    upload(app, FILE)
    assert "not a zip archive" in notice(app)
    assert app.button("bench_run").disabled


def test_an_empty_time_limit_means_the_papers_generations_and_stays_empty_after_a_reload():
    app = open_page("benchmark")
    app.text_input("bench_seconds").set_value("").run()
    for each in (app, reload(app), open_page("benchmark", **address(app))):
        assert each.text_input("bench_seconds").value == ""
        assert "each for as long as its generations take" in text_of(each.caption)


def test_seeds_that_are_typed_together_with_the_click_are_run_and_come_back_after_a_restart():
    app = open_page("benchmark", bench_algorithms="ga", bench_seconds="0.1")
    upload(app, zipped({"one.dat": FILE}))
    app.number_input("bench_seeds").set_value(2)
    settled(app.button("bench_run").click().run())
    runs = [(run.parameters.seed, round(run.cost, 2)) for run in shown_benchmark().records]
    assert [seed for seed, _ in runs] == [1, 2]
    back = reload(app, restarted=True)
    assert sorted((run.parameters.seed, round(run.cost, 2)) for run in shown_benchmark().records) == runs
    assert not is_out_of_date(back)
    assert is_out_of_date(back.number_input("bench_seeds").set_value(3).run())


def test_a_link_of_the_last_release_opens_whole():
    link = "bench_algorithms=GA&bench_algorithms=Exact&bench_set_The+samples_3=All+(18)&bench_policy=ML&bench_fleet=2"
    app = open_page("benchmark", **parse_qs(f"{link}&bench_seconds=2.0&bench_seeds=3&view=Large+files"))
    state = BENCH.now
    assert (state.algorithms, app.selectbox("bench_set").value, state.view) == (("ga", "exact"), "All", "Large files")
    assert (state.policy, state.fleet, state.seconds, state.seeds, notice(app)) == ("ml", 2, 2, 3, "")


def test_the_servers_folder_is_on_offer_only_when_it_is_set(tmp_path, monkeypatch):
    app = open_page("benchmark")
    assert FOLDER not in app.selectbox("bench_source").options
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    app.run().selectbox("bench_source").set_value(FOLDER).run()
    assert "has no instance" in text_of(app.error)
    assert tmp_path.name not in text_of(app.error)
    (tmp_path / "one.dat").write_bytes(FILE)
    assert [run.instance for run in run_to_the_end(app).records] == ["one.dat", "one.dat"]


def test_only_the_environment_sends_runs_to_a_cluster(monkeypatch):
    calls = []
    monkeypatch.setattr(batch, "run_jobs", lambda jobs, **options: calls.append(options) or [])
    app = open_page("benchmark", scheduler="from a visitor")
    local = run_to_the_end(app)
    monkeypatch.setenv(SCHEDULER_VARIABLE, "from the owner")
    run_to_the_end(app)
    places = [(call.get("scheduler"), call.get("gate")) for call in calls]
    assert places == [(None, local.claim), ("from the owner", None)]


def test_hair_skips_a_fleet_and_the_mean_gaps_cover_the_same_instances():
    app = open_page("benchmark")
    app.segmented_control("bench_algorithms").set_value(["ma", "hair"]).run()
    assert "HAIR skips 1 instance, such as " in text_of(app.caption)
    records = run_to_the_end(app).records
    assert (len(records), any(record.failed for record in records)) == (21, False)
    assert "On the 10 of 11 instances" in text_of(app.markdown)
