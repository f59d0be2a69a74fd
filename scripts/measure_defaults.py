"""What a short run gains from a population and a depth that follow its effort, against the usual ones.

python -m scripts.measure_defaults
"""

from statistics import fmean

from irp.model import Instance, Parameters
from irp.model.generator import generate
from irp.model.sizing import usual_sizes
from irp.solving import unaided

INSTANCES = range(1, 13)  # the rule was chosen on others
SEEDS = (1, 2, 3)


def cost(instance: Instance, parameters: Parameters) -> float:
    result = unaided(instance, parameters)
    assert result.cost, result.reason
    return result.cost.total


def saving(instance: Instance, fitted: Parameters) -> float:
    population, depth = usual_sizes(instance)
    return 100 * (1 - cost(instance, fitted) / cost(instance, fitted.replace(population=population, vns_depth=depth)))


if __name__ == "__main__":
    family = [generate(customers=60, periods=6, vehicles=3, policy="ml", seed=number) for number in INSTANCES]
    for effort in (0.25, 1):
        savings = [fmean(saving(each, Parameters(effort=effort, seed=seed)) for each in family) for seed in SEEDS]
        print(f"Effort {effort}: {fmean(savings):.2f}% cheaper; by seed", *(f"{each:.2f}" for each in savings))
