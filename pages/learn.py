"""Learn: the problem and the algorithm in nine lessons, each with its own link."""

from irp.ui.learn import generation, glossary, model, operators, planner, policies, ranking, scopes, trade_off, vns
from irp.ui.learn.navigation import choose_lesson

SCREENS = {
    "trade-off": trade_off.show,
    "planner": planner.show,
    "policies": policies.show,
    "ranking": ranking.show,
    "operators": operators.show,
    "generation": generation.show,
    "vns": vns.show,
    "scopes": scopes.show,
    "model": model.show,
    "glossary": glossary.show,
}

SCREENS[choose_lesson()]()
