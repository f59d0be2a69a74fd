"""The sidebar of a race: what makes it fair, and who takes part."""

from functools import partial
from itertools import count

import streamlit as st

from irp.experiments.race import FEWEST_RACERS, MOST_RACERS
from irp.model import PRESETS, Instance, Measure, Parameters
from irp.model.parameters import SETTINGS
from irp.ui.compare.address import COMPARE
from irp.ui.compare.state import LEAST_EFFORT, MOST_GENERATIONS, MOST_SECONDS, Racer
from irp.ui.messages import plain
from irp.ui.parameter_controls import parameter_controls
from irp.ui.state.controls import act, bound, decimal_number
from irp.ui.state.tab import current_tab

_IDS = count(MOST_RACERS)
NEWCOMERS = (PRESETS["Shallow"].replace(pvns=0.01), PRESETS["Deep"], PRESETS["As printed"])


def race_controls(instance: Instance) -> None:
    bound(
        st.segmented_control,
        "Give each racer equal",
        list(Measure),
        format_func=str.title,
        required=True,
        width="stretch",
        help="A generation of the MA does far more work than one of the GA, so equal generations favour it. "
        "Equal effort is fair, and gives the same race on any machine. The racers take turns, and a racer's clock "
        "runs only during its own turns.",
        **COMPARE.field("budget"),
    )
    if COMPARE.now.budget is Measure.EFFORT:
        decimal_number(
            "Effort each", LEAST_EFFORT, MOST_SECONDS, help=SETTINGS["effort"].about, **COMPARE.field("effort")
        )
    elif COMPARE.now.budget is Measure.TIME:
        about = "The racers take turns, so the race lasts this long times their number."
        decimal_number("Seconds each", 0.1, MOST_SECONDS, help=about, **COMPARE.field("seconds"))
    else:
        about = SETTINGS["generations"].about
        bound(
            st.number_input,
            "Generations each",
            1,
            MOST_GENERATIONS,
            step=50,
            help=about,
            **COMPARE.field("generations"),
        )
    for place, label in enumerate(COMPARE.now.chosen_race().labels):
        _racer(instance, place, label)
    full = len(COMPARE.now.racers) >= MOST_RACERS
    st.button("Add a racer", icon=":material/add:", help="A race has up to four.", disabled=full, on_click=act(_add))


def _racer(instance: Instance, place: int, label: str) -> None:
    racer = COMPARE.now.racers[place]

    def load() -> Parameters:
        return dict(COMPARE.now.racers).get(racer.id, racer.parameters)

    def save(parameters: Parameters) -> None:
        racers = (each._replace(parameters=parameters) if each.id == racer.id else each for each in COMPARE.now.racers)
        COMPARE.change(racers=tuple(racers))

    with st.expander(f"Racer {place + 1}: {plain(label)}", key=f"racer_{racer.id}"):
        parameter_controls(instance, load, save, f"racer_{racer.id}", limits=False)
        st.button(
            "Remove this racer",
            key=f"racer_{racer.id}_remove",
            icon=":material/close:",
            help="A race needs at least two.",
            disabled=len(COMPARE.now.racers) <= FEWEST_RACERS,
            on_click=act(_remove, racer.id),
        )


def _add() -> None:
    racers = COMPARE.now.racers
    if len(racers) < MOST_RACERS:
        newcomer = next((each for each in NEWCOMERS if each not in dict(racers).values()), Parameters())
        COMPARE.change(racers=(*racers, Racer(next(_IDS), newcomer)))


def _remove(racer_id: int) -> None:
    racers = COMPARE.now.racers
    if FEWEST_RACERS <= len(others := tuple(racer for racer in racers if racer.id != racer_id)) < len(racers):
        COMPARE.change(racers=others)
        current_tab().say("The racer was removed.", undo=partial(COMPARE.change, racers=racers))
