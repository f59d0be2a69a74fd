"""The study that the Tune view starts with, and a recording of it."""

from functools import cache
from pathlib import Path

from irp.experiments.tuning.family import DEFAULT_COUNT, Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.study_file import StudyFile
from irp.model import PRESETS, Policy
from irp.model.generator import Recipe, generate_family

RECIPE = Recipe(customers=60, periods=6, vehicles=3, policy=Policy.ML)
BASELINE = PRESETS["Shallow"]  # what the Solve page starts with. The default already suits so short a run
TUNED = ("pc", "pm", "pvns", "population", "vns_depth")
TRIALS = 32
RECORDING = Path(__file__).with_name("example.json")  # scripts/measure_tuning.py --record writes it


def example_family() -> Family:
    return Family.of(generate_family(RECIPE, DEFAULT_COUNT))


@cache
def recorded_study() -> Study:
    return StudyFile.parse(RECORDING.read_bytes()).on(example_family())
