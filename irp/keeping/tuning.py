"""A study of settings, with its instances and the trials that it has so far."""

from dataclasses import asdict, dataclass
from typing import Self

from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.study_file import StudyFile, study_bytes
from irp.formats.documents import Record, json_bytes
from irp.keeping.content import DETAILS, Content, Files, Kind, Label, from_options, read, read_record
from irp.keeping.experiments import INSTANCES, instance_lines, read_instance_lines
from irp.model import InputError
from irp.model.generator import Recipe
from irp.model.wording import counted, listed

STUDY = "study.json"


class _Details(Record):
    recipe: dict[str, str | float | bool] | None = None


@dataclass(frozen=True)
class KeptTuning(Content):
    kind = Kind.TUNING

    study: Study
    recipe: Recipe | None = None  # if its instances were drawn from one

    @property
    def label(self) -> Label:
        study, instances = self.study, self.study.family.instances
        where = counted(len(instances), "instance") if len(instances) > 1 else instances[0].name
        return Label(f"{listed(dial.title for dial in study.dials)} on {where}", study.progress_in_words, "", "")

    @property
    def empty(self) -> bool:
        return not self.study.runs

    def files(self) -> Files:
        return {
            STUDY: study_bytes(self.study),
            DETAILS: json_bytes({"recipe": self.recipe and asdict(self.recipe)}),
            INSTANCES: instance_lines(self.study.family.instances),
        }

    @classmethod
    def of_files(cls, files: Files) -> Self:
        stored, instances = read(files, STUDY, StudyFile.parse), read_instance_lines(files)
        if len(instances) != (count := len(stored.tuned_on)) + len(stored.unseen):
            raise InputError(f"{INSTANCES} does not have one line for each instance that {STUDY} names.")
        recipe = read_record(files, _Details).recipe
        study = stored.on(Family(instances[:count], instances[count:]))
        return cls(study, None if recipe is None else from_options(Recipe, recipe, "recipe"))
