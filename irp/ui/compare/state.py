"""What one visitor has set up on the Compare page."""

from dataclasses import dataclass, field

import streamlit as st

from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import DEFAULT_TARGET
from irp.model import Algorithm, Parameters
from irp.ui.compare.background import Forecast, RaceRun


@dataclass
class CompareState:
    design: Design = QUESTIONS[0].design
    more_instances: list[str] = field(default_factory=list)  # their keys; the current instance always takes part
    target: float = DEFAULT_TARGET
    forecast: Forecast | None = None

    racers: list[Parameters] = field(default_factory=lambda: [Parameters(algorithm=Algorithm.GA), Parameters()])
    equal_time: bool = False
    generations: int = 100
    seconds: float = 4.0
    race: RaceRun | None = None
    examples: RaceRun | None = None  # runs that will be pinned when they end


def state() -> CompareState:
    if "compare" not in st.session_state:
        st.session_state.compare = CompareState()
    return st.session_state.compare
