"""The sidebar of a study: on what, which settings, and for how long."""

from dataclasses import replace
from typing import Any

import streamlit as st

from irp.algorithms import method_of
from irp.experiments.tuning.dials import TUNABLE, Dial
from irp.model.generator import Recipe, draw
from irp.model.parameters import SETTINGS
from irp.model.settings import settings_of
from irp.ui.benchmark.sources import zip_controls
from irp.ui.compare import tune_design as limits
from irp.ui.compare.address import COMPARE
from irp.ui.compare.tune_design import GENERATED, PICKED, SOURCES, ZIP
from irp.ui.parameter_controls import parameter_controls, preset_pills
from irp.ui.presets import AIMS, PAPERS
from irp.ui.setting_controls import setting_control
from irp.ui.state.choice import current_instance, instance_labels
from irp.ui.state.controls import Field, bound, decimal_number

_SOURCES = {GENERATED: "Generated instances", PICKED: "Samples, or my own", ZIP: "A zip of instances"}
_TUNE = (
    "The study tries other values of these. To set the values yourself, type the like of population=4..40 or "
    "crossover=ox/region."
)
_EFFORT = "The work that every run gets, so that all settings are compared fairly. 1 is about a second."


def tune_controls() -> None:
    design = COMPARE.now.tuning
    about = "Choose instances like those that you care about. A third of them is held back, to test the winner."
    bound(st.selectbox, "Tune on", SOURCES, format_func=_SOURCES.get, help=about, **_field("source"))
    if design.source == GENERATED:
        with st.expander("Their size and number"):
            _recipe_controls()
    elif design.source == PICKED:
        labels = instance_labels()
        field = _field("picked") | {"value": design.picked_on_offer}
        about = "Each keeps its own policy and fleet. Every third is held back."
        bound(st.multiselect, "Instances", list(labels), format_func=labels.get, help=about, **field)
    else:
        zip_controls("tune_zip")
    bound(
        st.multiselect,
        "Settings to tune",
        list(dict.fromkeys([*(name for name in TUNABLE if name in design.base.in_use), *design.tuned])),
        format_func=lambda text: SETTINGS[text].title if text in SETTINGS else text,
        accept_new_options=True,
        help=_TUNE,
        key="tune_dials",
        value=list(design.tuned),
        save=_set_dials,
    )
    left, right = st.columns(2, gap="xsmall", wrap=False)
    with left:
        about = "How many settings to try. You can add more afterwards."
        bound(st.number_input, "Trials", 1, limits.MOST_TRIALS, step=4, help=about, **_field("trials"))
    with right:
        decimal_number("Effort", limits.LEAST_EFFORT, limits.MOST_EFFORT, help=_EFFORT, **_field("effort"))
    with st.expander("The baseline to beat"):
        st.caption("It also fixes whatever is not tuned.")
        instance = draw(design.recipe) if design.source == GENERATED else current_instance()
        load, save = lambda: COMPARE.now.tuning.base, lambda base: _change(base=base)
        if method_of(design.base).has_population:
            preset_pills(load, save, "tune_preset", "Aim", AIMS)
            preset_pills(load, save, "tune_paper", "Follow the paper", PAPERS)
        parameter_controls(instance, load, save, "tune_base", limits=False)


def _recipe_controls() -> None:
    def control(name: str, **options: Any) -> None:
        def save(value: Any) -> None:
            _change(recipe=COMPARE.now.tuning.recipe.replace(**{name: value}))

        field = Field(key=f"tune_recipe_{name}", value=getattr(COMPARE.now.tuning.recipe, name), save=save)
        setting_control(settings_of(Recipe)[name], field, **options)

    about = "How many to draw, each with the next seed."
    bound(st.number_input, "Instances", 1, limits.MOST_INSTANCES, help=about, **_field("count"))
    control("customers", high=limits.MOST_CUSTOMERS)
    control("periods", high=limits.MOST_PERIODS)
    control("vehicles")
    control("policy", format_func=str.upper)
    control("layout", wrap=False)
    control("seed")


def _set_dials(texts: list[str]) -> None:
    """Values that are typed for a setting take the place of its usual ones."""
    dials = {(dial := Dial.parse(text)).name: dial for text in texts}
    _change(tune=tuple(dial.brief for dial in dials.values()))


def _field(name: str) -> Field:
    def save(value: Any) -> None:
        _change(**{name: tuple(value) if isinstance(value, list) else value})

    return Field(key=f"tune_{name}", value=getattr(COMPARE.now.tuning, name), save=save)


def _change(**changes: Any) -> None:
    COMPARE.change(tuning=replace(COMPARE.now.tuning, **changes))
