"""The Pinned runs tab: runs kept from the Solve page or a race, with the settings that differ picked out."""

from collections.abc import Sequence

import streamlit as st

from irp.algorithms.labels import differing, settings_in_use, short_labels
from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.keeping.content import Kind
from irp.keeping.searches import KeptRun, comparable
from irp.keeping.shelf import Item
from irp.model import PRESETS, Algorithm, Instance, Measure, Parameters, Units, why_infeasible
from irp.model.parameters import SETTINGS
from irp.reports.words import ending_words, kind_of_distances
from irp.ui.background.live_run import LiveRun
from irp.ui.background.work import stop_all
from irp.ui.compare.address import COMPARE
from irp.ui.compare.lanes import differences_table, lane_card, lane_weeks, magnify_toggle, paper_lines
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import Feed, follow
from irp.ui.live.progress import progress
from irp.ui.messages import plain
from irp.ui.plan_view import plans_of
from irp.ui.solve.state import open_run
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import go_to, shelf

ABREAST = 4
AT_ONCE = 12
EXAMPLE_GENERATIONS = 50
EXAMPLES = tuple(
    example.replace(generations=EXAMPLE_GENERATIONS)
    for example in (PRESETS["As printed"], Parameters(algorithm=Algorithm.GA), Parameters())
)


def pinned_items() -> list[Item]:
    return sorted((item for item in shelf().items(Kind.RUN, Kind.PROOF) if item.pinned), key=lambda i: i.pinned or 0)


def pinned_tab(instance: Instance) -> None:
    if not (items := pinned_items()):
        _invitation(instance)
        return
    pages = range(1, -(-len(items) // AT_ONCE) + 1)
    COMPARE.change(pins_page=(page := min(COMPARE.now.pins_page, len(pages))))
    with st.container():
        if len(pages) > 1:
            bound(
                st.segmented_control,
                f"Your {len(items)} pinned runs, {AT_ONCE} at a time",
                pages,
                format_func=lambda each: f"From {(each - 1) * AT_ONCE + 1}",
                required=True,
                **COMPARE.field("pins_page"),
            )
    items = items[(page - 1) * AT_ONCE : page * AT_ONCE]
    runs = list(filter(None, map(LiveRun.of, items)))
    follow(*runs)
    with st.container(horizontal=True, vertical_alignment="center"):
        if going := [run for run in runs if run.alive]:
            progress("Running.", *going, key="pinned_progress")
            stop = act(stop_all, going)
            st.button("Stop", icon=":material/stop:", help="Keep the runs as they stand.", on_click=stop)
    _comparison(items, runs)


def _labels(items: Sequence[Item], runs: Sequence[LiveRun]) -> list[str]:
    """A name of the visitor's own, or else what tells the runs apart."""
    labels: dict[str, str] = {}
    instances = _instance_labels([run.instance for run in runs])
    for instance in dict.fromkeys(instances):
        alike = [run for run, its in zip(runs, instances, strict=True) if its == instance]
        told = short_labels([comparable(run.parameters) for run in alike])
        labels |= {run.item_id: label + instance for run, label in zip(alike, told, strict=True)}
    for item, run in zip(items, runs, strict=True):
        if item.name != KeptRun.name_for(run.instance, run.parameters):
            labels[item.id] = item.name if item.name not in labels.values() else f"{item.name} ({labels[item.id]})"
    return [labels[item.id] for item in items]


def _instance_labels(instances: Sequence[Instance]) -> list[str]:
    """What tells each from the others, to follow a run's label: its name, its rules, or else that it was edited."""
    rules = [_rules(instance) for instance in instances]
    labels = []
    for instance, its in zip(instances, rules, strict=True):
        namesakes = [other for other in rules if other["Instance"] == instance.name]
        words = [f"{name.lower()} {its[name]}" for name in differing(namesakes)]
        versions = [*dict.fromkeys(each.fingerprint for each, r in zip(instances, rules, strict=True) if r == its)]
        words += [f"version {versions.index(instance.fingerprint) + 1}"] * (len(versions) > 1)
        labels.append(f" on {instance.name}" * (len(namesakes) < len(rules)) + "".join(f", {w}" for w in words))
    return labels


def _comparison(items: Sequence[Item], runs: Sequence[LiveRun]) -> None:
    labels = _labels(items, runs)
    feed = Feed(lambda: [Lane(label, run.parameters, run.snapshots) for label, run in zip(labels, runs, strict=True)])
    one_problem = len({run.instance.fingerprint for run in runs}) == 1
    if len(runs) > 1:
        st.markdown("**What differs**")
        differences_table(labels, [_described(run.instance, run.parameters) for run in runs], "pinned_settings")
    else:
        st.caption("One run is pinned. Pin another, on the Solve page or after a race, to see what differs.")
    if not one_problem:
        st.warning("These runs solve different problems, so a lower cost does not mean a better search.")
    plans = [plans_of(f"pinned {place}", run.instance) for place, run in enumerate(runs)]
    st.markdown("**Their plans**")
    with st.container(horizontal=True, gap="xsmall", key="lanes"):
        for place, item in enumerate(items):
            with st.container(gap=None):
                lane_card(feed, place, plans, key="pinned", abreast=max(2, min(len(runs), ABREAST)))
                _run_buttons(item.id)
    _convergence(feed.first, runs[0].instance if one_problem else None)
    lane_weeks(feed, plans, key="pinned")
    paper_lines(feed.first)


def _run_buttons(item_id: str) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.button(
            "To Solve",
            key=f"resend--{item_id}",
            type="tertiary",
            icon=":material/route:",
            help="Open this run on the Solve page, with its instance and its settings.",
            on_click=act(open_run, item_id),
        )
        st.button(
            "Unpin",
            key=f"unpin--{item_id}",
            type="tertiary",
            icon=":material/keep_off:",
            help="Take this run out of the comparison. It stays under My work.",
            on_click=act(shelf().pin, item_id, False),
        )


def _convergence(lanes: Sequence[Lane], instance: Instance | None) -> None:
    usual = Measure.EFFORT if all(lane.parameters.effort for lane in lanes) else Measure.GENERATIONS
    by_time = any(lane.parameters.algorithm.proves for lane in lanes)  # which has no generations
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Their convergence**")
        about = f"Compare by seconds of search, not by {usual}."
        by_time = by_time or bound(st.toggle, "Against time", help=about, **COMPARE.field("by_time"))
        magnified = instance is not None and magnify_toggle()
    levels, units = (KnownCosts.published(instance).levels, instance.units) if instance else ((), Units())
    against = Measure.TIME if by_time else usual
    figure = shared_convergence(lanes, against=against, levels=levels, magnified=magnified, units=units)
    live_chart(figure, key="pinned_convergence", alt="Each pinned run's best cost so far", height=280)


def _described(instance: Instance, parameters: Parameters) -> dict[str, str]:
    settings = settings_in_use(parameters)
    if not parameters.time_limit:  # then threads change only the speed
        settings.pop("threads", None)
    return _rules(instance) | {SETTINGS[name].title: value for name, value in settings.items()}


def _rules(instance: Instance) -> dict[str, str]:
    return {
        "Instance": instance.name,
        "Policy": instance.policy.upper(),
        "Vehicles": instance.fleet_words if instance.fleet else str(instance.vehicles),
        "Starting stock": "charged" if instance.initial_holding else "free",
        "Distances": kind_of_distances(instance) + ("rounded" if instance.round_distances else "exact"),
        "Closing stock": ending_words(instance),
    }


def _invitation(instance: Instance) -> None:
    st.subheader("Nothing is pinned yet", anchor=False)
    st.markdown(
        "Pin a run on the Solve page, or after a race, and it appears here beside the others: their maps, their "
        "convergence, and the settings that differ. Or begin with these three: the algorithm as the paper prints it, "
        "the GA and the MA."
    )
    settings = [_described(instance, racer.resolved(instance)) for racer in EXAMPLES]
    differences_table(["As printed", "GA", "MA"], settings, "example_settings")
    with st.container(horizontal=True):
        st.button(
            "Run and pin these three",
            type="primary",
            icon=":material/keep:",
            help=f"{EXAMPLE_GENERATIONS} generations each, on {plain(instance.name)}.",
            disabled=bool(why_infeasible(instance)),
            on_click=act(_pin_examples),
        )
        about = "Make a run there, and pin it."
        st.button("Go to Solve", icon=":material/route:", help=about, on_click=act(go_to, "solve"))


def _pin_examples() -> None:
    for example in () if pinned_items() else EXAMPLES:
        shelf().pin(LiveRun(current_instance(), example).keep().item_id)
