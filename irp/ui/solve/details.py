"""The tabs under the charts. Only the open one is drawn."""

from functools import partial

import streamlit as st

from irp import charts
from irp.algorithms import method_of
from irp.reports.week import has_working_days
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed
from irp.ui.live.text import fed_text
from irp.ui.solve.display import Display
from irp.ui.solve.selection import select_point
from irp.ui.solve.state import TABS, change_view
from irp.ui.state.controls import bound

GRID_CUSTOMERS = 100


def tabs(feed: Feed[Display]) -> None:
    view = feed.first.scene.view
    breeds = method_of(feed.first.parameters).has_population
    absent, instead = ("Penalties", "Diversity") if breeds else ("Diversity", "Penalties")
    names = [name for name in TABS if name != absent]
    usual = "Vehicles" if has_working_days(feed.first.scene.instance) else TABS[0]
    tab = instead if view.tab == absent else view.tab or usual

    def save(name: str) -> None:
        change_view(tab="" if name == usual else name)

    drawn = bound(st.tabs, names, key="details", value=tab, save=save)
    with drawn[names.index(tab)]:
        _DRAWN[tab](feed)


def _costs(feed: Feed[Display]) -> None:
    def split(display: Display) -> Content:
        plans = {display.ranking: "First plan"} | (
            {} if display.shown is display.ranking else {display.shown: "Best plan"}
        )
        named = [(name, each.plan) for each, name in plans.items() if each.evaluation.feasible]
        return Content(partial(charts.plan_costs, display.scene.instance, named), [*plans])

    st.caption("Driving less means holding more, or holding it somewhere else: the search looks for the best balance.")
    fed_chart(feed, split, key="costs", alt="The cost, split into transport and holding", height=220)


def _deliveries(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    instance, size = scene.instance, scene.instance.size
    first = ((scene.view.customer or 1) - 1) // GRID_CUSTOMERS * GRID_CUSTOMERS + 1
    customers = range(first, min(first + GRID_CUSTOMERS, size + 1))

    def grid(display: Display) -> Content:
        build = partial(charts.delivery_grid, instance, display.shown.evaluation, customers)
        return Content(build, (display.shown, customers))

    part = f" These are customers {first} to {customers[-1]}: select another to see its hundred."
    words = "Who gets how much in which period. A larger dot is a larger delivery; click it to see why."
    st.caption(words + part * (size > len(customers)))
    height, alt = min(700, max(360, 120 + 10 * instance.periods)), "What each customer gets in each period"
    fed_chart(feed, grid, key="deliveries", alt=alt, height=height, on_click=partial(select_point, scene))


def vehicles(feed: Feed[Display]) -> None:
    fed_text(feed, lambda display: display.shown.week(), key="week", version=lambda display: display.shown)


def _diversity(feed: Feed[Display]) -> None:
    def curves(display: Display) -> Content:
        build = partial(charts.diversity, display.history, display.parameters)
        return Content(build, (display.parameters, display.history[-1:]))

    st.caption(
        "Diversity is the share of legs in which two plans of the population differ. Near 0 they are all alike, and "
        "crossover has nothing left to combine. Feasible is the share of plans that break no rule."
    )
    fed_chart(feed, curves, key="diversity", alt="The population's diversity in each generation")


def _penalties(feed: Feed[Display]) -> None:
    def curves(display: Display) -> Content:
        build = partial(charts.penalties, display.history, display.parameters)
        return Content(build, (display.parameters, display.history[-1:]))

    st.caption(
        "What the search pays for each unit by which it breaks a rule. A penalty doubles while the rule stays broken "
        "and halves while it is kept, which holds the search near the edge of what is allowed. If a rule is never "
        "broken, its penalty sinks as low as it may."
    )
    fed_chart(feed, curves, key="penalties", alt="The two penalties in each generation")


def _operators(feed: Feed[Display]) -> None:
    def bars(display: Display) -> Content:
        contributions = display.snapshot.contributions if display.snapshot else ()
        return Content(
            partial(charts.operator_contributions, contributions, display.scene.instance.units), contributions
        )

    first = feed.first
    if not (first.scene.running or (first.snapshot and any(item.tried for item in first.snapshot.contributions))):
        st.caption("Run a search to see what each of its operators achieves.")
        return
    st.caption(method_of(first.parameters).about_steps)
    fed_chart(feed, bars, key="operators", alt="How often each operator improved a plan, and by how much")


_DRAWN = dict(zip(TABS, (_costs, _deliveries, vehicles, _diversity, _penalties, _operators), strict=True))
