"""A study of settings in the background."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Self

from irp.experiments.tuning.study import Study
from irp.experiments.tuning.tuner import Tuner
from irp.keeping.tuning import KeptTuning
from irp.ui.background.batch import RunsWork


class TuningWork(RunsWork):
    def __init__(self, kept: KeptTuning) -> None:
        super().__init__(kept.study.base.threads)
        self.kept, self._tuner = kept, Tuner(kept.study)

    @classmethod
    def restored(cls, content: KeptTuning) -> Self:
        return cls(content)

    def content(self) -> KeptTuning:
        return replace(self.kept, study=self.study)

    @property
    def study(self) -> Study:
        return self._tuner.study

    @property
    def progress(self) -> float:
        return self.study.progress

    @property
    def news(self) -> Hashable:
        return self.study.runs

    def work(self) -> None:
        self._tuner.run(stop=self.signal, **self.where())

    def go_on(self, size: int) -> None:
        """Until it has so many trials. Another click, or another tab, may have seen to that already."""
        latest = self.of(self.visitor.shelf.get(self.item_id))
        if latest and not latest.alive and not (latest.study.is_finished and size <= latest.study.size):
            self.restored(replace(latest.kept, study=latest.study.sized(size))).keep(self.item_id)
