"""What a run's progress is measured in, on a chart or in a race."""

from enum import StrEnum
from typing import Protocol

from irp.model.parameters import Parameters


class Moment(Protocol):
    """A snapshot, or the finding of a best plan."""

    @property
    def generation(self) -> int: ...
    @property
    def seconds(self) -> float: ...
    @property
    def effort(self) -> float: ...


class Measure(StrEnum):
    EFFORT = "effort"
    GENERATIONS = "generations"
    TIME = "time"

    @property
    def label(self) -> str:
        """For an axis."""
        return {"effort": "Effort", "generations": "Generation", "time": "Seconds of search"}[self]

    def at(self, moment: Moment) -> float:
        """Where no effort was counted, as for HAIR, the seconds stand in for it."""
        if self is Measure.GENERATIONS:
            return moment.generation
        return moment.effort if self is Measure.EFFORT and moment.effort else moment.seconds

    def limit(self, parameters: Parameters) -> float | None:
        return {"effort": parameters.effort, "generations": parameters.generations, "time": parameters.most_seconds}[
            self
        ]
