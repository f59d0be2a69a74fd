"""What sweeps, benchmarks and many seeds have in common."""

import pytest

from irp.experiments import batch
from irp.keeping.content import Kind
from irp.keeping.work_file import add_work
from irp.ui.background.batch import BatchWork
from irp.ui.state.tab import shelf
from tests.keeping.support import FIXTURES
from tests.support import until
from tests.ui.support import click_twice, open_page, press, reload, settled

BAKERY = {"sample": "village-bakery", "runs": "2"}
EXPERIMENTS = {  # each with its page, its link, its button and its number of runs
    "sweep": ("compare", BAKERY | {"vary": "pc:0,1", "generations": "2"}, "Run the sweep", 4),
    "benchmark": ("benchmark", {"bench_samples": "village-bakery,two-vans", "bench_seconds": "0.1"}, "Run bench", 4),
    "study": ("simulate", BAKERY | {"view": "Many seeds", "days": "2"}, "Run 8", 8),
}


@pytest.mark.parametrize("kind", EXPERIMENTS)
@pytest.mark.parametrize(("ending", "words"), [("cancel", "Cancelled"), ("restart", "Cut off")])
def test_an_unfinished_experiment_says_so_and_can_be_finished(in_threads, monkeypatch, kind, ending, words):
    def one_run_at_first(jobs, stop, **options):
        asked.append(len(jobs))
        records = run(jobs[:1] if len(asked) == 1 else jobs, stop=stop, **options)
        until(lambda: len(asked) > 1 or stop.is_set())
        return records

    def stored():
        (item,) = shelf().items(Kind(kind))
        return BatchWork.of(item)

    (page, link, button, total), asked, run = EXPERIMENTS[kind], [], batch.run_jobs
    monkeypatch.setattr(batch, "run_jobs", one_run_at_first)
    app = press(open_page(page, **link), button)
    until(lambda: stored().records)
    app = settled(press(app, "Cancel")) if ending == "cancel" else reload(app, restarted=True)
    assert words in app.info[0].value and f"1 of {total}" in app.info[0].value
    assert f"1 of {total}" in shelf().items(Kind(kind))[0].about

    settled(click_twice(app, app.button(f"{kind}_finish")))
    assert {record.key for record in stored().records} == {job.key for job in stored().experiment.jobs()}
    assert (asked, stored().done, stored().cut_off) == ([total, total - 1], total, False)


def test_a_benchmark_that_was_stored_without_its_instances_opens_but_cannot_be_finished():
    app = open_page("benchmark")
    add_work(shelf(), (FIXTURES / "work-v2.zip").read_bytes())
    assert "1 of 3" in app.run().info[0].value
    assert app.dataframe[0].value["Runs"].tolist() == [1]
    assert "Finish it" not in [button.label for button in app.button]
