"""Controls for the settings of a run."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from irp.algorithms import method_of
from irp.model import PRESETS, Algorithm, Instance, Parameters
from irp.model.parameters import SEARCHES
from irp.ui.background.compilation import start_compiling
from irp.ui.more_controls import Load, Save, control, more_controls
from irp.ui.presets import preset_name, with_preset
from irp.ui.state.controls import bound

PRESET_HELP = {
    "Shallow": "a brief local search, so that the evolution does the work and the dials matter",
    "Deep": "a long local search, for the cheapest plans",
    "Paper's settings": "the paper's four operators, with a schedule that evolves",
    "As printed": "also the paper's fixed schedule and its one move",
    "Quick": "a small, short run",
    "Thorough": "a minute of search",
}


def parameter_controls(instance: Instance, load: Load, save: Save, key: str, limits: bool = True) -> Parameters:
    """Draw every setting in a narrow column. The settings live with the caller, behind `load` and `save`.

    Without `limits`, the generations, the time limit and the presets that set them are left to the caller.
    """
    draw, parameters = partial(control, load, save, key), load()
    method, resolved = method_of(parameters), parameters.resolved(instance)
    start_compiling(parameters.algorithm)
    if limits:
        _presets(load, save, key, disabled=not method.has_population)
    left, right = st.columns([6, 5], gap="xsmall", wrap=False)
    with left:
        draw("algorithm", choices=SEARCHES, format_func=lambda name: Algorithm(name).label, wrap=False)
    with right:
        draw("scope", wrap=False)
    if method.has_population:  # the GA's Pvns stays in its place, greyed out, to show what the MA adds
        for name, label in (("pc", "Crossover, Pc"), ("pm", "Mutation, Pm"), ("pvns", "Local search, Pvns")):
            draw(name, label)
    else:
        for name in method.dials:
            draw(name, **({"placeholder": str(getattr(resolved, name))} if getattr(parameters, name) is None else {}))
    _budget(resolved, draw, limits)
    more_controls(instance, load, save, key)
    return parameters


def _presets(load: Load, save: Save, key: str, disabled: bool) -> None:
    bound(
        st.pills,
        "Preset",
        list(PRESETS),
        wrap=True,
        disabled=disabled,
        help="For the GA and the MA.\n" + "".join(f"\n- **{name}**: {about}." for name, about in PRESET_HELP.items()),
        key=f"{key}_preset",
        value=None if disabled else preset_name(load()),
        save=lambda name: name and save(with_preset(name, load())),
    )


def _budget(resolved: Parameters, draw: Callable[..., None], limits: bool) -> None:
    if "population" in resolved.in_use:
        left, right = st.columns(2, gap="xsmall", wrap=False)
        with left:
            draw("population", placeholder=str(resolved.population))
    else:
        right = st.container()
    with right:
        draw("seed")
    if limits:
        left, right = st.columns(2, gap="xsmall", wrap=False)
        with left:
            draw("generations", placeholder=str(resolved.generations or "No limit"))
        with right:
            draw("time_limit", "Time limit, s", placeholder="None")
