"""The Compare page's state as an address, and back. Each view has its own part of it."""

from dataclasses import replace
from functools import partial

from irp.experiments.race import FEWEST_RACERS, MOST_RACERS
from irp.experiments.summary import DEFAULT_TARGET, check_target
from irp.experiments.sweeps.axes import TITLES, parse_axis
from irp.experiments.sweeps.named import Named, parse_named
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.tuning.dials import TUNABLE
from irp.keeping.content import Kind
from irp.keeping.experiments import KeptSweep, sweep_digest
from irp.keeping.searches import race_digest
from irp.keeping.shelf import QUOTA_ITEMS
from irp.model import InputError, Measure, Parameters
from irp.model.errors import number
from irp.ui.background.batch import BatchWork
from irp.ui.background.paced import Pace
from irp.ui.background.race_run import RaceRun
from irp.ui.compare.state import (
    LEAST_EFFORT,
    MOST_GENERATIONS,
    MOST_NAMED,
    MOST_SECONDS,
    MOST_SEEDS,
    RACERS,
    VIEWS,
    CompareState,
    line_up,
)
from irp.ui.compare.tune_address import design_query, read_design
from irp.ui.plan_view import MapView
from irp.ui.presets import ALL_THREADS
from irp.ui.state.choice import Entry, current_entry
from irp.ui.state.link import (
    Query,
    as_query,
    choice_in,
    count_in,
    is_on,
    read_settings,
    read_value,
    settings_query,
    view_in,
    view_query,
    word,
)
from irp.ui.state.page import PageState
from irp.ui.state.tab import shelf

_AXES = ("vary", "also_vary", *(f"vary{number}" for number in range(3, len(TITLES) + 1)))
_NAMED = tuple(f"setting{number}" for number in range(1, MOST_NAMED + 1))
_BUDGETS = {"seconds": Measure.TIME, "generations": Measure.GENERATIONS}  # without either, a race has equal effort


def _sweep_query(state: CompareState) -> dict[str, str]:
    design, designs = state.design, [question.design for question in QUESTIONS]
    if design in designs:
        query = {"question": str(designs.index(design) + 1)}
    else:
        query = {key: f"{name}:{','.join(values)}" for key, (name, values) in zip(_AXES, design.vary, strict=False)}
        query |= {key: f"{each.name}:{each.words}" for key, each in zip(_NAMED, design.named, strict=False)}
        query |= {"runs": str(design.runs)} | settings_query(design.base)
    looks = {"target": None if state.target == DEFAULT_TARGET else state.target, "axis": state.against}
    more, run = ",".join(state.more_instances) or None, 1 if state.sweep_is_current() else None
    return query | as_query({"more": more, **looks, "run": run})


def _read_sweep(query: Query, _entry: Entry, state: CompareState) -> CompareState:
    return replace(
        state,
        design=_design(query) or state.design,
        target=check_target(read_value("target", query.get("target", str(DEFAULT_TARGET)))),
        against=next((each for each in Measure if each == query.get("axis")), None),
        more=tuple(dict.fromkeys(filter(None, query.get("more", "").split(",")))),
    )


def _design(query: Query) -> Design | None:
    if question := count_in(query, "question", 1, len(QUESTIONS)):
        return QUESTIONS[question - 1].design
    runs, base = count_in(query, "runs", 1, MOST_SEEDS) or 10, partial(read_settings, query, Parameters())
    if "vary" not in query:
        named = tuple(_named(query[key]) for key in _NAMED if key in query)
        if len({each.name for each in named}) < len(named):
            raise InputError("Two of its settings have the same name.")
        return Design(named=named, runs=runs, base=base()) if named else None
    axes = {axis.name: axis for key in _AXES if key in query for axis in [parse_axis(query[key].replace(":", "=", 1))]}
    if "threads" in axes and max(axes["threads"].values) > ALL_THREADS:
        raise InputError(f"It varies the threads beyond the {ALL_THREADS} that this server has.")
    vary = tuple((name, tuple(axis.labels)) for name, axis in axes.items())
    return Design(vary=vary, runs=runs, base=base())


def _named(text: str) -> Named:
    """It may ask for no more than any other link."""
    named = parse_named(text)
    allowed = read_settings({}, named.on(Parameters()))
    return Named.of(named.name, {field: getattr(allowed, field) for field, _ in named.changes})


def _tune_query(state: CompareState) -> dict[str, str]:
    return design_query(state.tuning) | as_query({"landscape": ",".join(state.landscape) or None})


def _read_tune(query: Query, _entry: Entry, state: CompareState) -> CompareState:
    """The studies themselves are the visitor's own."""
    pair = tuple(name for name in query.get("landscape", "").split(",")[:2] if name in TUNABLE)
    return replace(state, tuning=read_design(query), landscape=pair)


def _race_query(state: CompareState) -> dict[str, str]:
    query: dict[str, str] = {}
    racers = tuple(racer.parameters for racer in state.racers)
    for place, racer in enumerate(racers if racers != RACERS else (), 1):
        query |= settings_query(racer, f"racer{place}.")
    query |= as_query(
        state.race_limit | {"pace": None if state.pace is Pace.WATCH else word(state.pace)}
    ) | _lanes_query(state)
    if (run := state.shown_race()) and state.race_is_current():
        goes_to_the_end = not run.paused if run.going else run.complete
        query |= {"run": "1"} if goes_to_the_end else {"generation": str(run.generation)}
    return query


def _read_race(query: Query, entry: Entry, state: CompareState) -> CompareState:
    prefixes, usual = [f"racer{place}." for place in range(1, MOST_RACERS + 1)], CompareState()
    named = [prefix for prefix in prefixes if any(name.startswith(prefix) for name in query)]
    if 0 < len(named) < FEWEST_RACERS:
        raise InputError(f"A race needs {FEWEST_RACERS} to {MOST_RACERS} racers, and it names one.")
    seconds = read_value("seconds", query.get("seconds", str(usual.seconds)))
    effort = read_value("effort", query.get("effort", str(usual.effort)))
    count_in(query, "generation", 0, MOST_GENERATIONS)
    return replace(
        state,
        racers=line_up(tuple(read_settings(query, Parameters(), prefix) for prefix in named) or RACERS),
        budget=next((budget for name, budget in _BUDGETS.items() if name in query), Measure.EFFORT),
        effort=number(effort, "Its effort", "effort", LEAST_EFFORT, MOST_SECONDS),
        seconds=number(seconds, "Its seconds", "seconds", 0.1, MOST_SECONDS),
        generations=count_in(query, "generations", 1, MOST_GENERATIONS) or usual.generations,
        pace=choice_in(query, "pace", Pace, usual.pace),
        map=MapView.of_link(query, entry.instance.periods),
        magnified=query.get("scale") != "cost",
    )


def _lanes_query(state: CompareState) -> dict[str, str]:
    return state.map.query() | ({} if state.magnified else {"scale": "cost"})


def _pinned_query(state: CompareState) -> dict[str, str]:
    looks = {"axis": "time" if state.by_time else None, "page": state.pins_page if state.pins_page > 1 else None}
    return _lanes_query(state) | as_query(looks)


def _read_pinned(query: Query, _entry: Entry, state: CompareState) -> CompareState:
    """The runs themselves are the visitor's own."""
    return replace(
        state,
        map=MapView.of_link(query),
        magnified=query.get("scale") != "cost",
        by_time=query.get("axis") == "time",
        pins_page=count_in(query, "page", 1, QUOTA_ITEMS) or 1,
    )


_READERS = dict(zip(VIEWS, (_read_sweep, _read_tune, _read_race, _read_pinned), strict=True))
_WRITERS = dict(zip(VIEWS, (_sweep_query, _tune_query, _race_query, _pinned_query), strict=True))


def _read(query: Query, entry: Entry, state: CompareState) -> CompareState:
    view = view_in(query, VIEWS)
    return _READERS[view](query, entry, replace(state, view=view))


def _write(state: CompareState) -> Query:
    return view_query(state.view, VIEWS) | _WRITERS[state.view](state)


def _arrive(query: Query) -> None:
    """A sweep or a race that the visitor has already is shown, and not made again."""
    state, generation = COMPARE.now, count_in(query, "generation", 0, MOST_GENERATIONS)
    if state.view == "Sweep" and is_on(query, "run"):
        item = shelf().latest(Kind.SWEEP, settings=sweep_digest(sweep := state.chosen_sweep()))
        COMPARE.change(sweep=item.id if item else BatchWork(KeptSweep(sweep)).keep().item_id)
    elif state.view == "Race" and (is_on(query, "run") or generation is not None):
        run = RaceRun.of(shelf().latest(Kind.RACE, current_entry().subject, race_digest(state.chosen_race())))
        ends_there = run and (run.complete if generation is None else run.generation == generation)
        if not (run and (run.going or run.cut_off or ends_there)):
            (run := state.new_race()).go_to(generation)
            run.keep()
        COMPARE.change(race=run.item_id)


COMPARE = PageState("compare", CompareState(), _read, _write, CompareState.settled, _arrive)
