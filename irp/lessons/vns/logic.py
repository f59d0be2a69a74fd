"""Lesson 7: a real VNS, told one move at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from irp.lessons.common.networks import LARGE_VAN, dairy
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief
from irp.model import Instance, Neighbourhood, Plan, evaluate
from irp.model.units import HALF_CENT
from irp.search import ranking_plan
from irp.search.vns.stepwise import Phase, Step, vns_steps

ROUNDS = 8


@dataclass(frozen=True)
class Frame:
    phase: Phase | None  # None at the start
    round: int  # 0 during the first descent
    before: Plan
    plan: Plan
    cost: float
    overload: float  # units beyond the van's capacity, over all periods
    kept: float  # the cost of the plan to which the search would go back
    text: str


def network() -> Instance:
    return dairy(LARGE_VAN)


@lru_cache(maxsize=64)
def story(seed: int, neighbourhoods: tuple[Neighbourhood, ...]) -> tuple[Frame, ...]:
    instance = network()
    plan = ranking_plan(instance)
    cost = evaluate(instance, plan).cost.total
    frames = [
        Frame(
            None, 0, plan, plan, cost, 0, cost, "The ranking's plan for the dairy. First, descend as far as possible."
        )
    ]
    for step in vns_steps(instance, plan, rounds=ROUNDS, seed=seed, neighbourhoods=neighbourhoods):
        frames.append(_frame(instance, step, frames[-1]))
    return tuple(frames)


def shakes(frames: Sequence[Frame]) -> list[int]:
    return [step for step, frame in enumerate(frames) if frame.phase is Phase.SHAKE]


def opening_seed(most: int) -> int:
    """The first seed with something to see: its first shake makes the plan worse, and shaking pays in the end."""
    for seed in range(1, most + 1):
        frames = story(seed, tuple(Neighbourhood))
        shaken = frames[shakes(frames)[0]]
        if frames[-1].kept < shaken.kept < shaken.cost:
            return seed
    return 1


def question(frames: tuple[Frame, ...]) -> Question:
    stuck, end = [frame for frame in frames if frame.round == 0][-1].cost, frames[-1].kept
    paid = end < stuck - HALF_CENT
    here = f"and shaking brought it down to {brief(end)}" if paid else "and no shake led any lower"
    return Question(
        "A shake often makes the plan worse. Why do it?",
        "Because descent ends at a local optimum: a plan that no single move improves, though better ones exist. "
        f"A shake jumps somewhere nearby, from where descent may end lower. Here the first descent stopped at "
        f"{brief(stuck)}, {here}. A genetic algorithm whose children get this treatment is a memetic algorithm.",
    )


def _frame(instance: Instance, step: Step, last: Frame) -> Frame:
    played = evaluate(instance, step.after)
    cost, number = played.cost.total, last.round + (step.phase is Phase.SHAKE)
    overload = sum(max(load - instance.capacity, 0) for loads in played.loads for load in loads)
    if step.phase in (Phase.ACCEPT, Phase.WIDEN):
        text = _outcome(last, accepted=step.phase is Phase.ACCEPT)
    else:
        text = f"{_move(step)} {_effect(step, cost - last.cost)}{_load(last.overload, overload)}."
    kept = cost if step.phase is Phase.ACCEPT or number == 0 else last.kept
    return Frame(step.phase, number, step.before, step.after, cost, overload, kept, text)


def _outcome(end: Frame, accepted: bool) -> str:
    ended, had = f"The descent has ended at {brief(end.cost)}", f"the {brief(end.kept)} that we had"
    if accepted:
        return f"{ended}, below {had}. Keep it, and shake gently again."
    if end.overload:
        return f"{ended}, but with an overload, which no saving makes up for. Go back to {had}, and shake harder."
    return f"{ended}, no better than {had}. Go back to that plan, and shake harder."


def _move(step: Step) -> str:
    if step.neighbourhood is None:
        return "Better quantities."
    if step.phase is Phase.SHAKE:
        return f"{step.neighbourhood.label}, at random, with strength {step.width}."
    return f"{step.neighbourhood.label}. {step.neighbourhood.description}"


def _effect(step: Step, change: float) -> str:
    if abs(change) < HALF_CENT:
        return "It lands on the very same plan" if step.before == step.after else "The cost stays the same"
    return f"That costs {brief(change)} more" if change > 0 else f"That saves {brief(-change)}"


def _load(before: float, after: float) -> str:
    """Why a descent may pay more: the search counts an overload as far worse than any detour."""
    if after < before:
        return f", and cuts the van's overload from {brief(before)} to {brief(after)}, which comes first"
    return f", with the van overloaded by {brief(after)}" if after else ""
