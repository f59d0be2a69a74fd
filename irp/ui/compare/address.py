"""The Compare page as an address, and back."""

from dataclasses import replace

from irp.experiments.race import FEWEST_RACERS, MOST_RACERS
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import DEFAULT_TARGET, check_target
from irp.model import InputError, Parameters
from irp.model.errors import number
from irp.ui.background.paced import Pace
from irp.ui.compare.race_controls import MOST_GENERATIONS, MOST_SECONDS
from irp.ui.compare.state import RACERS, CompareState, state
from irp.ui.compare.sweep_controls import MOST_SEEDS, chosen_sweep, more_instances
from irp.ui.compare.sweep_history import start_sweep, sweep_on_show
from irp.ui.plan_view import MapView
from irp.ui.presenter import presenter_query
from irp.ui.presets import ALL_THREADS
from irp.ui.visitors.address import choice_in, choose_entry, count_in, is_on, linked_entry, word
from irp.ui.visitors.link import Query, as_query, read_settings, read_value, settings_query
from irp.ui.visitors.session import session

_AXES = ("vary", "also_vary")


def sweep_query() -> dict[str, str]:
    design, shown = state().design, sweep_on_show()
    designs = [question.design for question in QUESTIONS]
    if design in designs:
        query = {"question": str(designs.index(design) + 1)}
    else:
        query = {key: f"{name}:{','.join(values)}" for key, (name, values) in zip(_AXES, design.vary, strict=False)}
        query |= {"runs": str(design.runs)} | settings_query(design.base)
    try:
        answered = shown is not None and shown.context == chosen_sweep()
    except InputError:
        answered = False
    samples = ",".join(key for key in more_instances() if session().entries[key].sample)
    target = None if state().target == DEFAULT_TARGET else state().target
    return query | as_query({"more": samples or None, "target": target, "run": 1 if answered else None})


def follow_sweep(query: Query) -> None:
    entry, design = linked_entry(query), _design(query)
    target = check_target(read_value("target", query.get("target", str(DEFAULT_TARGET))))
    choose_entry(entry)
    state().design, state().target, state().more_instances = design, target, query.get("more", "").split(",")
    shown = sweep_on_show()
    if is_on(query, "run") and not (shown and shown.context == chosen_sweep()):
        start_sweep(chosen_sweep())


def _design(query: Query) -> Design:
    if question := count_in(query, "question", 1, len(QUESTIONS)):
        return QUESTIONS[question - 1].design
    if "vary" not in query:
        return state().design
    axes = {axis.name: axis for key in _AXES if key in query for axis in [parse_axis(query[key].replace(":", "=", 1))]}
    if "threads" in axes and max(axes["threads"].values) > ALL_THREADS:
        raise InputError(f"It varies the threads beyond the {ALL_THREADS} that this server has.")
    vary = tuple((name, tuple(axis.labels)) for name, axis in axes.items())
    return Design(vary=vary, runs=count_in(query, "runs", 1, MOST_SEEDS) or 10, base=read_settings(query, Parameters()))


def race_query() -> dict[str, str]:
    now = state()
    query: dict[str, str] = {}
    if tuple(now.racers) != RACERS:
        for place, racer in enumerate(now.racers, 1):
            query |= settings_query(racer, f"racer{place}.")
    budget = {"seconds": now.seconds} if now.equal_time else {"generations": now.generations}
    pace = None if now.pace is Pace.WATCH else word(now.pace)
    return query | as_query(budget | {"pace": pace}) | lanes_query() | _how_far() | presenter_query()


def _how_far() -> dict[str, str]:
    run = state().race_on_show()
    if not run or run.race != state().chosen_race():
        return {}
    made = min(history.snapshots[-1].generation if history.snapshots else 0 for history in run.histories)
    goes_to_the_end = not run.paused if run.alive else run.complete
    return {"run": "1"} if goes_to_the_end else {"generation": str(made)}


def follow_race(query: Query) -> None:
    entry, usual = linked_entry(query), CompareState()
    prefixes = [f"racer{place}." for place in range(1, MOST_RACERS + 1)]
    named = [prefix for prefix in prefixes if any(name.startswith(prefix) for name in query)]
    if 0 < len(named) < FEWEST_RACERS:
        raise InputError(f"A race needs {FEWEST_RACERS} to {MOST_RACERS} racers, and it names one.")
    seconds = read_value("seconds", query.get("seconds", str(usual.seconds)))
    wanted = replace(
        state(),
        racers=[read_settings(query, Parameters(), prefix) for prefix in named] or usual.racers,
        equal_time="seconds" in query,
        seconds=number(seconds, "Its seconds", "seconds", 0.1, MOST_SECONDS),
        generations=count_in(query, "generations", 1, MOST_GENERATIONS) or usual.generations,
        pace=choice_in(query, "pace", {pace: pace for pace in Pace}, usual.pace),
    )
    generation = count_in(query, "generation", 0, MOST_GENERATIONS)
    wanted.map, wanted.magnified = MapView.of_link(query, entry.instance.periods), query.get("scale") != "cost"
    choose_entry(entry)
    vars(state()).update(vars(wanted))
    if generation is not None or is_on(query, "run"):
        if earlier := state().race:
            earlier.stop()
        state().live_race().go_to(generation)


def lanes_query() -> dict[str, str]:
    return state().map.query() | ({} if state().magnified else {"scale": "cost"})


def pinned_query() -> dict[str, str]:
    return lanes_query() | ({"axis": "time"} if state().by_time else {})


def follow_pinned(query: Query) -> None:
    """The runs themselves are the visitor's own."""
    entry, view = linked_entry(query), MapView.of_link(query)
    choose_entry(entry)
    state().map, state().magnified = view, query.get("scale") != "cost"
    state().by_time = query.get("axis") == "time"
