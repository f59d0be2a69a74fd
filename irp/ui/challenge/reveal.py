"""The reveal: the winner beside the solver or the tuner, and where the whole class's entries lay."""

from functools import partial

import streamlit as st
from markupsafe import Markup

from irp.charts.experiments.challenge import dial_chart, trade_off_chart
from irp.charts.maps.plan_map import busy_period
from irp.classroom.challenge import Entry
from irp.classroom.host import Reveal, View
from irp.classroom.judge import SOLVER, TRIALS
from irp.classroom.terms import DIALS, Contest, settings_words
from irp.model import Instance, evaluate
from irp.model.settings import written
from irp.model.units import money, rounded
from irp.model.wording import counted
from irp.reports.words import gap
from irp.ui.background.judging import JUDGING
from irp.ui.challenge.state import CHALLENGE, Seat
from irp.ui.challenge.words import outcome, scoring
from irp.ui.live.chart import fed_plan_map, live_chart
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text, progress_bar
from irp.ui.plan_view import MapView, Priced
from irp.ui.state.controls import bound
from irp.ui.state.tab import current_tab

HEIGHT = "var(--reveal-height)"
MAP_VIEW = "reveal's maps"
FAIRNESS = {
    Contest.PLAN: f"The solver is the memetic algorithm, with an effort of {written(SOLVER.effort)}.",
    Contest.TUNE: "Each dot is an entry, and a student's best is in colour. "
    f"The tuner tries {TRIALS} settings on seeds of its own, and its best is scored like any entry. "
    "Students saw their scores on the hidden seeds, so the best of many entries is partly lucky.",
}

_LANE = Markup('<div class="lane {}"><b><bdi>{}</bdi>{}</b><span class="note">{}</span></div>')


def show_reveal(seat: Seat, feed: Feed[View]) -> None:
    view = feed.first
    assert view.reveal
    reveal, contest = view.reveal, view.terms.contest
    winners = {entry.student: entry for entry in reveal.winners}
    chosen = winners.get(CHALLENGE.now.shown or 0) or next(iter(reveal.winners), None)
    with st.container(key="reveal", gap="small"):
        with st.container(horizontal=True, vertical_alignment="center"):
            fed_text(feed, partial(_verdict, seat), key="verdict")
            if chosen and len(winners) > 1:
                names = {student: entry.name for student, entry in winners.items()}
                looks = {"format_func": names.get, "label_visibility": "collapsed", "width": 220}
                field = CHALLENGE.field("shown") | {"value": chosen.student}
                bound(st.selectbox, "Whose entry to show", list(names), **looks, **field)
        with st.container(horizontal=True, key="reveal_lanes"):
            for key, entry in (("chosen", chosen), ("rival", reveal.rival)):
                if entry:
                    with st.container(gap="xsmall"):
                        _lane(feed, key, entry, view.instance, busy=(chosen or entry))
            if contest is Contest.PLAN and reveal.winners:
                with st.container(gap="xsmall"):
                    words = _LANE.format("all", "The whole class", "", counted(len(reveal.entries), "hand-in"))
                    fed_text(feed, lambda _: words, key="reveal_all")
                    chart = trade_off_chart(reveal, chosen, view.instance.units)
                    live_chart(chart, key="class_plans", alt="Every plan's driving and holding", height=HEIGHT)
        if contest is Contest.TUNE and reveal.winners:
            _dials(reveal, chosen, view.instance)
        st.caption(FAIRNESS[contest])


def _verdict(seat: Seat, view: View) -> Markup:
    assert view.reveal
    winner, rival = next(iter(view.reveal.winners), None), view.reveal.rival
    tied = sum(row.place == 1 for row in view.rows) - 1
    words = "Nobody has a score."
    if winner and winner.score is not None:
        who = f"{winner.name} and {counted(tied, 'other')} win" if tied else f"{winner.name} wins"
        words = f"{who}, with {outcome(winner, view.instance)}{_against(winner.score, rival)}."
    line = Markup('<p class="verdict">{}</p>').format(words)
    if rival and not view.unscored:
        return line
    judging = JUDGING.get(seat.host)
    waiting = scoring(seat.host, view) or (judging and judging.delay) or f"{view.terms.contest.rival} is at work."
    return line + progress_bar(judging.judge.progress if judging else 0, waiting)


def _against(score: float, rival: Entry | None) -> str:
    if not rival or rival.score is None:
        return ""
    if rounded(score) == rounded(rival.score):
        return f": level with {rival.name.lower()}"
    return f": {gap(score, rival.score).lstrip('-')} {'below' if score < rival.score else 'above'} {rival.name.lower()}"


def _lane(feed: Feed[View], key: str, entry: Entry, instance: Instance, busy: Entry) -> None:
    about = settings_words(entry.settings)
    if best := None if entry.settings else entry.best:
        total, driving = best.cost.total, best.cost.transport
        about = f"{money(driving, total)} for driving, {money(total - driving, total)} for holding"
    words = _LANE.format(key, entry.name, f": {outcome(entry, instance)}", about)
    fed_text(feed, lambda _: words, key=f"reveal_{key}")
    if best and busy.best:
        tab, period = current_tab(), busy_period(busy.best.plan)
        priced = tab.memo((Priced, key), entry, lambda: Priced(instance, best.plan, evaluate(instance, best.plan)))
        content = tab.states.get(MAP_VIEW, MapView()).content(priced, period)
        alt = f"The routes of {entry.name}"
        fed_plan_map(feed, lambda _: content, key=f"reveal_map_{key}", alt=alt, height=HEIGHT, on_view=_turn_maps)


def _turn_maps(**changes: object) -> None:
    states = current_tab().states
    states[MAP_VIEW] = MapView(**vars(states.get(MAP_VIEW, MapView())) | changes)


def _dials(reveal: Reveal, chosen: Entry | None, instance: Instance) -> None:
    for dial, column in zip(DIALS, st.columns(len(DIALS)), strict=True):
        with column:
            chart, alt = dial_chart(reveal, chosen, dial, instance.units), f"Every entry's {dial.title} and score"
            live_chart(chart, key=f"class_{dial.name}", alt=alt, height=HEIGHT)
