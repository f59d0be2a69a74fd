"""The notebook runs from top to bottom, and cells show what a person can read."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import irp
from tests.formats.support import triangle_run
from tests.support import triangle
from tests.ui.support import hostile_triangle

pytestmark = pytest.mark.slow

TOUR = Path(__file__).parents[2] / "notebooks" / "tour.ipynb"
FIGURE = "application/vnd.plotly.v1+json"


class Counting(NotebookClient):
    updates = 0

    def process_message(self, message, *arguments):
        self.updates += message["msg_type"] == "update_display_data"
        return super().process_message(message, *arguments)


def executed(notebook, folder):
    client = Counting(notebook, resources={"metadata": {"path": folder}})
    client.execute()
    return client.updates, [cell for cell in notebook.cells if cell.cell_type == "code"]


def shown(cells, code, kind):
    cell = next(cell for cell in cells if code in cell.source)
    return [output.data[kind] for output in cell.outputs if kind in output.get("data", {})]


def test_the_tour_runs_from_top_to_bottom(tmp_path):
    notebook = nbformat.read(TOUR, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "Clear the outputs before committing."
    updates, cells = executed(notebook, tmp_path)
    assert "<b>Market towns</b>" in shown(cells, "load_sample", "text/html")[0]
    assert updates >= 20
    assert len(next(cell for cell in cells if "solve_live" in cell.source).outputs) <= 5  # updates add none
    assert len(shown(cells, "solve_live", FIGURE)) == 2
    assert shown(cells, "solve_live", "text/plain")[0].startswith("Finished: best cost ")
    assert "seconds_to_best" in shown(cells, "irp.sweep", "text/html")[0]
    assert "own:turn_round" in shown(cells, "def turn_round", "text/html")[0]
    assert not [output for cell in cells for output in cell.outputs if output.get("name") == "stderr"]


def test_interrupting_keeps_what_was_found_and_no_plan_says_why(tmp_path):
    sources = [
        "import irp\nbakery = irp.load_sample('village-bakery')\ndef interrupt(*_): raise KeyboardInterrupt",
        "irp.solve_live(bakery, mutation=interrupt, pm=1).status.value",
        "len(irp.sweep(bakery, {'pc': [0, 1]}, generations=2, workers=1, on_progress=interrupt))",
        "irp.solve_live(bakery.replace(capacity=1));",
    ]
    _, cells = executed(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources))), tmp_path)
    status, *_, outcome = shown(cells, "mutation=", "text/plain")
    assert (status.startswith("Stopped: best cost"), status.endswith("to the optimum."), outcome) == (
        1,
        1,
        "'feasible'",
    )
    assert shown(cells, "irp.sweep", "text/plain") == ["Stopped: the table has the 1 run that had finished.", "1"]
    assert [output.data["text/plain"][:9] for output in cells[-1].outputs] == ["No plan. "]


def test_outside_a_notebook_it_points_to_solve():
    with pytest.raises(irp.InputError, match="anywhere else use solve"):
        irp.solve_live(triangle())


def test_an_instance_and_a_result_show_their_numbers():
    assert "2 customers · 3 periods · 1 vehicle of capacity 80 · order-up-to" in triangle()._repr_html_()
    assert "<th>Production</th>" in triangle()._repr_html_() and "<td>100</td>" in triangle()._repr_html_()
    result = triangle_run()._repr_html_()
    assert "<b>Triangle: 70.00, feasible</b></p><p>12.00 for transport and 58.00 for holding." in result
    assert "<td>Harbour (30) → Mill (40)</td>" in result
    assert "Triangle: no plan</b></p><p>Harbour runs short" in irp.solve(triangle(capacity=1))._repr_html_()


def test_names_stay_text_and_a_large_instance_stays_short():
    for html in (hostile_triangle()._repr_html_(), triangle_run(hostile_triangle())._repr_html_()):
        assert "<img" not in html and "&lt;img" in html
    assert irp.generate(customers=500)._repr_html_().count("<tr") < 20


def test_a_study_shows_its_trials_as_they_come_and_then_its_conclusion(tmp_path):
    code = 'import irp; irp.tune({"customers": 12}, "pm", count=3, trials=6, algorithm="ga", effort=0.001, workers=1)'
    updates, cells = executed(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), tmp_path)
    (chart,) = shown(cells, "tune", FIGURE)
    assert updates > 6 and sum(len(trace.get("customdata", ())) for trace in chart["data"]) == 6
    assert "With 20 new seeds" in shown(cells, "tune", "text/html")[-1]
