from irp.experiments.work_file import SavedWork, work_bytes
from irp.solving import solve
from irp.ui.visitors.session import MAX_PINNED_RUNS
from tests.experiments.test_work_file import FIXTURE
from tests.support import triangle
from tests.ui.support import choose, headline, kept, open_page, turn_to


def open_work(app, data):
    box = next(box for box in app.file_uploader if box.key.startswith("work_file"))
    assert not box.set_value(("work.zip", data, "application/zip")).run().exception
    return app.toast[0].value.replace("\\", "").replace("\u2060", "")


def test_saved_work_comes_back_on_every_page_and_only_once():
    app = open_page()
    for _ in range(2):
        said = open_work(app, FIXTURE.read_bytes())
    assert said == "Opened 2 instances, 1 run, 2 pinned runs, 1 sweep, a race and a benchmark."
    library = kept(app, "library")
    assert (len(library.instances), len(library.pinned), len(kept(app, "sweeps"))) == (2, 2, 1)
    assert headline(app)["Best cost"][0] == f"{kept(app, 'solve_state').active.result.cost.total:,.2f}"

    assert turn_to(app, "compare").dataframe[0].value["Runs"].tolist() == [2, 2]
    app.segmented_control("view").set_value("Race").run()
    assert kept(app, "compare").race.complete and not app.exception
    assert "Your benchmark" in [heading.value for heading in turn_to(app, "benchmark").subheader]


def test_an_instance_of_the_same_name_is_not_replaced():
    app = choose(open_page(), triangle(capacity=81))
    open_work(app, work_bytes(SavedWork(instances=[(triangle(), None)])))
    own = kept(app, "library").instances.values()
    assert [(entry.instance.name, entry.instance.capacity) for entry in own] == [("Triangle", 81), ("Triangle (2)", 80)]


def test_a_file_that_would_push_work_out_is_refused_whole():
    app, runs = open_page(), [solve(triangle(), generations=1, seed=seed) for seed in range(MAX_PINNED_RUNS + 1)]
    kept(app, "library").pinned = runs[1:]
    said = open_work(app, work_bytes(SavedWork(instances=[(triangle(), None)], pinned=runs[:1])))
    assert said.startswith("The file was not opened. With its pinned runs you would have 9, and 8 are kept.")
    assert (kept(app, "library").pinned, kept(app, "library").instances) == (runs[1:], {})
