"""The winner beside the baseline, on instances that the study never saw. Only this may be reported as a gain."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from irp.experiments.statistics import LEVEL, Blocks, paired_saving
from irp.experiments.tuning.study import Study, Trial
from irp.model.wording import counted

FEW_INSTANCES = 5  # with fewer, only a large gain can show


@dataclass(frozen=True)
class Confirmation:
    instances: int
    saving: float | None  # in per cent of the baseline's cost; None if they never both found a plan
    interval: tuple[float, float] | None  # at 90%, so that it lies above 0 just when the gain is clear
    p: float  # one-sided: how often a winner that is no better would do this well
    clear: bool
    wins: int  # out of the pairs
    pairs: int  # the instances, or the seeds if there is only one


def confirmation_of(study: Study) -> Confirmation | None:
    """None until all of its runs are made, since a test that is read after every run would cry wolf."""
    if not (study.best and len(study.best.tested) == len(study.baseline.tested) == len(study.family.test_cases)):
        return None
    found = paired_saving(blocks(study, study.best), blocks(study, study.baseline), level=2 * LEVEL)
    p = found.p_value / 2 if found.ahead else 1 - found.p_value / 2 if found.losses else 1.0
    instances = len(study.family.tested_on)
    return Confirmation(instances, found.percent, found.interval, p, p <= LEVEL, found.wins, found.instances)


def blocks(study: Study, trial: Trial) -> Blocks:
    """Its costs in the test, by the instance's place. With a single instance, each seed stands alone."""
    count = len(study.family.tested_on)
    costs: dict[Hashable, list[float]] = defaultdict(list)
    for place, cost in enumerate(trial.tested):
        costs[place % count if count > 1 else place].append(cost)
    return costs


def conclusion(study: Study) -> str:
    """One sentence. A study that was extended and then stopped keeps what its best trial has shown."""
    unfinished = f"The study is not finished ({study.progress_in_words.lower()})"
    if not (found := confirmation_of(study)):
        return f"{unfinished}, so no gain has been shown yet."
    if found.instances > 1:
        where, reach = f"On {found.instances:,} instances that it never saw", ""
    else:
        where = f"With {found.pairs} new seeds on {study.family.tested_on[0].name}"
        reach = "; this speaks of that instance alone"
    earlier = "" if study.is_finished else f"{unfinished}, but its best trial so far has been tested. "
    return f"{earlier}{where}, {_outcome(study, found)}{reach}."


def _outcome(study: Study, found: Confirmation) -> str:
    assert study.best
    plans = [sum(cost < float("inf") for cost in trial.tested) for trial in (study.best, study.baseline)]
    evidence = "p < 0.001" if found.p < 0.001 else f"p = {found.p:.2g}"
    verdict = "which is a clear gain" if found.clear else "so nothing clear was gained"
    if not any(plans):
        return "neither the winner nor the baseline found a plan, so give the runs more effort"
    if study.best.tested == study.baseline.tested:
        return "the winner cost exactly what the baseline did, so nothing was gained"
    if plans[0] != plans[1] or found.saving is None:
        runs = counted(len(study.best.tested), "run")
        return f"the winner found a plan in {plans[0]} of {runs} and the baseline in {plans[1]}, {verdict} ({evidence})"
    size = f"{abs(found.saving):.{2 if abs(found.saving) >= 0.01 else 4}f}%"
    if found.clear:
        return f"the winner was {size} cheaper than the baseline, {verdict} ({evidence})"
    if found.saving <= 0:
        return f"the winner was {size} dearer than the baseline, so nothing was gained"
    few = " with so few instances" * (1 < found.instances < FEW_INSTANCES)
    return f"the winner was {size} cheaper than the baseline, but{few} that may be luck, {verdict} ({evidence})"


def small_print(study: Study) -> str:
    """What a careful reader should know of the conclusion. It may be empty."""
    notes = []
    if (winners := sum(bool(trial.tested) for trial in study.trials)) > 1:
        notes.append(f"As the study grew, {winners} winners met the same test, which makes a false gain likelier.")
    if study.base.generations is not None:
        notes.append("A limit on generations favours settings that work more in each. A limit on effort is fairer.")
    return " ".join(notes)
