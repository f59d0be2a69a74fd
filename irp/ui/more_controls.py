"""The settings under "More": the operators, the VNS, restarts and threads."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from irp.model import Algorithm, Instance, Neighbourhood, OwnOperator, Parameters
from irp.model.operators import Operator
from irp.model.parameters import DEFAULT_OPERATORS, MAX_GENERATIONS, default_depth
from irp.ui.presets import ALL_THREADS
from irp.ui.state.controls import Field, bound, optional_number

Load = Callable[[], Parameters]
Save = Callable[[Parameters], object]

FOLLOW = "follow"  # the option that stands for None, which a selectbox would take for no choice
HELP = {
    "vns_depth": "How long the local search works on a child. At 0 it only goes downhill, once; each further round "
    "shakes the plan and goes downhill again. Empty: a number that suits the instance's size.",
    "crossover": "How two parents make a child.",
    "mutation": "The small random change that a child may get.",
    "selection": "Who becomes a parent.",
    "replacement": "Who survives into the next generation.",
    "restart_after": "Start a fresh population after this many generations without progress; 0 for never.",
    "threads": "How many processor cores may polish children at once. More make a run faster, and a seed gives the "
    "same run with any number, unless a time limit ends it.",
}


def setting(load: Load, save: Save, key: str, name: str) -> Field:
    """Ties a widget to one field of the settings."""
    return Field(key=f"{key}_{name}", value=getattr(load(), name), save=lambda new: save(load().replace(**{name: new})))


def more_controls(instance: Instance | None, load: Load, save: Save, key: str) -> None:
    """Without an instance, the settings are for many."""

    def field(name: str) -> dict[str, Any]:
        return {"help": HELP[name], **setting(load, save, key, name)}

    no_vns = load().algorithm is Algorithm.GA
    with st.expander("More", key=f"{key}_more"):
        usual = f"{default_depth(instance)} for this instance" if instance else "By the instance's size"
        optional_number("VNS depth", placeholder=usual, disabled=no_vns, **field("vns_depth"))
        for kind in DEFAULT_OPERATORS:
            _operator(load, save, key, kind)
        _neighbourhoods(load, save, key, no_vns)
        bound(st.number_input, "Restart after", 0, MAX_GENERATIONS, step=10, **field("restart_after"))
        most = max(ALL_THREADS, load().threads)  # stored work may come from a larger machine
        bound(st.number_input, "Threads", 1, most, disabled=no_vns, **field("threads"))


def _operator(load: Load, save: Save, key: str, kind: str) -> None:
    chosen, usual = getattr(load(), kind), load().replace(**{kind: None}).operators[kind]
    ours = list(type(DEFAULT_OPERATORS[kind]))
    offered: list[Operator | OwnOperator] = [*ours, chosen] if isinstance(chosen, OwnOperator) else [*ours]
    labels = {FOLLOW: f"Auto: {_marked(usual)}"} | {str(operator): _marked(operator) for operator in offered}
    lines = "".join(f"\n- **{_marked(operator)}.** {operator.description}" for operator in ours)
    bound(
        st.selectbox,
        kind.capitalize(),
        [*labels],
        format_func=labels.__getitem__,
        help=f"{HELP[kind]} **Auto** follows the scope.\n{lines}",
        key=f"{key}_{kind}",
        value=str(chosen or FOLLOW),
        save=lambda name: save(load().replace(**{kind: None if name == FOLLOW else name})),
    )


def _marked(operator: Operator | OwnOperator) -> str:
    return operator.label + " (paper's)" * operator.is_papers


def _neighbourhoods(load: Load, save: Save, key: str, off: bool) -> None:
    def switch(move: Neighbourhood) -> Callable[[bool], object]:
        return lambda on: save(
            load().replace(neighbourhoods=(set(load().neighbourhoods) - {move}) | ({move} if on else set()))
        )

    st.caption("The moves of the VNS")
    for move in Neighbourhood:
        field = Field(key=f"{key}_move_{move}", value=move in load().neighbourhoods, save=switch(move))
        bound(st.toggle, _marked(move), help=move.description, disabled=off, **field)
