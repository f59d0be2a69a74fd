"""The settings under "More": the operators, the VNS, restarts and threads."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from irp.algorithms import method_of
from irp.model import Instance, Neighbourhood, OwnOperator, Parameters
from irp.model.operators import Operator
from irp.model.parameters import BUDGET, DEFAULT_OPERATORS, SETTINGS
from irp.ui.presets import ALL_THREADS
from irp.ui.setting_controls import setting_control
from irp.ui.state.controls import Field, bound

Load = Callable[[], Parameters]
Save = Callable[[Parameters], object]

FOLLOW = "follow"  # the option that stands for None, which a selectbox would take for no choice


def setting(load: Load, save: Save, key: str, name: str) -> Field:
    """Ties a widget to one field of the settings."""
    return Field(key=f"{key}_{name}", value=getattr(load(), name), save=lambda new: save(load().replace(**{name: new})))


def control(load: Load, save: Save, key: str, name: str, label: str = "", **options: Any) -> None:
    """Greyed out where the algorithm does not read it."""
    unread = not SETTINGS[name].is_read_by(load().algorithm)
    setting_control(SETTINGS[name], setting(load, save, key, name), label, disabled=unread, **options)


def more_controls(instance: Instance | None, load: Load, save: Save, key: str) -> None:
    """Without an instance, the settings are for many."""
    parameters = load()
    above = ("algorithm", "scope", *method_of(parameters).dials, *BUDGET)
    names = [name for name in parameters.in_use if name not in above]
    depth = instance and parameters.replace(vns_depth=None).resolved(instance).vns_depth
    options: dict[str, dict[str, Any]] = {
        "vns_depth": {"placeholder": f"{depth} for this instance" if instance else "By the instance's size"},
        "threads": {"high": max(ALL_THREADS, parameters.threads)},  # stored work may come from a larger machine
    }
    for name in sorted(names, key=lambda name: (name != "vns_depth", name not in DEFAULT_OPERATORS)):
        if name in DEFAULT_OPERATORS:
            _operator(load, save, key, name)
        elif name == "neighbourhoods":
            _neighbourhoods(load, save, key)
        else:
            control(load, save, key, name, **options.get(name, {}))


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
        help=f"{SETTINGS[kind].about} **Auto** follows the scope.\n{lines}",
        key=f"{key}_{kind}",
        value=str(chosen or FOLLOW),
        save=lambda name: save(load().replace(**{kind: None if name == FOLLOW else name})),
    )


def _marked(operator: Operator | OwnOperator) -> str:
    return operator.label + " (paper's)" * operator.is_papers


def _neighbourhoods(load: Load, save: Save, key: str) -> None:
    def switch(move: Neighbourhood) -> Callable[[bool], object]:
        return lambda on: save(
            load().replace(neighbourhoods=(set(load().neighbourhoods) - {move}) | ({move} if on else set()))
        )

    st.caption("The moves of the VNS")
    for move in Neighbourhood:
        field = Field(key=f"{key}_move_{move}", value=move in load().neighbourhoods, save=switch(move))
        bound(st.toggle, _marked(move), help=move.description, **field)
    if not load().neighbourhoods:
        st.warning("With no move the VNS does nothing, so this MA is the GA.", icon=":material/warning:")
