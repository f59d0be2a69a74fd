"""The GA, and the MA, which is the GA with a local search. Their loop is in irp/search."""

from collections.abc import Iterator

from irp.algorithms.method import Method, Task
from irp.model import Instance, OwnOperator, Parameters, Scope, Snapshot
from irp.model.parameters import SETTINGS
from irp.model.wording import counted, listed


class Genetic(Method):
    colour = "#e07b39"
    dash = "dash"
    dials: tuple[str, ...] = ("pc", "pm", "population")
    has_population = True
    polishes = False

    about_generation = "Rounds of breeding; 0 is the first population."
    about_state = (
        "A dot for each plan of the population; a larger one stands for several copies. Its distance is the share of "
        "legs in which it differs from the population's best. When all gather in the corner, crossover has nothing "
        "left to combine. After a restart the best plan so far is kept aside, so no dot need lie at 0%."
    )
    about_convergence = "The best cost so far, and the mean of the population. Each drop is marked with what made it."
    about_steps = "What each operator has achieved so far, on any plan of the population."
    restart = ("restart", "the population starts afresh")

    def run(self, task: Task) -> Iterator[Snapshot]:
        from irp import search

        if any(isinstance(operator, OwnOperator) for operator in task.parameters.operators.values()):
            search.compile_for_own_operators()
        return search.evolve(task.instance, task.parameters, task.stop, task.cores, start=task.start)

    def compile(self) -> None:
        from irp import search

        search.compile_kernels()

    def is_compiled(self) -> bool:
        from irp import search

        return search.kernels_ready()

    def share_compiled(self) -> float:
        from irp import search

        return search.compile_kernels.progress

    def has_head_start(self, instance: Instance, parameters: Parameters) -> bool:
        from irp import search

        return search.gets_head_start(instance, parameters)

    def head_start(self, task: Task) -> Iterator[Snapshot]:
        from irp import search

        return search.evolve_uncompiled(task.instance, task.parameters, task.stop)

    def advice(self, instance: Instance, parameters: Parameters) -> str:
        if parameters.scope is Scope.ROUTES:
            return "No feasible plan was found with the ranking's schedule: try the scope 'full'."
        return super().advice(instance, parameters)

    def makers(self, parameters: Parameters) -> dict[str, tuple[str, ...]]:
        return {"New plan": ("seeding",), "Crossover": ("crossover",), "Mutation": ("mutation",)}

    def credit(self, parameters: Parameters) -> str:
        full = parameters.scope is Scope.FULL
        theirs, ours = ([], ["the evolving schedule"]) if full else (["the fixed schedule"], [])
        for kind, operator in parameters.operators.items():
            extended = full and operator.is_papers and kind in ("crossover", "mutation")
            words = SETTINGS[kind].in_words(operator) + " (extended to carry the schedule)" * extended
            (theirs if operator.is_papers else ours).append(words)
        moves = parameters.vns_moves
        if any(move.is_papers for move in moves):
            theirs.append("the VNS's swap move")
        if added := sum(not move.is_papers for move in moves):
            ours.append(counted(added, "other VNS move" if added < len(moves) else "VNS move"))
        if parameters.restart_after:
            ours.append("restarts")
        if moves:
            ours.append("the length of the VNS, which it does not state")
        sides = {"From the paper": theirs, "Not from the paper": ours}
        return " ".join(f"{side}: {listed(parts)}." for side, parts in sides.items() if parts)


class Memetic(Genetic):
    colour = "#6461ee"
    dash = "solid"
    dials = ("pc", "pm", "pvns", "population")
    polishes = True

    about_convergence = f"{Genetic.about_convergence} A cross in a ring is a crossover, then VNS."
    about_steps = (
        f"{Genetic.about_steps} Grey bars are the single moves inside VNS: each try counts, so they do not add up to "
        "its total."
    )

    def makers(self, parameters: Parameters) -> dict[str, tuple[str, ...]]:
        return super().makers(parameters) | ({"Local search": ("vns",)} if parameters.pvns else {})
