"""The browser test of quick clicks tries these against a real browser."""

import pytest
from streamlit.testing.v1 import AppTest

from irp.ui.state.controls import controls
from tests.ui.support import notice


def page():
    import streamlit as st

    from irp.model import InputError
    from irp.ui.state.controls import act, bound, controls, hear, listen, optional_number
    from irp.ui.state.tab import enter_tab

    state = enter_tab().states.setdefault("test", {"pc": 5, "limit": None, "most": 9, "log": []})

    def save(name, value):
        if value == 7:
            raise InputError("Not seven.")
        state[name] = value

    hear()
    controls().drawn = []
    st.button("Run", key="run", on_click=act(lambda: state["log"].append(state["pc"])))
    bound(st.slider, "Pc", 0, state["most"], key="pc", value=state["pc"], save=lambda new: save("pc", new))
    optional_number("Limit", key="limit", value=state["limit"], save=lambda new: save("limit", new))
    listen("chart", state["log"].append)
    controls().retire_the_undrawn()


@pytest.fixture
def app(tab):
    app = AppTest.from_function(page)
    app.session_state["tab"] = tab
    return app.run()


@pytest.fixture
def state(app, tab):
    return tab.states["test"]


def test_a_widget_stays_while_only_the_visitor_changes_it_and_is_never_written_to(app, state):
    key = app.slider("pc").key
    slider = app.slider("pc").set_value(2).run().slider("pc")
    assert (state["pc"], slider.key, slider.proto.set_value) == (2, key, False)


@pytest.mark.parametrize("change", [{"pc": 1}, {"most": 8}])
def test_a_change_by_the_program_brings_a_new_widget_and_the_old_value_cannot_come_back(app, state, change):
    old = app.slider("pc").key
    state |= change
    expected = state["pc"]
    assert app.run().slider("pc").key != old
    app.session_state[old] = 5  # as a message that was on its way has it
    assert (app.run().slider("pc").value, state["pc"]) == (expected, expected)


def test_an_edit_of_a_widget_that_has_just_been_replaced_counts(app, state):
    old, state["pc"] = app.slider("pc").key, 1
    app.run().session_state[old] = 3
    assert (app.run().slider("pc").value, state["pc"]) == (3, 3)


def test_a_button_sees_the_edit_that_came_with_its_click(app, state):
    app.slider("pc").set_value(2)
    app.button("run").click().run()
    assert state["log"] == [2]


def test_a_refused_value_is_explained_and_leaves_the_screen(app, state):
    assert (app.slider("pc").set_value(7).run().slider("pc").value, notice(app)) == (5, "Not seven.")


def test_a_number_can_be_emptied_and_only_a_doubtful_comma_is_refused(app, state):
    for text, value in (("0.5", 0.5), ("0,25", 0.25), ("1,250", 0.25), ("", None)):
        app.text_input("limit").set_value(text).run()
        assert state["limit"] == value
    assert "could be 1.25 or 1250" in notice(app)


def test_each_event_of_this_tab_is_heard_once_and_in_order(app, state, tab):
    first, second = [1, "chart", "a"], [2, "chart", "b"]
    for token, events in (("another", [[9, "chart", "z"]]), (tab.token, [first]), (tab.token, [first, second])):
        app.session_state["feed"] = {"events": {"tab": token, "list": events}}
        app.run()
    assert (state["log"], controls().heard) == (["a", "b"], 2)
