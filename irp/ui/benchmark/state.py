"""The Benchmark page's state, and the same as an address."""

import re
from dataclasses import dataclass, field, replace

from irp.catalogue import sample
from irp.keeping.content import Kind
from irp.model import Algorithm, Parameters, Policy
from irp.model.errors import number
from irp.model.instance import MAX_VEHICLES
from irp.ui.state.choice import Entry
from irp.ui.state.link import Query, as_query, choice_in, count_in, read_settings, read_value, view_in, view_query
from irp.ui.state.page import PageState
from irp.ui.state.tab import shelf

VIEWS = ("Small files", "Large files", "Four methods", "Fleets", "Exact method", "What each part adds", "Get the files")
SAMPLES, ZIP, FOLDER = SOURCES = "The samples", "A zip of mine", "The public files"
PICKED = "Those that I pick"  # a set of the samples
MAX_SECONDS = 3600.0
MAX_SEEDS = 30


@dataclass(frozen=True)
class BenchmarkState:
    view: str = VIEWS[0]
    charted: Algorithm = Algorithm.MA  # beside the paper's
    contest: str = ""  # of the four methods; empty: the first
    source: str = SAMPLES
    set: str = ""  # empty: the source's usual one
    samples: tuple[str, ...] = ()  # the keys of those that are picked
    policy: str = ""  # empty: as each file says
    fleet: int | None = None
    algorithms: tuple[Algorithm, ...] = (Algorithm.GA, Algorithm.MA)
    seconds: float | None = 0.5
    effort: float | None = None
    seeds: int = 1
    search: Parameters = field(default_factory=Parameters)
    benchmark: str | None = None  # the item on show


def checked_seconds(seconds: object) -> float:
    return number(seconds, "The time limit", "seconds", 0.1, MAX_SECONDS)


def checked_effort(effort: object) -> float:
    return number(effort, "The effort", "effort", 0.01, MAX_SECONDS)


def _write(state: BenchmarkState) -> Query:
    texts = {name: getattr(state, name) for name in ("contest", "source", "set")}
    texts |= as_query(
        {name: getattr(state, name) for name in ("charted", "policy", "fleet", "seconds", "effort", "seeds")}
    )
    texts |= {name: ",".join(getattr(state, name)) for name in ("algorithms", "samples")}
    usual = BenchmarkState()
    names = [name for name in vars(state) if name not in ("view", "search", "benchmark")]
    changed = {f"bench_{name}": texts.get(name) or "none" for name in names if vars(state)[name] != vars(usual)[name]}
    if state.effort:  # a link with an effort has no time limit unless it names one
        changed["bench_seconds"] = texts.get("seconds") or "none"
    return view_query(state.view, VIEWS) | changed | as_query(state.search.changed, "search.")


def _read(query: Query, _entry: Entry, state: BenchmarkState) -> BenchmarkState:
    usual, effort = BenchmarkState(), query.get("bench_effort", "")
    seconds = query.get("bench_seconds", str(usual.seconds) if effort in ("", "none") else "")
    named = query.get("bench_algorithms", ",".join(usual.algorithms)).split(",")
    algorithms = {
        choice_in({"algorithm": name}, "algorithm", Algorithm, Algorithm.MA)
        for name in named
        if name not in ("", "none")
    }
    chosen_set = next((text for name, text in query.items() if name.startswith("bench_set")), "")
    picked = [sample(key).key for key in query.get("bench_samples", "").split(",") if key]
    return replace(
        state,
        view=view_in(query, VIEWS),
        charted=choice_in(query, "bench_charted", (Algorithm.MA, Algorithm.GA), usual.charted),
        contest=query.get("bench_contest", ""),
        source=choice_in(query, "bench_source", SOURCES, SAMPLES),
        set=re.sub(r" \(\d+\)$", "", chosen_set) or PICKED * bool(picked),  # the control shows how many it has
        samples=tuple(dict.fromkeys(picked)),
        policy=choice_in(query, "bench_policy", ("", *Policy), ""),
        fleet=count_in(query, "bench_fleet", 1, MAX_VEHICLES),
        algorithms=tuple(algorithm for algorithm in Algorithm if algorithm in algorithms),
        seconds=None if seconds in ("", "none") else checked_seconds(read_value("seconds", seconds)),
        effort=None if effort in ("", "none") else checked_effort(read_value("effort", effort)),
        seeds=count_in(query, "bench_seeds", 1, MAX_SEEDS) or 1,
        search=read_settings(query, Parameters(), "search."),
    )


def _settle(state: BenchmarkState) -> BenchmarkState:
    item = shelf().get(state.benchmark) or shelf().latest(Kind.BENCHMARK)
    return replace(state, benchmark=item.id if item and not shelf().is_cleared(item, Kind.BENCHMARK) else None)


BENCH = PageState("bench", BenchmarkState(), _read, _write, _settle, has_instance=False)
