"""The same search under both policies, side by side."""

from functools import partial

import streamlit as st
from markupsafe import Markup

from irp import charts
from irp.algorithms.labels import describe_settings
from irp.charts.maps.routes import period_groups
from irp.model import Cost, Plan, Policy, Solution
from irp.model.units import money, negligible
from irp.reports.words import price_words
from irp.ui.background.live_run import LiveRun
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed, follow
from irp.ui.live.progress import progress
from irp.ui.live.text import fed_text
from irp.ui.messages import plain, show_error
from irp.ui.solve.state import SOLVE, check_sidebar, sidebar_refusal
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import act
from irp.ui.state.tab import shelf

MAP_HEIGHT = "clamp(240px, 100vh - 460px, 460px)"  # leaves the cost split in sight


def policies_button() -> None:
    about = "Solve this instance under order-up-to and under maximum-level, and compare the two plans."
    refusal = sidebar_refusal()
    st.button(
        "OU vs ML",
        key="policies",
        icon=":material/balance:",
        on_click=act(_start),
        help=refusal or about,
        disabled=bool(refusal),
    )


def _runs() -> list[LiveRun]:
    return [run for item_id in SOLVE.now.policies if (run := LiveRun.of(shelf().get(item_id)))]


def _start() -> None:
    check_sidebar()
    for policy in Policy if not _runs() else ():
        run = LiveRun(current_instance().replace(policy=policy), SOLVE.now.parameters).keep()
        SOLVE.change(policies=(*(each.item_id for each in _runs()), run.item_id))


def _close() -> None:
    for run in _runs():
        run.stop()
    SOLVE.change(policies=())


def policies_dialog() -> None:
    if len(runs := _runs()) == len(Policy):
        st.dialog("Order-up-to against maximum-level", width="large", on_dismiss=act(_close))(_both)(runs)
    elif SOLVE.now.policies:
        SOLVE.change(policies=())


def _both(runs: list[LiveRun]) -> None:
    follow(*runs)
    ended, feed = not any(run.alive for run in runs), Feed(lambda: [run.best for run in runs])
    st.caption(f"{plain(runs[0].instance.name)} · {plain(describe_settings(runs[0].parameters))}")
    if ended:
        st.markdown(verdict(*(best.cost if best else None for best in feed.first)))
    else:
        progress("Searching under both policies. Close this to stop.", *runs, key="policy_progress")
    for place, column in enumerate(st.columns(2)):
        with column:
            _side(feed, place, runs[place])

    def split(bests: list[Solution | None]) -> Content:
        plans = [(run.instance.policy.upper(), best.plan) for run, best in zip(runs, bests, strict=True) if best]
        return Content(partial(charts.plan_costs, runs[0].instance, plans), plans)

    fed_chart(feed, split, key="policy_costs", alt="Each policy's cost, split into transport and holding", height=190)


def _side(feed: Feed[list[Solution | None]], place: int, run: LiveRun) -> None:
    instance = run.instance

    def heading(bests: list[Solution | None]) -> Markup:
        price = f" · {price_words(instance, best.cost)}" if (best := bests[place]) else ""
        return Markup("<b>{}</b>{}").format(instance.policy.label, price)

    def routes(bests: list[Solution | None]) -> Content:
        plan = best.plan if (best := bests[place]) else Plan(((),) * instance.periods)
        return Content(partial(charts.route_map, instance, plan, period_groups(instance)[0], aspect=1.5), (run, plan))

    fed_text(feed, heading, key=f"policy_heading_{place}")
    if not run.alive and (reason := run.error or (run.result and run.result.reason)):
        show_error(reason)
    else:
        fed_chart(
            feed, routes, key=f"policy_{instance.policy}", alt=f"{instance.policy.label} routes", height=MAP_HEIGHT
        )


def verdict(ou: Cost | None, ml: Cost | None) -> str:
    if not ou or not ml:
        found = "Only order-up-to" if ou else "Only maximum-level" if ml else "Neither policy"
        return f"{found} gave a feasible plan."
    saving = ou.total - ml.total
    if abs(saving) < negligible(ou.total):
        return "**Both cost the same:** the search found no use for the freedom to deliver less."
    if saving < 0:
        return (
            f"This search did {money(-saving, ou.total)} worse under maximum-level. Every order-up-to plan is "
            "allowed there too, so that is the search's doing and not the policy's: try a longer run."
        )
    transport = ou.transport - ml.transport
    parts = [
        f"{money(abs(part), ou.total)} {'less' if part >= 0 else 'more'} on {name}"
        for name, part in (("transport", transport), ("holding", saving - transport))
    ]
    return (
        f"**Maximum-level saves {money(saving, ou.total)} ({saving / ou.total:.1%}):** it spends {' and '.join(parts)}."
    )
