"""Sweeps that are ready to run, each the answer to one question."""

from dataclasses import dataclass

from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.named import Named
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Algorithm, Instance, Parameters
from irp.model.parameters import PAPER_OPERATORS

# The runs are short, so that any of these ends within half a minute on two cores, on any instance.
_MA = Parameters(effort=0.25)
_SHALLOW_MA = _MA.replace(vns_depth=0)
_GA = _MA.replace(algorithm=Algorithm.GA)
_HAIR = Parameters(algorithm=Algorithm.HAIR, generations=100, time_limit=1, mip_nodes=0, jump_after=0)


@dataclass(frozen=True, kw_only=True)
class Design:
    """A sweep without its instances."""

    vary: tuple[tuple[str, tuple[str, ...]], ...] = ()  # each parameter with its values, as `irp sweep` takes them
    named: tuple[Named, ...] = ()  # instead
    runs: int
    base: Parameters

    def __post_init__(self) -> None:
        object.__setattr__(self, "base", self.base.for_comparison())

    @classmethod
    def of(cls, sweep: Sweep) -> "Design":
        vary = tuple((axis.name, tuple(axis.labels)) for axis in sweep.axes)
        return cls(vary=vary, named=sweep.named, runs=sweep.runs, base=sweep.base)

    def sweep(self, *instances: Instance) -> Sweep:
        axes = tuple(parse_axis(f"{name}={','.join(values)}") for name, values in self.vary)
        return Sweep(instances=instances, axes=axes, named=self.named, runs=self.runs, base=self.base)


@dataclass(frozen=True)
class Question:
    title: str
    background: str
    design: Design


QUESTIONS = (
    Question(
        "How much VNS is enough?",
        "Pvns is the chance that a child is polished by local search. At 0 the MA is the GA, and the paper uses 0.1. "
        "Every run gets the same effort, so more polish means fewer generations. Each polish here is one descent.",
        Design(vary=(("pvns", ("0", "0.002", "0.01", "0.1", "0.5")),), runs=9, base=_SHALLOW_MA),
    ),
    Question(
        "Does the GA need crossover or mutation?",
        "Without local search, these two operators are all that the GA has. With both at 0 it only draws random "
        "plans. The paper uses Pc 0.5 and Pm 0.1.",
        Design(vary=(("pc", ("0", "0.5")), ("pm", ("0", "0.1", "0.5"))), runs=8, base=_GA),
    ),
    Question(
        "Is a bigger population worth it?",
        "Here the GA gets the same effort with each population. A large one keeps more variety, and a small one gets "
        "through more generations.",
        Design(
            vary=(("population", ("4", "20", "100", "500")),),
            runs=10,
            base=_GA,
        ),
    ),
    Question(
        "What does a fixed schedule cost?",
        "As the paper prints it, the ranking fixes who is visited when, and only the routes evolve. With the scope "
        "'full', the schedule evolves too. Both have the paper's operators here.",
        Design(vary=(("scope", ("routes", "full")),), runs=12, base=_MA.replace(**PAPER_OPERATORS)),
    ),
    Question(
        "Which moves does VNS need?",
        "Swap, 2-opt and Or-opt only reorder the stops. The other three neighbourhoods change when a customer is "
        "visited: one customer, a group, or a whole route at a time.",
        Design(
            vary=(("neighbourhoods", ("swap", "swap+2-opt+or-opt", "customer", "without-period", "all")),),
            runs=9,
            base=_MA,
        ),
    ),
    Question(
        "Do the GA's operators matter?",
        "The paper's crossover, OX, cuts a row of customers, and the region crossover cuts the map. The paper's family "
        "replacement lets copies of a good plan spread, and crowding does not.",
        Design(vary=(("crossover", ("ox", "region")), ("replacement", ("family", "crowding"))), runs=10, base=_GA),
    ),
    Question(
        "Does HAIR need its memory?",
        "HAIR always takes the best move, even uphill, and then may not undo it for a while: the tabu tenure. At 0 it "
        "has no memory. Here it has neither jumps nor integer programs to help it. It takes one vehicle.",
        Design(vary=(("tabu_tenure", ("0", "2", "10", "50")),), runs=10, base=_HAIR),
    ),
)
