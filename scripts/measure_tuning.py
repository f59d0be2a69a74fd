"""How long the Tune view's first study takes, and what it finds, with several seeds.

    python -m scripts.measure_tuning --seeds 1 2 3

The CPU seconds are those of this process and its workers. On a busy machine, trust them and not the wall time.
"""

import argparse
import os
import time

from irp.algorithms import method_of
from irp.experiments.tuning import example
from irp.experiments.tuning.confirmation import conclusion
from irp.experiments.tuning.effects import effects_of
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.study_file import save_study
from irp.experiments.tuning.tuner import Tuner
from irp.model import PRESETS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--preset", choices=PRESETS, help="another baseline")
    parser.add_argument("--tune", default=example.TUNED, help="other settings, as for irp tune")
    parser.add_argument("--record", action="store_true", help="keep the first seed's study as the view's example")
    options = parser.parse_args()
    base = PRESETS[options.preset] if options.preset else example.BASELINE
    method_of(base).compile()
    for seed in options.seeds:
        began, worked = time.perf_counter(), sum(os.times()[:4])
        tuner = Tuner(Study.new(example.example_family(), base.replace(seed=seed), options.tune, example.TRIALS))
        tuner.run(workers=options.workers)
        study, wall, cpu = tuner.study, time.perf_counter() - began, sum(os.times()[:4]) - worked
        assert study.best
        pruned = sum(trial.pruned for trial in study.trials)
        print(f"Seed {seed}: {wall:.0f} s, {cpu:.0f} s of CPU, {study.runs} runs, {pruned} trials pruned.")
        print(f"  {study.in_words(study.best)}. {effects_of(study).in_words}\n  {conclusion(study)}", flush=True)
        if options.record and seed == options.seeds[0]:
            save_study(study, example.RECORDING)


if __name__ == "__main__":
    main()
