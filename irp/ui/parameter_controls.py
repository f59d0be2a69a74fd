"""Controls for the settings of a run."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from irp.model import PRESETS, Algorithm, Instance, Neighbourhood, Parameters, Scope
from irp.model.parameters import MAX_GENERATIONS, MAX_POPULATION, MAX_SEED, MAX_TIME_LIMIT
from irp.ui.binding import bound

HELP = {
    "algorithm": "**GA**, the genetic algorithm, breeds plans by crossover and mutation. "
    "**MA**, the memetic algorithm, also polishes some children with a local search, VNS.",
    "scope": "**Full** evolves who is visited when, as well as the order of visits. **Routes** is the algorithm as the "
    "paper prints it: the ranking fixes the schedule, and only the order evolves.",
    "pc": "The chance that two parents are crossed rather than copied.",
    "pm": "The chance that a child gets a small random change.",
    "pvns": "The chance that a child is polished by local search. At 0, the MA is the GA.",
    "population": "How many plans evolve together. Empty: the paper's number for an instance of this size.",
    "generations": "How many rounds of breeding. Empty: the paper's number, or until the time limit if there is one.",
    "time_limit": "Stop after this many seconds of search. Pauses and the pace do not count.",
    "seed": "The same seed and settings always give the same run, unless a time limit ends it.",
    "restart_after": "Start a fresh population after this many generations without progress; 0 for never.",
}

Binder = Callable[[str], dict[str, Any]]


def parameter_controls(
    instance: Instance,
    load: Callable[[], Parameters],
    save: Callable[[Parameters], object],
    key: str,
    limits: bool = True,
) -> Parameters:
    """Draw every setting in a narrow column. The settings live with the caller, behind `load` and `save`.

    Without `limits`, the generations, the time limit and the presets that set them are left to the caller.
    """

    def setting(name: str) -> dict[str, Any]:
        binding = bound(f"{key}_{name}", getattr(load(), name), lambda value: save(load().replace(**{name: value})))
        return {"help": HELP[name], **binding}

    parameters = load()
    if limits:
        _presets(load, save, key)
    left, right = st.columns([4, 5], gap="xsmall", wrap=False)
    switch: dict[str, Any] = {"required": True, "width": "stretch", "wrap": False}
    left.segmented_control(
        "Algorithm", [Algorithm.GA, Algorithm.MA], format_func=str.upper, **switch, **setting("algorithm")
    )
    right.segmented_control("Scope", list(Scope), format_func=str.title, **switch, **setting("scope"))
    no_vns = parameters.algorithm is Algorithm.GA
    st.slider("Crossover, Pc", 0.0, 1.0, step=0.01, **setting("pc"))
    st.slider("Mutation, Pm", 0.0, 1.0, step=0.01, **setting("pm"))
    st.slider("Local search, Pvns", 0.0, 1.0, step=0.01, disabled=no_vns, **setting("pvns"))
    _budget(parameters.resolved(instance), setting, limits)
    with st.expander("VNS and restarts"):
        _neighbourhoods(load, save, key, no_vns)
        st.number_input("Restart after", 0, MAX_GENERATIONS, step=10, **setting("restart_after"))
    return parameters


def _presets(load: Callable[[], Parameters], save: Callable[[Parameters], object], key: str) -> None:
    def applied(name: str) -> Parameters:
        return PRESETS[name].replace(algorithm=load().algorithm, seed=load().seed)

    matching = next((name for name in PRESETS if applied(name) == load()), None)
    st.selectbox(
        "Preset",
        list(PRESETS),
        index=None,
        placeholder="Your own settings",
        help="**Paper's settings**: its probabilities and sizes. **As printed**: also its fixed schedule and its one "
        "move. **Quick**: a small, short run. **Thorough**: a minute of search.",
        **bound(f"{key}_preset", matching, lambda name: name and save(applied(name))),
    )


def _budget(resolved: Parameters, setting: Binder, limits: bool) -> None:
    left, right = st.columns(2, gap="xsmall", wrap=False)
    usual = str(resolved.population)
    left.number_input("Population", 2, MAX_POPULATION, None, placeholder=usual, **setting("population"))
    right.number_input("Seed", 0, MAX_SEED, **setting("seed"))
    if limits:
        left, right = st.columns(2, gap="xsmall", wrap=False)
        usual = str(resolved.generations or "No limit")
        left.number_input("Generations", 0, MAX_GENERATIONS, None, placeholder=usual, **setting("generations"))
        seconds = min(0.1, resolved.time_limit or 0.1), float(MAX_TIME_LIMIT)
        right.number_input("Time limit, s", *seconds, None, 1.0, "%g", placeholder="None", **setting("time_limit"))


def _neighbourhoods(load: Callable[[], Parameters], save: Callable[[Parameters], object], key: str, off: bool) -> None:
    def switch(move: Neighbourhood) -> Callable[[bool], object]:
        return lambda on: save(
            load().replace(neighbourhoods=(set(load().neighbourhoods) - {move}) | ({move} if on else set()))
        )

    for move in Neighbourhood:
        binding = bound(f"{key}_move_{move}", move in load().neighbourhoods, switch(move))
        st.toggle(move.label, help=move.description, disabled=off, **binding)
