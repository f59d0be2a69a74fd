"""What a class does to a page sooner or later."""

import tomllib
from pathlib import Path

import pytest
import streamlit

from irp.catalogue import LANDING_SAMPLE, samples
from irp.formats import save_instance
from irp.model import InputError
from irp.model.instance import RULES
from irp.ui.background import compilation, work
from irp.ui.navigation import PAGES
from irp.ui.solve.state import live_run, shown_run
from irp.ui.state.choice import Entry, current_key, instance_labels
from irp.ui.state.link import RECIPE_NAMES, SETTINGS, read_instance, read_solve_settings
from irp.ui.state.tab import shelf
from tests.support import triangle
from tests.ui.support import (
    click_twice,
    notice,
    open_page,
    settled,
)

NONSENSE = ["", "-1", "nan", "1e999", "9" * 400, "<b>é\x00"]


def complaints(app):
    assert not app.exception
    return [error.value for error in app.error]


def test_a_second_click_on_run_starts_no_second_run():
    app = open_page(sample="village-bakery", generations="1000000")
    click_twice(app, app.button("run"))
    first = shown_run()
    assert live_run() is first  # as when both clicks are heard before the button is disabled
    assert ({first}, len(shelf().items())) == (work.RUNNING, 1)


def test_stop_during_the_compilation_leaves_a_page_that_can_run(hold_compilation):
    compiled = hold_compilation(compilation, "start_compiling")
    app = open_page(sample="village-bakery", generations="1")
    app.button("run").click().run()
    app.button("stop").click().run()
    assert (complaints(settled(app)), shown_run(), shelf().items()) == ([], None, [])

    compiled.set()
    app.button("run").click().run()
    assert (complaints(settled(app)), shown_run().result.generations) == ([], 1)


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
            read_instance(query := {"customers": "3", "periods": "2", name: value}, Entry("", triangle()))
            read_solve_settings(query)
        except InputError:
            refused.add(name)
    assert refused == {"sample", *RULES, *SETTINGS, *RECIPE_NAMES}


def test_a_link_cannot_name_a_file_on_the_server(tmp_path):
    save_instance(triangle(), path := tmp_path / "private.json")
    for name in (path, path.with_suffix(""), "../sample_instances/road-salt"):
        app = open_page(**dict.fromkeys(("sample", "file", "path", "instance"), str(name)))
        assert "The link was not followed" in notice(app)
        assert current_key() == LANDING_SAMPLE
        assert list(instance_labels()) == [sample.key for sample in samples()]


def test_no_message_is_left_to_the_browsers_cache():
    """A miss in that cache ends the page's connection, and a slow browser that repeats a run can cause one."""
    settings = tomllib.loads((Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text())
    assert settings["global"]["minCachedMessageSize"] > 1e6 * streamlit.get_option("server.maxMessageSize")
