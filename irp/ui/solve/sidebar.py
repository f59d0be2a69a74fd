"""The Solve page's sidebar: what a newcomer needs, and a switch for everything else."""

import streamlit as st

from irp.algorithms import method_of
from irp.algorithms.labels import unusual_settings
from irp.model import Parameters
from irp.reports.words import describe_instance, instance_size
from irp.ui.instance_picker import instance_choice, instance_rules
from irp.ui.messages import plain
from irp.ui.more_controls import more_controls
from irp.ui.parameter_controls import further_controls, main_controls
from irp.ui.solve.state import SOLVE
from irp.ui.state.choice import current_entry, current_instance
from irp.ui.state.controls import bound
from irp.ui.state.more import set_more, wants_more


def sidebar() -> None:
    instance, more = current_instance(), wants_more()
    with st.sidebar, st.container(gap="xsmall"):
        instance_choice()
        st.caption(instance_size(instance))
        main_controls(instance, _load, _save, "solve", brief=not more)
        about = "The fleet and the rules, the budget, the operators, other algorithms, proofs, and more charts."
        bound(st.toggle, "More controls", help=about, key="solve_more", value=more, save=set_more)
        if more:
            instance_rules()
            st.caption(plain(describe_instance(instance)))
            st.space("xxsmall")
            further_controls(instance, _load, _save, "solve")
            more_controls(instance, _load, _save, "solve")
            return
        if hidden := [*_changed_rules(), *_out_of_sight(_load())]:
            st.caption(plain(f"Also set, under More controls: {', '.join(hidden)}."))


def _changed_rules() -> list[str]:
    entry = current_entry()
    now, before = (describe_instance(each).split(" · ") for each in (entry.instance, entry.original))
    return [words for words in now if words not in before] or ["other rules"] * bool(entry.changes)


def _load() -> Parameters:
    return SOLVE.now.parameters


def _save(parameters: Parameters) -> None:
    SOLVE.change(parameters=parameters)


def _out_of_sight(parameters: Parameters) -> list[str]:
    """A link may set what the first screen has no control for."""
    in_sight = {*method_of(parameters).dials, "threads", *["vns_depth"] * (parameters.vns_depth == 0)}
    return [words for name, words in unusual_settings(parameters).items() if name not in in_sight]
