"""The Solve page as a newcomer meets it."""

import re

import pytest

from irp.model import PRESETS
from irp.model.generator import generate
from irp.model.greedy_plan import ONLY_GREEDY
from irp.ui.presets import preset_name
from irp.ui.solve.state import SOLVE, shown_run
from irp.ui.state.visitor import new_key
from tests.test_solving import LARGE
from tests.ui.support import address, choose, headline, open_page, picker, presets, restart, settled, text_of

SMALL = {"sample": "village-bakery", "generations": "3", "pace": "full-speed"}


def words(app):
    return text_of((*app.caption, *app.markdown, *app.warning))


def labels(app):
    kinds = ("button", "button_group", "selectbox", "slider", "text_input", "number_input", "toggle")
    return [widget.label for kind in kinds for widget in getattr(app, kind)]


def run(app):
    app.button("run").click().run()
    return settled(app)


def test_it_names_the_problem_and_no_jargon():
    app = open_page(newcomer=True)
    options = [option for group in app.button_group for option in group.options]
    assert "Inventory Routing Problem" in words(app)
    assert not re.search(r"\b(OU|ML|HAIR|VNS|printed|paper)\b", " ".join([words(app), *labels(app), *options]))


def test_more_controls_stay_open_for_whoever_opened_them():
    app = open_page(cookie=(cookie := new_key()), newcomer=True)
    assert "Seed" not in labels(app)
    assert {"Seed", "Policy", "VNS depth", "Prove optimum"} <= set(
        labels(app.toggle("solve_more").set_value(True).run())
    )
    restart()
    assert "Seed" in labels(open_page(cookie=cookie, newcomer=True))
    assert "Seed" not in labels(open_page(newcomer=True))


def test_a_links_hidden_settings_hold_and_are_named():
    app = run(open_page(newcomer=True, **SMALL, seed="8", policy="ml"))
    assert (shown_run().parameters.seed, shown_run().instance.policy) == (8, "ml")
    assert "Also set, under More controls: maximum-level, 3 generations, seed 8." in words(app)


def test_an_own_instance_starts_on_the_best_plan_and_each_kind_keeps_its_aim():
    app = choose(open_page(newcomer=True), generate(customers=5, periods=3))
    own = picker(app).value
    assert presets(app).value == "Deep"
    assert presets(picker(app).select("two-vans").run()).value == "Shallow"
    presets(picker(app).select(own).run()).set_value("Shallow").run()
    link = address(app)
    picker(app).select("two-vans").run()
    assert presets(picker(app).select(own).run()).value == "Shallow"
    open_page(**link)
    assert preset_name(SOLVE.now.parameters) == "Shallow"


def test_a_run_ends_with_its_own_figures_in_a_sentence():
    app = open_page(newcomer=True, **SMALL)
    first = headline(app)["Best cost"][0]
    assert f"from {first} to {headline(run(app))['Best cost'][0]}" in words(app)


@pytest.mark.parametrize(("settings", "said"), [({}, False), ({"scope": "routes"}, True), ({"crossover": "ox"}, True)])
def test_the_papers_parts_are_named_only_for_those_who_chose_one(settings, said):
    assert ("From the paper" in words(run(open_page(**SMALL, **settings)))) is said


def test_every_preset_of_the_command_line_opens_from_a_link():
    for preset in PRESETS.values():
        open_page(newcomer=True, algorithm="ma", threads="1", **{k: str(v) for k, v in preset.changed.items()})
        assert SOLVE.now.parameters == preset


def test_a_paused_run_can_be_replayed_and_goes_on_from_its_end():
    app = settled(open_page(sample="village-bakery", generation="4"))
    app.slider("replay").set_value(1).run()
    assert (headline(app)["Generation"][0], "Replaying generation 1" in words(app)) == ("1", True)
    app.button("step").click().run()
    assert (headline(settled(app))["Generation"][0], "Replaying" in words(app)) == ("5", False)


def test_a_replay_is_not_called_finished():
    app = run(open_page(**SMALL))
    assert "**Finished**" in words(app)
    assert "**Finished**" not in words(app.slider("replay").set_value(1).run())


def test_an_ma_with_no_moves_gets_a_warning():
    assert "this MA is the GA" in words(open_page(neighbourhoods="none"))
    assert "this MA is the GA" not in words(open_page(neighbourhoods="swap"))


def test_a_run_that_ends_before_the_compilation_does_not_pass_its_time_off_as_the_searchs(cold):
    assert headline(run(open_page(**SMALL)))["Time"][1] == "not yet compiled"


def test_a_greedy_plan_is_not_credited_to_the_search():
    app = choose(open_page(time_limit="0.000001", pace="full-speed"), LARGE)
    assert ONLY_GREEDY in words(run(app)) and "The search found" not in words(app)
