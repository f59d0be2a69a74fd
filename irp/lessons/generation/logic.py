"""Lesson 6: the first generations of a real run, with a look at the population after each operator."""

from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache

from irp.lessons.common.records import Question
from irp.model import Instance, Parameters, Plan, Replacement, StopSignal, evaluate
from irp.model.parameters import PAPER_OPERATORS
from irp.model.wording import listed
from irp.search import compile_kernels
from irp.search.clock import Clock
from irp.search.population import Population

POPULATION = 8
GENERATIONS = 15
ROLES = ("Parent 1", "Parent 2", "Child 1", "Child 2")


@dataclass(frozen=True)
class Relative:
    role: str
    plan: Plan
    cost: float
    feasible: bool
    changed_by: tuple[str, ...]  # the operators that made a child differ from its parent
    survives: bool

    @property
    def origin(self) -> str:
        return " + ".join(self.changed_by) or ("from the population" if self.role in ROLES[:2] else "a copy")


Family = tuple[Relative, ...]  # in the order of ROLES


def settings(pc: float, pm: float, pvns: float, seed: int = 1, crowding: bool = False) -> Parameters:
    """With the paper's operators, under which every member belongs to just one family."""
    papers = Parameters(population=POPULATION, generations=GENERATIONS, **PAPER_OPERATORS)
    replacement = Replacement.CROWDING if crowding else Replacement.FAMILY
    return papers.replace(pc=pc, pm=pm, pvns=pvns, seed=seed, replacement=replacement)


@lru_cache(maxsize=32)
def generations(instance: Instance, parameters: Parameters) -> tuple[tuple[Family, ...], ...]:
    """The families of generation 1, 2 and so on. It waits for the compilation."""
    compile_kernels()
    with closing(Clock(None, StopSignal())) as clock, clock:
        population = Population(instance, parameters, clock)
        population.seed()
        return tuple(_generation(instance, parameters, population) for _ in range(parameters.generations or 0))


def tell(family: Family, crowding: bool = False) -> str:
    survivors = [relative.role.lower() for relative in family if relative.survives]
    text = f"{listed(survivors).capitalize()} survive."
    if crowding:
        return f"{text} Each child met only the parent of its number, so no plan gets a second place."
    if not any(relative.changed_by for relative in family):
        alike = family[0].survives and family[1].survives
        outcome = "and the parents are equally good" if alike else "so the better parent now counts twice"
        return f"{text} The children are mere copies, {outcome}."
    if not all(relative.feasible for relative in family):
        return f"{text} A plan that overloads the van loses to any that does not, however cheap it is."
    return f"{text} They are the two cheapest of the four."


def question() -> Question:
    return Question(
        "Parents are paired at random, and children are often worse. Can the best plan ever be lost in a generation?",
        "No. A parent competes with its own children, and the best two of the four stay, so the best plan gives way "
        "only to a better one. The risk is the opposite: step on, and see the population become all alike. Then only "
        "mutation and VNS bring anything new. Crowding prevents that, so IRP Lab uses it unless told otherwise, and "
        "lets the better members breed more often, by tournaments.",
    )


def _generation(instance: Instance, parameters: Parameters, population: Population) -> tuple[Family, ...]:
    families = population.select()
    indices = families.tolist()
    plans = {c: population.plan(parent) for row in indices for c, parent in zip(row, row[:2] * 2, strict=True)}
    changes: dict[int, tuple[str, ...]] = dict.fromkeys(plans, ())

    def look(operator: str) -> None:
        for child in children.tolist():
            if (plan := population.plan(child)) != plans[child]:
                plans[child], changes[child] = plan, (*changes[child], operator)

    children = population.cross(families, parameters.pc)
    look("crossover")
    population.mutate(children, parameters.pm)
    look("mutation")
    population.improve(children, parameters.pvns)
    look("VNS")
    survivors = population.replace(families)

    def relative(role: str, c: int) -> Relative:
        priced = evaluate(instance, plans[c])
        return Relative(role, plans[c], priced.cost.total, priced.feasible, changes[c], c in survivors)

    return tuple(tuple(map(relative, ROLES, row)) for row in indices)
