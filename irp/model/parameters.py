"""The settings of a run."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import Annotated, Any

from irp.model.errors import InputError, choice, number
from irp.model.instance import Instance
from irp.model.neighbourhoods import ALL_NEIGHBOURHOODS, Neighbourhoods
from irp.model.operators import OWN, Crossover, Mutation, Neighbourhood, Operator, OwnOperator, Replacement, Selection
from irp.model.settings import Setting, check_settings, settings_of
from irp.model.sizing import Sizes, sizes_for_budget, sizes_for_generations, usual_sizes
from irp.model.wording import counted

MAX_POPULATION = 1000
MAX_GENERATIONS = 10**9
MAX_THREADS = 256
MAX_MOVES = 10**9
MOVES_PER_ROUND = 100  # HAIR reports after each round, which counts as its generation
MAX_SEED = 2**32 - 1
MAX_TIME_LIMIT = 10**6
EXACT_TIME_LIMIT = 60.0
USUAL_EFFORT = 1.0  # of each run in a comparison


class Algorithm(Operator):
    """Each has its object in irp/algorithms."""

    GA = "ga", "GA", "GA, the genetic algorithm, breeds plans by crossover and mutation."
    MA = "ma", "MA", "MA, the memetic algorithm, breeds plans and polishes some with a local search."
    HAIR = "hair", "HAIR", "HAIR, the paper's rival, is a tabu search."
    EXACT = "exact", "Exact", "The exact method proves the optimum by branch-and-cut."

    @property
    def proves(self) -> bool:
        """It then has a bound, and counts nodes where a search counts generations."""
        return self is Algorithm.EXACT

    @property
    def counts_effort(self) -> bool:
        """The others spend their time in SCIP, and take an effort as so many seconds."""
        return self in _BREEDERS


SEARCHES = tuple(algorithm for algorithm in Algorithm if not algorithm.proves)


class Scope(StrEnum):
    FULL = "full"  # the schedule evolves with the routes
    ROUTES = "routes"  # the ranking fixes the schedule, as the paper prints it


# Each kind of operator, by its field of Parameters, with the one that the scope `full` uses unless told otherwise.
DEFAULT_OPERATORS: dict[str, Operator] = {
    "crossover": Crossover.REGION,
    "mutation": Mutation.NEIGHBOUR,
    "selection": Selection.TOURNAMENT,
    "replacement": Replacement.NICHE,
}
PAPER_OPERATORS: dict[str, Any] = {field: usual.papers() for field, usual in DEFAULT_OPERATORS.items()}

_BREEDERS, _MA, _HAIR = (Algorithm.GA, Algorithm.MA), (Algorithm.MA,), (Algorithm.HAIR,)


def _operator(field: str, value: object) -> Operator | OwnOperator:
    if field in ("crossover", "mutation"):
        if callable(value):
            return OwnOperator.of(value)
        if isinstance(value, str) and value.startswith(OWN):
            return value if isinstance(value, OwnOperator) else OwnOperator(value)
    spelled = value.lower().replace("neighbor", "neighbour") if isinstance(value, str) else value
    return choice(spelled, type(DEFAULT_OPERATORS[field]), f"The {field}", field)


def _operator_setting(field: str, about: str) -> Setting:
    usual = DEFAULT_OPERATORS[field]
    unset = f"{usual}, or the paper's {usual.papers()} under the scope routes"
    tries, check = " ".join(type(usual)), partial(_operator, field)
    return Setting(
        field.capitalize(),
        about,
        unset=unset,
        follows=lambda parameters, _: parameters.operators[field],
        phrase=lambda operator: operator.label[0].lower() + operator.label[1:],
        read_by=_BREEDERS,
        tries=tries,
        check=check,
    )


def _chance(title: str, about: str, tries: str, read_by: tuple[Algorithm, ...] = _BREEDERS) -> Setting:
    return Setting(title, about, high=1, read_by=read_by, tries=tries, span=(0, 1), slider=1, step=0.01)


def _generations(parameters: "Parameters", instance: Instance) -> int | None:
    if parameters.time_limit or parameters.effort:
        return None
    return 200 if instance.size <= 20 else 400 if instance.size <= 50 else 1000


def _sizes(parameters: "Parameters", instance: Instance) -> Sizes:
    """Only our own MA is fitted to its budget: not the GA, the paper's operators, or a depth that was chosen."""
    if not parameters.vns_moves or parameters.vns_depth is not None or parameters.operators == PAPER_OPERATORS:
        return usual_sizes(instance)
    if parameters.generations is None and parameters.effort:  # which must give one run on any number of threads
        return sizes_for_budget(instance, parameters.effort)
    if parameters.generations is None and parameters.time_limit:
        return sizes_for_budget(instance, parameters.time_limit, parameters.threads)
    return sizes_for_generations(instance)


def _time_limit(seconds: object) -> float:
    if not (limit := number(seconds, "The time limit", "time_limit", 0, MAX_TIME_LIMIT)):
        raise InputError("The time limit must be more than 0 seconds.", "time_limit")
    return limit


def _effort(effort: object) -> float:
    if not (limit := number(effort, "The effort", "effort", 0, MAX_TIME_LIMIT)):
        raise InputError("The effort must be more than 0.", "effort")
    return limit


def _usual_time_limit(parameters: "Parameters", _: Instance) -> float | None:
    return parameters.most_seconds or (EXACT_TIME_LIMIT if parameters.algorithm.proves else None)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The probabilities default to the paper's. What is None follows the instance, the limit or the scope."""

    algorithm: Annotated[
        Algorithm,
        Setting("Algorithm", " ".join(each.description for each in Algorithm), phrase=lambda each: each.label),
    ] = Algorithm.MA
    scope: Annotated[
        Scope,
        Setting(
            "Scope",
            "Full evolves who is visited when, as well as the order of visits. Routes is the algorithm as the paper "
            "prints it: the ranking fixes the schedule, and only the order evolves.",
            read_by=_BREEDERS,
            phrase="scope {}",
            tries="routes full",
        ),
    ] = Scope.FULL
    pc: Annotated[float, _chance("Pc", "The chance that two parents are crossed, not copied.", "0.1 0.5 0.9")] = 0.5
    pm: Annotated[float, _chance("Pm", "The chance that a child gets a small random change.", "0 0.1 0.5")] = 0.1
    pvns: Annotated[
        float,
        _chance(
            "Pvns",
            "The chance that a child is polished by the local search, VNS. At 0, the MA is the GA.",
            "0 0.01 0.1",
            _MA,
        ),
    ] = 0.1
    population: Annotated[
        int | None,
        Setting(
            "Population",
            "How many plans evolve together.",
            low=2,
            high=MAX_POPULATION,
            unset="50, or 100 above 50 customers, and fewer in a short run of the MA",
            follows=lambda parameters, instance: _sizes(parameters, instance).population,
            phrase="population {}",
            read_by=_BREEDERS,
            tries="10 50 100",
            span=(2, 200),
        ),
    ] = None
    generations: Annotated[
        int | None,
        Setting(
            "Generations",
            f"How many rounds of breeding. For HAIR a generation is mostly {MOVES_PER_ROUND} moves.",
            high=MAX_GENERATIONS,
            unset="until the time limit or the effort, if given; else 200, 400 above 20 customers, and 1,000 above 50",
            follows=_generations,
            phrase=lambda count: counted(count, "generation"),
            read_by=SEARCHES,
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        Setting(
            "Time limit",
            "Stop after this many seconds of search. Compiling and pauses do not count.",
            unset=f"no limit, or {EXACT_TIME_LIMIT:g} for the exact method",
            follows=_usual_time_limit,
            phrase="time limit {} s",
            check=_time_limit,
        ),
    ] = None
    effort: Annotated[
        float | None,
        Setting(
            "Effort",
            "Stop after this much counted work. 1 is about a second on one core, and gives the same run on any "
            "machine. HAIR and the exact method count no work, and get as many seconds instead.",
            unset=f"no limit, or {USUAL_EFFORT:g} in a sweep that has no other",
            phrase="effort {}",
            step=0.25,
            check=_effort,
        ),
    ] = None
    seed: Annotated[
        int,
        Setting(
            "Seed",
            "The same seed and settings always give the same run, unless a time limit ends it.",
            high=MAX_SEED,
            phrase=lambda seed: f"seed {seed}",
        ),
    ] = 1
    neighbourhoods: Annotated[
        Neighbourhoods,
        Setting(
            "Neighbourhoods",
            f"The moves of the VNS, joined by + or commas: {', '.join(Neighbourhood)}. Or all, none, or the like of "
            "without-group.",
            phrase=lambda moves: f"VNS moves {moves}".replace("without-", "without "),
            read_by=_MA,
            tries="swap swap+2-opt+or-opt all",
            check=Neighbourhoods.of,
        ),
    ] = ALL_NEIGHBOURHOODS
    restart_after: Annotated[
        int,
        Setting(
            "Restart after",
            "Start a fresh population after this many generations without progress; 0 for never.",
            high=MAX_GENERATIONS,
            read_by=_BREEDERS,
            phrase=lambda after: f"restart after {after:,}" if after else "no restarts",
            span=(1, 300),
            step=10,
        ),
    ] = 60
    vns_depth: Annotated[
        int | None,
        Setting(
            "VNS depth",
            "How long the local search works on a child. At 0 it only goes downhill, once; each further round shakes "
            "the plan and goes downhill again.",
            high=10**6,
            unset="a number that suits the instance and the limit",
            follows=lambda parameters, instance: _sizes(parameters, instance).depth,
            read_by=_MA,
            tries="0 10 50",
            span=(0, 3000),
        ),
    ] = None
    crossover: Annotated[  # a function becomes an OwnOperator
        Crossover | OwnOperator | Callable[..., Any] | None,
        _operator_setting("crossover", "How two parents make a child."),
    ] = None
    mutation: Annotated[
        Mutation | OwnOperator | Callable[..., Any] | None,
        _operator_setting("mutation", "The small random change that a child may get."),
    ] = None
    selection: Annotated[Selection | None, _operator_setting("selection", "Who becomes a parent.")] = None
    replacement: Annotated[Replacement | None, _operator_setting("replacement", "Who survives a generation.")] = None
    threads: Annotated[
        int,
        Setting(
            "Threads",
            "How many cores polish children at once. A seed gives the same run with any number, unless a time limit "
            "ends it. The Solve page and irp solve start with all of them.",
            low=1,
            high=MAX_THREADS,
            phrase=lambda count: counted(count, "thread"),
            read_by=_MA,
            tries="1 2",
        ),
    ] = 1
    tabu_tenure: Annotated[
        int,
        Setting(
            "Tabu tenure",
            "For how many moves, and a few more by chance, a change may not be undone. At 0 the search has no memory, "
            "and steps straight back into the local optimum that it left.",
            high=MAX_MOVES,
            read_by=_HAIR,
            phrase="tabu tenure {}",
            tries="0 3 10 30",
            slider=50,
        ),
    ] = 10
    penalty_after: Annotated[
        int,
        Setting(
            "Penalty after",
            "The vehicle may be overloaded and the supplier overdrawn, at a price. It doubles after so many moves in a "
            "row that break the rule, and halves after as many that keep it.",
            low=1,
            high=MAX_MOVES,
            read_by=_HAIR,
            phrase="penalty after {}",
            tries="1 10 100",
            slider=50,
        ),
    ] = 10
    jump_after: Annotated[
        int | None,
        Setting(
            "Jump after",
            "After this many moves without a new best plan, visits leave their usual periods. It is checked every "
            f"{MOVES_PER_ROUND} moves; 0 for never.",
            high=MAX_MOVES,
            unset="100 for each customer and period",
            follows=lambda _, instance: 100 * instance.size * instance.periods,
            phrase=lambda after: f"jump after {after:,}" if after else "no jumps",
            read_by=_HAIR,
            tries="0 300 3000",
        ),
    ] = None
    mip_nodes: Annotated[
        int,
        Setting(
            "MIP nodes",
            "How many branch-and-bound nodes each integer program may take. At 0 there are no programs, and HAIR is a "
            "plain tabu search that needs no SCIP.",
            high=10**6,
            read_by=_HAIR,
            phrase=lambda nodes: counted(nodes, "MIP node") if nodes else "no integer programs",
            tries="0 1 100",
            step=50,
        ),
    ] = 100

    def __post_init__(self) -> None:
        check_settings(self)

    def replace(self, **changes: Any) -> "Parameters":
        return replace(self, **changes)

    def resolved(self, instance: Instance) -> "Parameters":
        """With the defaults for this instance filled in. Generations stay None if only another limit was given."""
        unset = (SETTINGS[name] for name, value in self.in_use.items() if value is None)
        return self.replace(**{setting.name: setting.follows(self, instance) for setting in unset if setting.follows})

    def unresolved(self, instance: Instance) -> "Parameters":
        """The same run, with all left unset that can be. The depth goes first, since the population follows it."""
        brief, wanted = self, self.resolved(instance).in_use
        for name in reversed([name for name in wanted if SETTINGS[name].follows]):
            if (briefer := brief.replace(**{name: None})).resolved(instance).in_use == wanted:
                brief = briefer
        return brief

    def for_comparison(self) -> "Parameters":
        """Without a limit, the GA and the MA get equal effort. Equal generations would favour the heaviest settings."""
        has_limit = self.generations is not None or self.time_limit or self.effort
        return self if has_limit or not self.algorithm.counts_effort else self.replace(effort=USUAL_EFFORT)

    def share_done(self, generation: int, seconds: float, effort: float = 0.0) -> float:
        """Of a run with these resolved parameters, from 0 to 1."""
        generations, limit = self.generations, self.most_seconds
        by_generations = 0.0 if generations is None else generation / generations if generations else 1.0
        by_effort = effort / self.effort if self.effort else 0.0
        return min(max(by_generations, seconds / limit if limit else 0.0, by_effort), 1.0)

    @property
    def most_seconds(self) -> float | None:
        """The time limit, or the effort if that is less and the algorithm counts none."""
        if self.effort is None or self.algorithm.counts_effort:
            return self.time_limit
        return min(self.effort, self.time_limit or self.effort)

    @property
    def in_use(self) -> dict[str, Any]:
        """The settings that its algorithm reads, by name."""
        return {name: getattr(self, name) for name, setting in SETTINGS.items() if setting.is_read_by(self.algorithm)}

    @property
    def changed(self) -> dict[str, Any]:
        """Those that are not the defaults, whether its algorithm reads them or not."""
        return {name: value for name, value in vars(self).items() if value != SETTINGS[name].default}

    @property
    def vns_moves(self) -> tuple[Neighbourhood, ...]:
        """None at all, unless a VNS will run."""
        return self.neighbourhoods if self.in_use.get("pvns") else ()

    @property
    def operators(self) -> dict[str, Operator | OwnOperator]:
        """The crossover, mutation, selection and replacement in use: those chosen, or else the scope's."""
        usual = PAPER_OPERATORS if self.scope is Scope.ROUTES else DEFAULT_OPERATORS
        return {field: getattr(self, field) or operator for field, operator in usual.items()}


SETTINGS = settings_of(Parameters)
BUDGET = ("generations", "time_limit", "effort", "seed")

PRESETS = {
    "Shallow": Parameters(vns_depth=0),
    "Deep": Parameters(),
    "Paper's settings": Parameters(**PAPER_OPERATORS),
    "As printed": Parameters(scope=Scope.ROUTES, neighbourhoods=Neighbourhoods.of("swap"), restart_after=0),
    "Quick": Parameters(population=20, generations=40, pvns=0.2),
    "Thorough": Parameters(time_limit=60, pvns=0.2),
}
