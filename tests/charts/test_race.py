from irp.charts.palette import ALGORITHM_COLOURS
from irp.charts.runs.race import Lane, shared_convergence
from irp.model import Cost, Measure, Parameters, Plan, Snapshot, Solution


def lane(name, *costs, **settings):
    best = [cost and Solution(Plan(()), Cost(cost, 0, 0)) for cost in costs]
    history = [Snapshot(generation=g, seconds=g, progress=0, best=found) for g, found in enumerate(best)]
    return Lane(name, Parameters(generations=5, **settings), history)


def lines_of(figure):
    figure.to_plotly()
    return {trace["name"]: trace for trace in figure["data"] if trace["mode"] == "lines"}


def test_an_algorithm_keeps_its_colour_and_its_other_runs_get_one_each():
    lanes = [lane("A", None, 9, algorithm="ga"), lane("B", 8, 7), lane("<i>C", 6), lane("Waiting")]
    lines = lines_of(shared_convergence(lanes, against=Measure.GENERATIONS))
    assert (lines["A"]["y"], lines["A"]["line"]["color"]) == ([None, 9], ALGORITHM_COLOURS["ga"])
    assert lines["B"]["line"]["color"] == ALGORITHM_COLOURS["ma"]
    assert len({lines[name]["line"]["color"] for name in ("A", "B", "&lt;i&gt;C", "Waiting")}) == 4


def test_magnified_it_draws_gaps_from_the_lowest_cost_and_still_tells_the_costs():
    figure = shared_convergence(
        [lane("A", 104, 101)], against=Measure.TIME, levels=[("Best known", 100)], magnified=True
    )
    assert (lines_of(figure)["A"]["y"], lines_of(figure)["A"]["customdata"]) == ([4, 1], [104, 101])
