"""The default population and VNS depth, which follow the instance and the budget. docs/method.md has the reasons."""

from typing import NamedTuple

from irp.model.instance import Instance, Policy

DEEPEST = 3000
AMPLE = 0.02  # seconds for each customer and period. A run with less is short
MEMBERS_PER_THREAD = 10  # at the default Pvns, each thread then has about one child to polish
EASY = 200  # customers times periods
EASY_DEPTH = 60


class Sizes(NamedTuple):
    population: int
    depth: int


def usual_sizes(instance: Instance) -> Sizes:
    """Long routes repay a deep search, where a fleet's short ones gain more from further generations."""
    depth = max(3 * instance.size, instance.size**2 // (12 * instance.vehicles))
    return Sizes(50 if instance.size <= 50 else 100, min(depth, DEEPEST))


def sizes_for_generations(instance: Instance) -> Sizes:
    """One vehicle that fills up a few customers is easy to plan, and a deeper search would only take longer."""
    usual = usual_sizes(instance)
    if len(instance.slots) > 1 or instance.policy is not Policy.OU or instance.size * instance.periods > EASY:
        return usual
    return usual._replace(depth=min(usual.depth, max(2 * instance.size, EASY_DEPTH)))


def sizes_for_budget(instance: Instance, seconds: float, threads: int = 1) -> Sizes:
    """A short run puts the same work into each generation, but spends it on fewer plans."""
    usual = usual_sizes(instance)
    share = seconds * threads / (AMPLE * instance.size * instance.periods)
    population = min(max(round(usual.population * share), MEMBERS_PER_THREAD * threads), usual.population)
    return Sizes(population, min(usual.depth * usual.population // population, DEEPEST))
