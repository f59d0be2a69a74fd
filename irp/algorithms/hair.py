"""HAIR, the paper's rival. Its search is in irp/hair."""

from collections.abc import Iterator

from irp.algorithms.method import Method, Task
from irp.exact.limits import NO_SCIP, has_scip
from irp.model import HairStep, Instance, Parameters, Snapshot
from irp.model.parameters import MOVES_PER_ROUND
from irp.model.wording import listed

MAX_VISITS = 6000  # customers times periods: every one is a variable of its integer programs


class Hair(Method):
    colour = "#d02f8a"
    dash = "dashdot"
    dials = ("tabu_tenure", "penalty_after", "jump_after", "mip_nodes")
    trial_seconds = 0.8  # it begins with its integer programs, and its later generations are far quicker

    about_generation = (
        f"HAIR has no population. Here a generation is {MOVES_PER_ROUND} moves, a step of the improvement that gains, "
        "or a jump; 0 is the start."
    )
    about_state = (
        "HAIR has no population, only one solution. It takes the best move that is not tabu, even uphill, so it "
        "wanders above the best plan, which is the line at 0%. At a triangle it overloads the vehicle or overdraws the "
        "supplier, and so can lie below the best. It is drawn once in each generation, which is mostly 100 moves."
    )
    about_convergence = (
        "The best cost so far, and that of the current solution. Each drop is marked with what made it: a diamond is "
        "an integer program, and a cross is tabu moves or a shorter tour."
    )
    about_steps = (
        "How often each step of HAIR gave a new best plan, and how much that saved. The integer programs are coloured."
    )
    restart = ("jump", "visits leave their usual periods")

    def run(self, task: Task) -> Iterator[Snapshot]:
        from irp import hair

        return hair.tabu_search(task.instance, task.parameters, task.stop, task.start)

    def compile(self) -> None:
        from irp import hair

        hair.compile_kernels()

    def is_compiled(self) -> bool:
        from irp import hair

        return hair.kernels_ready()

    def share_compiled(self) -> float:
        from irp import hair

        return hair.compile_kernels.progress

    def why_unavailable(self, parameters: Parameters) -> str | None:
        return f"Unless its MIP nodes are 0, HAIR needs {NO_SCIP}." if parameters.mip_nodes and not has_scip() else None

    def why_not_on(self, instance: Instance) -> str | None:
        if instance.vehicles > 1:
            return (
                f"HAIR plans for one vehicle, not {instance.vehicles}, because its moves and its integer programs know "
                "only one route in each period: use the MA for a fleet."
            )
        if rules := _unknown_rules(instance):
            return (
                f"HAIR cannot plan with {listed(rules, 'or')}, because its moves and its integer programs know only "
                "the paper's rules: use the MA."
            )
        if (visits := instance.size * instance.periods) > MAX_VISITS:
            return (
                f"HAIR takes at most {MAX_VISITS:,} customers × periods, not {visits:,}, because its integer programs "
                "have a variable for each: use the MA."
            )
        return None

    def makers(self, parameters: Parameters) -> dict[str, tuple[str, ...]]:
        return {
            "By moves": tuple(step for step in HairStep if not step.is_program),
            "By program": tuple(step for step in HairStep if step.is_program),
        }

    def credit(self, parameters: Parameters) -> str:
        return (
            "From HAIR's authors: the four moves, the tabu rule, the penalties, the two integer programs and the jump. "
            "Ours: how tours are shortened, which visits jump, and when it ends."
        )


def _unknown_rules(instance: Instance) -> list[str]:
    """Of an instance with one vehicle. Times change nothing without a shift."""
    (kind,) = instance.kinds
    used = {
        "a shift": kind.shift is not None,
        "several trips in a period": kind.trips > 1,
        "a fixed cost": kind.fixed_cost > 0,
        "a cost factor": kind.cost_factor != 1,
        "closed days": instance.closed.any(),
        "locked visits": bool(instance.locks),
    }
    return [rule for rule, is_used in used.items() if is_used]
