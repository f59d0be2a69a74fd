"""What one visitor has set up on the Compare page."""

from dataclasses import dataclass, field

import streamlit as st

from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import DEFAULT_TARGET
from irp.model import PRESETS, Algorithm, Crossover, Parameters
from irp.ui.compare.background import Forecast, RaceRun

# The two MAs trade the lead until late, and the GA shows what both owe to the VNS. A deep MA would win at once.
RACERS = (
    PRESETS["Shallow"].replace(algorithm=Algorithm.GA),
    PRESETS["Shallow"],
    PRESETS["Shallow"].replace(crossover=Crossover.papers()),
)


@dataclass
class CompareState:
    design: Design = QUESTIONS[0].design
    more_instances: list[str] = field(default_factory=list)  # their keys; the current instance always takes part
    target: float = DEFAULT_TARGET
    forecast: Forecast | None = None

    racers: list[Parameters] = field(default_factory=lambda: list(RACERS))
    equal_time: bool = False
    generations: int = 400
    seconds: float = 4.0
    race: RaceRun | None = None
    examples: RaceRun | None = None  # runs that will be pinned when they end


def state() -> CompareState:
    if "compare" not in st.session_state:
        st.session_state.compare = CompareState()
    return st.session_state.compare
