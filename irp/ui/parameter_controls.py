"""Controls for the settings of a run. The settings live with the caller, behind `load` and `save`."""

from functools import partial

import streamlit as st

from irp.algorithms import METHODS, method_of
from irp.model import Algorithm, Instance
from irp.model.parameters import SEARCHES, SETTINGS
from irp.ui.background.compilation import start_compiling
from irp.ui.more_controls import Load, Save, control, more_controls
from irp.ui.presets import AIMS, PAPERS, Offer, preset_name, with_preset
from irp.ui.state.controls import bound

DIAL_LABELS = {
    "pc": "Mixing plans (crossover, Pc)",
    "pm": "Random change (mutation, Pm)",
    "pvns": "Polishing (local search, Pvns)",
    "population": "Plans at once (population)",
}


def parameter_controls(instance: Instance, load: Load, save: Save, key: str, limits: bool = True) -> None:
    """Every setting, in a narrow column. Without `limits`, the budget and the presets are left to the caller."""
    main_controls(instance, load, save, key, presets=limits)
    further_controls(instance, load, save, key, limits)
    if method_of(load()).has_population:
        with st.expander("More", key=f"{key}_more"):
            more_controls(instance, load, save, key)


def main_controls(
    instance: Instance, load: Load, save: Save, key: str, *, brief: bool = False, presets: bool = True
) -> None:
    """The algorithm, the aim and the dials. If `brief`, only the GA, the MA, and the one that is chosen."""
    draw, parameters = partial(control, load, save, key), load()
    method, resolved = method_of(parameters), parameters.resolved(instance)
    start_compiling(parameters.algorithm)
    offered = [each for each in SEARCHES if not brief or METHODS[each].has_population or each is parameters.algorithm]
    draw("algorithm", choices=offered, format_func=lambda name: Algorithm(name).label, wrap=False)
    st.caption(parameters.algorithm.description)
    if presets and method.has_population:
        preset_pills(load, save, f"{key}_preset", "Aim", AIMS)
    # The GA's Pvns keeps its place, greyed out, to show what the MA adds.
    for name in DIAL_LABELS if method.has_population else method.dials:
        unset = {"placeholder": str(getattr(resolved, name))} if SETTINGS[name].default is None else {}
        draw(name, DIAL_LABELS.get(name, ""), **unset)


def preset_pills(load: Load, save: Save, key: str, label: str, offers: dict[str, Offer]) -> None:
    chosen = preset_name(load())
    bound(
        st.pills,
        label,
        list(offers),
        format_func=lambda name: offers[name].aim,
        wrap=True,
        help="Each also puts the dials back."
        + "".join(f"\n- **{aim}** is the preset *{name}*: {about}." for name, (aim, about) in offers.items()),
        key=key,
        value=chosen if chosen in offers else None,
        save=lambda name: name and save(with_preset(name, load())),
    )


def further_controls(instance: Instance, load: Load, save: Save, key: str, limits: bool = True) -> None:
    """The paper's presets, the scope, the seed and the limits."""
    draw = partial(control, load, save, key)
    if limits and method_of(load()).has_population:
        preset_pills(load, save, f"{key}_paper", "Follow the paper", PAPERS)
    left, right = st.columns([6, 5], gap="xsmall", wrap=False)
    with left:
        draw("scope", wrap=False)
    with right:
        draw("seed")
    if limits:
        limit_controls(instance, load, save, key)


def limit_controls(instance: Instance, load: Load, save: Save, key: str) -> None:
    draw = partial(control, load, save, key)
    left, right = st.columns(2, gap="xsmall", wrap=False)
    with left:
        draw("generations", placeholder=str(load().resolved(instance).generations or "No limit"))
    with right:
        draw("time_limit", "Time limit, s", placeholder="None")
    draw("effort", placeholder="No limit")
