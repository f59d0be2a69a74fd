import pytest

from irp import load_sample, solve
from irp.model import Algorithm, Parameters
from irp.ui.compare.address import COMPARE
from irp.ui.solve.state import SOLVE
from irp.ui.state.choice import Entry
from irp.ui.state.link import command, link_query, read_solve_settings
from irp.ui.state.tab import current_tab
from tests.ui.support import (
    address,
    fed,
    headline,
    open_page,
    presets,
    settled,
)


def labels(app):
    return {widget.label for widget in (*app.slider, *app.number_input, *app.text_input)}


def test_its_parameters_take_the_place_of_the_probabilities_and_are_kept():
    app = open_page()
    assert "Tabu tenure" not in labels(app)
    app.segmented_control("solve_algorithm").set_value(Algorithm.HAIR).run()
    assert {"Tabu tenure", "Penalty after", "Jump after", "MIP nodes"} <= labels(app)
    assert not any(word in label for label in labels(app) for word in ("Pc", "Pm", "Pvns", "population"))
    app.slider("solve_tabu_tenure").set_value(4).run()
    assert (address(app)["algorithm"], address(app)["tabu_tenure"]) == ("hair", "4")
    app.segmented_control("solve_algorithm").set_value(Algorithm.MA).run()
    assert (presets(app).value, SOLVE.now.parameters.tabu_tenure) == ("Shallow", 4)


def test_a_link_runs_it_and_the_page_shows_its_walk():
    app = open_page(
        sample="small-van",
        algorithm="hair",
        tabu_tenure="70",
        generations="20",
        pace="full-speed",
        run="1",
        tab="diversity",
    )
    settled(app)
    expected = solve(load_sample("small-van"), algorithm="hair", tabu_tenure=70, generations=20)
    assert headline(app)["Best cost"][0] == f"{expected.cost.total:,.2f}"
    assert fed(app, "walk")["data"][0]["x"] == list(range(21))
    assert len(fed(app, "penalties")["data"]) == 2


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("solve", {"algorithm": "hair"}),
        ("compare", {"view": "Race", "racer1.algorithm": "ga", "racer2.algorithm": "hair"}),
    ],
)
def test_a_fleet_gets_the_reason_and_no_run(page, query):
    app = open_page(page, sample="two-vans", run="1", **query)
    assert app.warning[0].value.startswith("HAIR plans for one vehicle, not 2, because")
    assert app.button("run").disabled
    assert page != "solve" or app.button("policies").disabled
    assert not app.error


def test_its_links_and_commands_hold_only_what_it_reads():
    entry = Entry("small-van", load_sample("small-van"), sample="small-van")
    parameters = Parameters(algorithm="hair", vns_depth=0, mip_nodes=5).resolved(entry.instance)
    assert command(entry, parameters) == "irp solve small-van --algorithm hair --seed 1 --mip-nodes 5"
    assert read_solve_settings(link_query(entry, parameters)).in_use == parameters.in_use
    assert "tabu_tenure" not in link_query(entry, Parameters())


def test_a_sweeps_algorithm_follows_what_it_varies():
    app = open_page("compare")
    for name, algorithm in (("jump_after", Algorithm.HAIR), ("pc", Algorithm.MA)):
        app.selectbox("sweep_axis_0").select(name).run()
        assert (COMPARE.now.design.base.algorithm, len(app.error)) == (algorithm, 0)


def test_the_benchmark_page_has_the_four_methods():
    app = open_page("benchmark", view="Four methods")
    assert "Mean gap to the optimum after 10 s" in " ".join(each.value for each in app.markdown)
    assert {"Published HAIR", "Our GA", "Our MA", "Our HAIR", "Our Exact"} <= set(app.table[1].value.columns)
    app.segmented_control("bench_contest").set_value("Large, 200 customers").run()
    assert "to our cheapest plan after 30 s" in " ".join(each.value for each in app.markdown)


def test_the_lesson_races_the_three_and_says_how_it_ended():
    app = open_page("learn", lesson="rivals", each="1")
    (race,) = current_tab().recall("learn_rivals")
    race.join()
    verdict = app.run().info[0].value
    assert all(name in verdict for name in ("GA ", "MA ", "HAIR ", "The integer programs made"))
    assert f"reached {min(result.cost.total for result in race.results):,.0f} after" in verdict
