"""A study's live charts. A click on a trial opens its settings on the Solve page."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st
from markupsafe import Markup

from irp.charts import Figure
from irp.charts.experiments import tuning as charts
from irp.experiments.tuning.effects import Effects, effects_of
from irp.experiments.tuning.outcome import baseline_value
from irp.experiments.tuning.study import Study
from irp.keeping.tuning import KeptTuning
from irp.model.parameters import SETTINGS
from irp.model.settings import written
from irp.ui.compare.address import COMPARE
from irp.ui.live.chart import Click, fed_chart
from irp.ui.live.feed import Content, Feed
from irp.ui.live.text import Number, fed_text, numbers, quiet
from irp.ui.solve.state import send_to_solve
from irp.ui.state.choice import Entry, choose, generated_entry
from irp.ui.state.controls import bound
from irp.ui.state.tab import current_tab

HEIGHT = 300
LOWER_HEIGHT, LEAST_HEIGHT = 380, 160  # of all the effects, and of one
ROW_HEIGHT, GAP = 44, 16

_TRIALS = (
    "Each dot is one setting, and higher is cheaper. One that falls behind the leader is dropped early, to save time. "
    "A triangle lies below the scale. The best of many is partly lucky, so only the test counts."
)
_IMPORTANCE = "How much of the differences between settings each one explains. The whiskers show how unsure that is."
_TEST = "The winner and the baseline run with the same effort and seeds, on instances that had no part in the tuning."
_EFFECTS = (
    "The line is a curve fitted to the trials, with the others as the trials had them. The band shows how unsure it is."
)
_LANDSCAPE = "Greener is cheaper, by a surface fitted to the trials. Far from any dot it is a guess."


class Seen(NamedTuple):
    study: Study
    effects: Effects
    runs: object  # changes with every run
    trials: object  # changes when a trial ends


Part = Callable[[Seen], Content]


def study_charts(content: Callable[[], KeptTuning], name: str) -> None:
    """`content` gives the study as it stands, and `name` tells it from others."""
    tab = current_tab()

    def observe() -> Seen:
        study = content().study
        trials = name, study.ended_trials, study.size, len(study.baseline.costs)
        return Seen(study, tab.memo(Effects, trials, lambda: effects_of(study)), (trials, study.runs), trials)

    def clicked(click: Click) -> None:
        if isinstance(click.item, int):
            open_on_solve(content(), click.item)

    def chart(key: str, alt: str, part: Part, height: int = HEIGHT, minor: bool = True) -> None:
        fed_chart(feed, part, key=f"tune_{key}", alt=alt, height=height, on_click=clicked, minor=minor)

    feed = Feed(observe)
    dials = feed.first.study.dials
    fed_text(feed, _leader, key="tune_leader", version=lambda now: now.trials)
    trials, importance, test = st.columns([2, 1.1, 1], gap="medium")
    with trials:
        _title("The trials close in", _TRIALS)
        chart("trials_chart", "Each trial's saving", _each_run(charts.history), minor=False)
        st.caption(
            "The baseline is the settings that you start from. Click a dot to open its settings on Solve, which then "
            "switches to one of the study's instances."
        )
    with importance:
        _title("What matters most", _IMPORTANCE)
        chart("importance", "Each setting's importance", _each_trial(lambda _, effects: charts.importance(effects)))
        fed_text(feed, lambda now: quiet(now.effects.in_words), key="tune_foremost", version=lambda now: now.trials)
    with test:
        _title("The test", _TEST)
        chart("test", "The winner's saving in the test", _each_run(charts.confirmation_bars))

    effects, landscape = st.columns(2, gap="medium") if len(dials) > 1 else (st.container(), None)
    with effects:
        _title("What each setting does", _EFFECTS, height=ROW_HEIGHT)
        rows = math.ceil(len(dials) / 2)
        height = max(LOWER_HEIGHT // rows, LEAST_HEIGHT)
        cells = [cell for _ in range(rows) for cell in st.columns(min(len(dials), 2), gap="xsmall", wrap=False)]
        for index, dial in enumerate(dials):
            with cells[index]:
                chart(f"effect_{index}", f"The effect of {dial.title}", _each_trial(charts.effect, index), height)
    if landscape:
        with landscape:
            part = _each_trial(charts.landscape, *_chosen_pair(feed.first))
            chart("landscape", "The saving over two settings", part, rows * (height + GAP) - GAP)


def open_on_solve(kept: KeptTuning, number: int) -> None:
    """As in the trial's first run, so that Solve finds the same plan. Trials count from 1."""
    study = kept.study
    if 1 <= number <= len(study.trials):
        case = study.family.cases[0]
        if kept.recipe:  # a link to Solve can then name the instance
            choose(generated_entry(kept.recipe) or Entry("", case.instance, recipe=kept.recipe))
        send_to_solve(case.instance, study.parameters(study.trials[number - 1], case))
        current_tab().say(f"These are the settings of trial {number}, and the instance is now {case.instance.name}.")


def _each_run(build: Callable[[Study], Figure]) -> Part:
    return lambda now: Content(partial(build, now.study), now.runs)


def _each_trial(build: Callable[..., Figure], *dials: int) -> Part:
    return lambda now: Content(partial(build, now.study, now.effects, *dials), (now.trials, dials))


def _leader(now: Seen) -> Markup:
    study, best = now.study, now.study.best
    trial = "–" if study.leader is None else f"Trial {study.leader + 1}"
    cards = [Number("Winner" if study.is_tuned else "Best so far", trial, "", "The cheapest that had all its runs.")]
    for dial in study.dials:
        value, note = written(best.settings[dial.name]) if best else "–", f"baseline: {baseline_value(study, dial)}"
        cards.append(Number(dial.title, value, note, SETTINGS[dial.name].about))
    return numbers(cards)


def _title(words: str, about: str, height: int | None = None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", height=height or "content", border=False):
        st.markdown(f"**{words}**", help=about, width="content")


def _chosen_pair(seen: Seen) -> tuple[int, int]:
    """Until the visitor picks others: the last two while the study runs, and then the two that matter most."""
    names, shares = [dial.name for dial in seen.study.dials], seen.effects.shares
    usual = sorted(names, key=shares.__getitem__)[-2:] if seen.study.is_finished else names[-2:]
    wanted = [name for name in COMPARE.now.landscape if name in names]
    pair = wanted if len(set(wanted)) == 2 else sorted(usual, key=names.index)

    def pick(side: int, name: str) -> None:
        other = pair[side] if name == pair[1 - side] else pair[1 - side]
        COMPARE.change(landscape=(other, name) if side else (name, other))

    with st.container(horizontal=True, vertical_alignment="center", height=ROW_HEIGHT, border=False, wrap=False):
        st.markdown("**Two at once**", help=_LANDSCAPE, width="content")
        for side, label in enumerate(("Across", "Up") if len(names) > 2 else ()):
            bound(
                st.selectbox,
                label,
                names,
                format_func=lambda name: SETTINGS[name].title,
                label_visibility="collapsed",
                key=f"tune_side_{side}",
                value=pair[side],
                save=partial(pick, side),
            )
    return names.index(pair[0]), names.index(pair[1])
