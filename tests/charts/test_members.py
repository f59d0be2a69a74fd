from irp import charts
from irp.model import Cost, Members, Parameters, Plan, Snapshot, Solution


def snapshot(best, *members):
    """Each member is its cost, its distance and whether it is feasible."""
    return Snapshot(
        generation=0,
        seconds=0,
        progress=0,
        best=best and Solution(Plan(()), Cost(best, 0, 0)),
        members=Members.of(*zip(*members, strict=True)) if members else None,
    )


FIRST = snapshot(100, (100, 0, True), (250, 0.9, True), (40, 0.5, False))
COLLAPSED = snapshot(80, *[(80, 0, True)] * 3)


def test_a_member_is_a_dot_and_one_that_breaks_a_rule_has_another_shape():
    chart = charts.population([FIRST], Parameters()).to_plotly()
    feasible, broken = chart.data
    assert (feasible.x, broken.x) == ((0, 90), (50,))
    low, high = chart.layout.yaxis.range
    assert low < broken.y[0] < feasible.y[0] == 0 < feasible.y[1] < high
    assert "Cost 40.00" in broken.hovertext[0]
    assert broken.marker.symbol != feasible.marker.symbol


def test_copies_make_one_larger_dot_on_the_same_axes_and_a_replay_goes_back():
    end, start = (charts.population([FIRST, COLLAPSED], Parameters(), at) for at in (None, FIRST))
    assert end["data"][0]["hovertext"] == ["<b>Feasible</b> × 3<br>Cost 80.00<br>0% of the legs differ"]
    assert end["data"][0]["marker"]["size"][0] > max(start["data"][0]["marker"]["size"])
    assert end["layout"] | {"meta": None} == start["layout"] | {"meta": None}
    assert start == charts.population([FIRST], Parameters())


def test_before_any_feasible_plan_the_cheapest_member_is_the_measure():
    chart = charts.population([snapshot(None, (50, 0, False), (60, 0.2, False))], Parameters())
    assert chart["data"][1]["y"][0] == 0 < chart["data"][1]["y"][1]


def test_without_members_it_says_why():
    notes = [charts.population(run, Parameters())["layout"]["annotations"][0]["text"] for run in ([], [snapshot(9)])]
    assert "Press Run" in notes[0]
    assert "no record" in notes[1]
