"""The same search under both policies, side by side."""

from functools import partial

import streamlit as st

from irp import charts
from irp.charts.maps.routes import period_groups
from irp.model import Cost, Policy, Solution
from irp.model.units import money, negligible
from irp.reports.words import describe_settings
from irp.ui.background.live_run import LiveRun
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
from irp.ui.messages import plain, show_error
from irp.ui.solve.state import sidebar_refusal, solve_state
from irp.ui.visitors.session import session

MAP_HEIGHT = "clamp(240px, 100vh - 460px, 460px)"  # leaves the cost split in sight


def policies_button() -> None:
    about = "Solve this instance under order-up-to and under maximum-level, and compare the two plans."
    refusal = sidebar_refusal()
    st.button(
        "OU vs ML",
        key="policies",
        icon=":material/balance:",
        on_click=_start,
        help=refusal or about,
        disabled=bool(refusal),
    )


def _start() -> None:
    _close()
    if not solve_state().can_search():
        return
    instance, parameters = solve_state().active.instance, session().parameters
    solve_state().policies = [LiveRun(instance.replace(policy=p), parameters).start() for p in Policy]


def _close() -> None:
    for run in solve_state().policies:
        run.stop()
    solve_state().policies = []


@st.dialog("Order-up-to against maximum-level", width="large", on_dismiss=_close)
def policies_dialog() -> None:
    runs = solve_state().policies
    refreshing = any(run.alive for run in runs)
    st.caption(f"{plain(runs[0].instance.name)} · {plain(describe_settings(runs[0].parameters))}")

    def both() -> None:
        ended = not any(run.alive for run in runs)
        bests = [run.best for run in runs]
        if ended:
            st.markdown(verdict(*(best.cost if best else None for best in bests)))
        else:
            done = sum(run.progress for run in runs) / len(runs)
            st.progress(
                done,
                next(filter(None, (run.delay for run in runs)), "Searching under both policies. Close this to stop."),
            )
        for column, run, best in zip(st.columns(2), runs, bests, strict=True):
            with column:
                _side(run, best)
        costs = [(run.instance.policy.upper(), best.cost) for run, best in zip(runs, bests, strict=True) if best]
        live_chart(
            partial(charts.cost_split, costs, runs[0].instance.units),
            key="policy_costs",
            alt="Each policy's cost, split into transport and holding",
            height=190,
            version=costs,
        )
        if refreshing and ended:
            st.rerun()

    live_fragment(both, 2 * REFRESH_SECONDS if refreshing else None)()


def _side(run: LiveRun, best: Solution | None) -> None:
    instance = run.instance
    st.markdown(f"**{instance.policy.label}**" + (f" · {plain(instance.units.money(best.cost.total))}" if best else ""))
    if best:
        build = partial(charts.route_map, instance, best.plan, period_groups(instance)[0], aspect=1.5)
        alt = f"{instance.policy.label} routes"
        live_chart(build, key=f"policy_{instance.policy}", alt=alt, height=MAP_HEIGHT, version=(run, best))
    elif reason := run.error or (run.result and run.result.reason):
        show_error(reason)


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
