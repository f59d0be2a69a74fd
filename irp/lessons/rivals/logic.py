"""Lesson 11: a population, a population with local search, and a single solution, given the same time."""

from collections.abc import Sequence

from irp.catalogue import sample
from irp.experiments.race import Race
from irp.lessons.common.records import Question
from irp.model import Algorithm, HairStep, Parameters, Result, Solution
from irp.model.units import HALF_CENT
from irp.model.wording import listed

SAMPLES = ("market-towns", "small-van", "four-valleys", "vending-machines")
WAYS = {
    Algorithm.GA: "Many plans. It crosses and mutates them blindly, and the cheaper survive.",
    Algorithm.MA: "Many plans. It also leads some children downhill, by local search.",
    Algorithm.HAIR: "One solution. It takes the best move that is not tabu, even uphill.",
}
QUESTION = Question(
    "HAIR's solution is nearly always dearer than its best plan, or breaks a rule. Why does it not stay at the best?",
    "No single move improves the best plan, so staying would end the search. Each method needs a way out of such a "
    "local optimum. The GA and the MA keep other plans, and combine them. HAIR uses its memory: it walks uphill "
    "and may not turn back, and it takes short cuts through plans that overload the van. Set the tenure to 0, and its "
    "line goes flat: it undoes each move with the next, and only a jump takes it anywhere else.",
)


def race(network: str, seconds: float, tenure: int, seed: int) -> Race:
    racers = tuple(Parameters(algorithm=algorithm, tabu_tenure=tenure, seed=seed) for algorithm in WAYS)
    return Race(instance=sample(network).instance, racers=racers, seconds=seconds)


def verdict(results: Sequence[Result]) -> str:
    """Who found the cheapest plan, and if several did, who found it first."""
    bests = {result.parameters.algorithm.label: result.best for result in results if result.best}
    if not bests:
        return "No search has found a plan yet."
    least = min(best.cost.total for best in bests.values())

    def standing(name: str, best: Solution) -> tuple[float, float, str]:
        if best.cost.total < least + HALF_CENT:
            return 0, best.seconds, f"{name} reached {least:,.0f} after {best.seconds:.2f} s"
        return best.cost.total, 0, f"{name} ended {best.cost.total / least - 1:.2%} above that"

    return listed([words for *_, words in sorted(standing(*each) for each in bests.items())]) + "."


def share_of_programs(result: Result) -> str:
    savings = {HairStep(each.name): each.saving for each in result.history[-1].contributions} if result.history else {}
    if not (total := sum(savings.values())):
        return ""
    share = sum(saving for step, saving in savings.items() if step.is_program) / total
    return f"The integer programs made {share:.0%} of HAIR's gains."
