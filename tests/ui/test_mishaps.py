"""What a class does to a page sooner or later."""

import tomllib
from pathlib import Path

import pytest
import streamlit

from irp.catalogue import LANDING_SAMPLE, samples
from irp.formats import save_instance
from irp.model import InputError
from irp.ui.background import compilation, work
from irp.ui.navigation import PAGES
from irp.ui.visitors.link import RECIPE_NAMES, RULES, SETTINGS, read_link
from irp.ui.visitors.session import Entry
from tests.support import triangle
from tests.ui.support import kept, open_page

NONSENSE = ["", "-1", "nan", "1e999", "9" * 400, "<b>é\x00"]


def complaints(app):
    assert not app.exception
    return [error.value for error in app.error]


def test_a_second_click_on_run_starts_no_second_run():
    app = open_page(sample="village-bakery", generations="1000000")
    state = kept(app, "solve_state")
    app.button(key="run").click().run()
    first = state.active.run
    state.live_run()  # the button is disabled by now, but a quick second click is already on its way
    assert (state.active.run, work._running) == (first, {first})


def test_stop_during_the_compilation_leaves_a_page_that_can_run(hold_compilation):
    compiled = hold_compilation(compilation, "start_compiling")
    app = open_page(sample="village-bakery", generations="1")
    active = kept(app, "solve_state").active
    app.button(key="run").click().run()
    app.button(key="stop").click().run()
    active.run.join()
    assert (complaints(app.run()), active.history) == ([], ())

    compiled.set()
    app.button(key="run").click().run()
    active.run.join()
    assert (complaints(app.run()), active.result.generations) == ([], 1)


@pytest.mark.parametrize("name", PAGES)
def test_every_page_opens_on_a_link_of_nonsense(name):
    names = ("view", "lesson", "word", "sample", *RULES, *SETTINGS, *RECIPE_NAMES)
    app = open_page(name, **dict.fromkeys(names, NONSENSE[-1]))
    assert (complaints(app), len(app.title)) == ([], 1)


@pytest.mark.parametrize("value", NONSENSE, ids=lambda value: ascii(value[:6]))
def test_no_value_in_a_link_is_more_than_bad_input(value):
    refused = set()
    for name in ("sample", *RULES, *SETTINGS, *RECIPE_NAMES):
        try:
            read_link({"customers": "3", "periods": "2", name: value}, Entry(triangle()))
        except InputError:
            refused.add(name)
    assert refused == {"sample", *RULES, *SETTINGS, *RECIPE_NAMES}


def test_a_link_cannot_name_a_file_on_the_server(tmp_path):
    save_instance(triangle(), path := tmp_path / "private.json")
    for name in (path, path.with_suffix(""), "../sample_instances/road-salt"):
        app = open_page(**dict.fromkeys(("sample", "file", "path", "instance"), str(name)))
        assert "The link was not followed" in app.warning[0].value
        assert kept(app, "session").current == LANDING_SAMPLE
        assert list(kept(app, "session").entries) == [sample.key for sample in samples()]


def test_no_message_is_left_to_the_browsers_cache():
    """A miss in that cache ends the page's connection, and a slow browser that repeats a run can cause one."""
    settings = tomllib.loads((Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text())
    assert settings["global"]["minCachedMessageSize"] > 1e6 * streamlit.get_option("server.maxMessageSize")
