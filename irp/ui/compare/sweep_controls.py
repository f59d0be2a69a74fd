"""The sidebar of a sweep: what to vary, how often, and where."""

from dataclasses import replace
from typing import Any

import streamlit as st

from irp.experiments.sweeps.axes import TITLES
from irp.model import Algorithm, Instance, Neighbourhood, Parameters
from irp.model.neighbourhoods import WITHOUT
from irp.model.parameters import BUDGET, DEFAULT_OPERATORS, SETTINGS
from irp.model.settings import written
from irp.ui.compare.address import COMPARE
from irp.ui.compare.named_controls import STARTING_LIST, named_controls
from irp.ui.compare.state import MOST_SEEDS
from irp.ui.parameter_controls import limit_controls, parameter_controls
from irp.ui.presets import ALL_THREADS
from irp.ui.state.choice import current_key, instance_labels
from irp.ui.state.controls import bound, typed_number

NOTHING, NAMED = "nothing", "named"

_OPERATORS = {kind: list(type(usual)) for kind, usual in DEFAULT_OPERATORS.items()}
STARTING_VALUES = {name: tuple(SETTINGS[name].tries.split()) for name in TITLES}
_CHANCES = ("0", "0.01", "0.02", "0.05", "0.1", "0.2", "0.3", "0.5", "0.7", "0.9", "1")
_OTHER_VALUES = {
    **{name: _CHANCES for name in TITLES if SETTINGS[name].high == 1},
    "threads": tuple(map(str, range(1, ALL_THREADS + 1))),
    "neighbourhoods": (*map(str, Neighbourhood), *(WITHOUT + name for name in Neighbourhood), "none"),
}


def sweep_controls(instance: Instance) -> None:
    design = COMPARE.now.design
    for place in range(len(design.vary) + 1):
        _axis_controls(place)
    if design.named:
        named_controls(instance)
    bound(
        st.number_input,
        "Seeds",
        1,
        MOST_SEEDS,
        help="How often each setting runs on each instance. More seeds reveal smaller differences; the paper uses 30.",
        key="sweep_seeds",
        value=COMPARE.now.design.runs,
        save=lambda runs: _change(runs=runs),
    )
    labels = instance_labels()
    bound(
        st.multiselect,
        "More instances",
        [key for key in labels if key != current_key()],
        format_func=labels.get,
        placeholder="None",
        help="Run on these too, each with its own policy and fleet. Runs are only compared within an instance.",
        key="sweep_instances",
        value=COMPARE.now.more_instances,
        save=lambda keys: COMPARE.change(more=tuple(keys)),
    )
    with st.expander("Settings that stay fixed"):
        load, save = lambda: COMPARE.now.design.base, lambda base: _change(base=base)
        if design.named:
            st.caption("Every setting gets these limits.")
            limit_controls(instance, load, save, "sweep_base")
        else:
            st.caption("A parameter that you vary ignores its value here.")
            parameter_controls(instance, load, save, "sweep_base")


def _axis_controls(place: int) -> None:
    vary = COMPARE.now.design.vary
    name, values = vary[place] if place < len(vary) else (NOTHING if place else NAMED, ())
    free = [other for other in TITLES if other not in dict(vary[:place])]
    more = "Every combination of the values is tried."
    bound(
        st.selectbox,
        "And also vary" if place else "Vary",
        [NOTHING if place else NAMED, *free],
        format_func=_axis_title,
        help=more if place else "The parameter to examine, or whole settings with names, across algorithms too.",
        key=f"sweep_axis_{place}",
        value=name,
        save=lambda chosen: _set_axis(place, chosen, STARTING_VALUES.get(chosen, ())),
    )
    if name in TITLES:
        offered = _in_order([*values, *STARTING_VALUES[name], *_OTHER_VALUES.get(name, ())])
        papers = {str(operator) for operator in _OPERATORS.get(name, ()) if operator.is_papers}
        bound(
            st.multiselect,
            f"Values of {TITLES[name]}",
            offered,
            format_func=lambda value: value + " (paper's)" * (value in papers),
            accept_new_options=not (SETTINGS[name].choices or name == "threads"),
            help=_values_help(name),
            key=f"sweep_values_{place}_{name}",
            value=list(values),
            save=lambda new: _set_axis(place, name, _in_order([_value(name, text) for text in new])),
        )


def _axis_title(name: str) -> str:
    if name not in TITLES:
        return "Nothing else" if name == NOTHING else "Named settings"
    reader = _reader_of(name)
    return TITLES[name] if reader is Parameters.algorithm else f"{TITLES[name]} ({reader.label})"


def _reader_of(name: str) -> Algorithm:
    """The default algorithm, if that reads the setting."""
    return next(each for each in (Parameters.algorithm, *Algorithm) if SETTINGS[name].is_read_by(each))


def _values_help(name: str) -> str:
    if SETTINGS[name].choices or name == "threads":
        return "Pick the values to try.\n" + "".join(
            f"\n- **{op}**: {op.description}" for op in _OPERATORS.get(name, ())
        )
    joined = " Join neighbourhoods with +, as in swap+group." if name == "neighbourhoods" else ""
    return f"Pick the values to try, or type your own, one at a time.{joined}"


def _value(name: str, text: str) -> str:
    """In a design a comma separates values, so a decimal comma must not get there."""
    if not SETTINGS[name].is_number:
        return text
    return written(typed_number(text, f"Each value of {TITLES[name]}"))


def _in_order(values: list[str]) -> tuple[str, ...]:
    """Each once, and numbers ascending."""
    try:
        return tuple(sorted(set(values), key=float))
    except ValueError:
        return tuple(dict.fromkeys(values))


def _set_axis(place: int, name: str, values: tuple[str, ...]) -> None:
    design = COMPARE.now.design
    vary, base = list(design.vary), design.base
    if name == NAMED:
        shared = Parameters(**{field: getattr(base, field) for field in BUDGET})
        _change(vary=(), named=design.named or STARTING_LIST, base=shared)
    elif vary or not place:  # or else it is a late edit of a control that has gone
        if place == 0 and name not in base.in_use:  # the algorithm follows
            base, vary = base.replace(algorithm=_reader_of(name)), []
        vary[place : place + 1] = [(name, values)]
        chosen = {each: values if each == name else tried for each, tried in vary if each != NOTHING}
        _change(vary=tuple(chosen.items()), named=(), base=base)


def _change(**changes: Any) -> None:
    COMPARE.change(design=replace(COMPARE.now.design, **changes))
