"""What a lecturer decides about a challenge, and what counts as an entry."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated, Any

from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.study import DEFAULT_EFFORT
from irp.model import PRESETS, InputError, Instance, Parameters, Plan, evaluate
from irp.model.errors import number
from irp.model.parameters import SETTINGS
from irp.model.settings import Setting, check_settings
from irp.model.wording import counted, listed

DIALS = tuple(map(Dial.of, ("pc", "pm", "pvns", "population")))  # with the ranges that the tuner has too
SEARCH = PRESETS["Shallow"]  # its local search is brief, so that the dials matter


class Contest(StrEnum):
    PLAN = "plan"
    TUNE = "tune"

    @property
    def label(self) -> str:
        return f"{self.capitalize()} it"

    @property
    def rival(self) -> str:
        """Whom the winner meets at the reveal."""
        return "The solver" if self is Contest.PLAN else "The tuner"


@dataclass(frozen=True, kw_only=True)
class Terms:
    contest: Annotated[
        Contest, Setting("Kind", "In Plan it, students plan by hand. In Tune it, they choose the search's settings.")
    ] = Contest.PLAN
    pause: Annotated[
        int, Setting("Seconds between hand-ins", "How long a student must wait to hand in again.", high=86_400, step=10)
    ] = 30
    runs: Annotated[
        int, Setting("Hidden seeds", "An entry's score is its mean cost over so many runs.", low=1, high=10)
    ] = 5
    effort: Annotated[
        float, Setting("Effort of a run", "1 is about a second on one core.", low=0.001, high=2, step=0.25)
    ] = DEFAULT_EFFORT

    def __post_init__(self) -> None:
        check_settings(self)

    def replace(self, **changes: Any) -> "Terms":
        return replace(self, **changes)

    @property
    def search(self) -> Parameters:
        return SEARCH.replace(effort=self.effort)

    @property
    def rate_words(self) -> str:
        often = f"every {counted(self.pause, 'second')}" if self.pause else "at once"
        return f"You may hand in again {often}, and your best counts."


def checked_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    if set(settings) != {dial.name for dial in DIALS}:
        raise InputError(f"An entry has {listed(dial.title for dial in DIALS)}, and nothing else.")
    for dial in DIALS:
        number(settings[dial.name], dial.title, dial.name, *dial.ends)
    return {dial.name: SETTINGS[dial.name].checked(settings[dial.name]) for dial in DIALS}


def settings_words(settings: Mapping[str, Any]) -> str:
    return ", ".join(SETTINGS[name].in_words(value) for name, value in settings.items())


def check_plan(instance: Instance, plan: Plan) -> None:
    """Its size comes first, so that no time goes into pricing a huge one."""
    routes = [route for period in plan.periods for route in period]
    most_routes, most_stops = instance.periods * len(instance.slots), instance.periods * instance.size
    if len(routes) > most_routes or sum(map(len, routes)) > most_stops:
        most = f"{counted(most_routes, 'route')} and {counted(most_stops, 'stop')}"
        raise InputError(f"The plan is too large: one for this instance has at most {most}.")
    if faults := evaluate(instance, plan).violations:
        raise InputError(f"The plan has {counted(len(faults), 'fault')}, so it was not handed in. {faults[0].message}")
