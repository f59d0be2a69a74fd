import pytest
import streamlit as st

from irp.ui import binding


@pytest.fixture
def receive(monkeypatch):
    """Hand a widget a value from the browser, with a refresh or with a whole run of the page."""
    monkeypatch.setattr(st, "session_state", {})

    def receive(widget, value, *, refresh):
        monkeypatch.setattr(binding, "_is_fragment_run", lambda: refresh)
        st.session_state[widget["key"]] = value
        widget["on_change"]()

    return receive


def test_a_late_refresh_does_not_undo_a_change(receive):
    saved = []
    widget = binding.bound("axis", "Generation", saved.append)
    receive(widget, "Proof", refresh=True)
    assert (saved, st.session_state["axis"]) == ([], "Generation")

    receive(widget, "Time", refresh=False)
    receive(widget, "Proof", refresh=True)
    assert (saved, st.session_state["axis"]) == (["Time"], "Time")


def test_a_widget_in_a_fragment_is_heard_in_its_runs(receive):
    saved = []
    receive(binding.bound("target", 1, saved.append, in_fragment=True), 2, refresh=True)
    assert saved == [2]


def test_changes_are_heard_on_a_streamlit_that_does_not_tell_of_fragments(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(binding, "get_script_run_ctx", object)
    saved = []
    widget = binding.bound("axis", "Generation", saved.append)
    st.session_state["axis"] = "Time"
    widget["on_change"]()
    assert saved == ["Time"]


def test_a_value_set_elsewhere_gets_a_new_widget_so_that_the_old_value_cannot_come_back(receive):
    saved = []
    first = binding.bound_afresh("instance", "bakery", saved.append)
    receive(first, "dairy", refresh=False)
    assert binding.bound_afresh("instance", "dairy", saved.append)["key"] == first["key"]
    second = binding.bound_afresh("instance", "upload", saved.append)
    assert (st.session_state[first["key"]], st.session_state[second["key"]]) == ("dairy", "upload")


def test_the_value_that_is_on_show_is_no_change(receive):
    saved = []
    receive(binding.bound("sweep", 7, saved.append), 7, refresh=False)
    assert saved == []


def test_a_box_is_never_sent_a_value_but_gets_a_new_widget(receive):
    saved = []
    box = binding.bound_box("visit", False, saved.append)
    assert (box["value"], st.session_state) == (False, {})
    receive(box, True, refresh=False)
    assert (saved, binding.bound_box("visit", True, saved.append)["key"]) == ([True], "visit")
    cleared = binding.bound_box("visit", False, saved.append)
    assert (cleared["value"], cleared["key"] in st.session_state) == (False, False)
