"""Lesson 2: the student's plan beside the ranking's, the MA's and the proven optimum."""

import streamlit as st

from irp.charts import cost_split
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.networks import bakery
from irp.lessons.common.widgets import share_of_screen
from irp.lessons.common.wording import brief
from irp.lessons.planner.logic import best_solution
from irp.model import Parameters, Plan, evaluate
from irp.reports.words import gap
from irp.search import ranking_plan
from irp.ui.background.live_run import LiveRun
from irp.ui.background.work import work_for
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import follow
from irp.ui.live.progress import progress
from irp.ui.messages import show_error


def show_rivals(mine: Plan) -> None:
    st.markdown(
        "The **ranking** is a rule of thumb (lesson 4). The **memetic algorithm** breeds and improves "
        "plans (lessons 5 to 8). The **optimum** is proven (lesson 9)."
    )
    (run,) = work_for("learn_rival", "bakery", lambda: [LiveRun(bakery(), Parameters())])
    follow(run)
    plans = {
        "You": mine,
        "Ranking": ranking_plan(bakery()),
        "Memetic algorithm": run.result.plan if run.result else None,
        "Optimum": best_solution().plan,
    }
    for (name, plan), cell in zip(plans.items(), [*st.columns(2), *st.columns(2)], strict=True):
        with cell:
            _plan(name, plan) if plan else _wait(name, run)
    priced = [(name, evaluate(bakery(), plan)) for name, plan in plans.items() if plan]
    split = cost_split([(name, played.cost) for name, played in priced if played.feasible])
    live_chart(split, key="rival_costs", alt="The cost of each allowed plan", height=share_of_screen(0.4, 170))


def _plan(name: str, plan: Plan) -> None:
    played, best = evaluate(bakery(), plan), best_solution().cost.total
    above = gap(played.cost.total, best)
    standing = ":green-badge[optimal]" if above == gap(best, best) else f":gray-badge[{above} above the optimum]"
    faulty = ":red-badge[not allowed yet: go back to Plan it]"
    st.markdown(f"**{name}** · {f'{brief(played.cost.total)} {standing}' if played.feasible else faulty}")
    routes = lesson_map(bakery(), plan, aspect=3.5, letters=1)
    live_chart(routes, key=f"rival_{name.split()[0]}", alt=f"Routes: {name}", height=share_of_screen(0.25, 100))


def _wait(name: str, run: LiveRun) -> None:
    st.markdown(f"**{name}**")
    if run.alive:
        progress("Searching.", run, key="rival_progress")
    else:
        show_error(run.error or "The search was stopped before it found a plan.")
