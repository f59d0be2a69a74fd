"""The course. A lesson's key is in links that have been set as homework, so it never changes."""

from typing import NamedTuple

GLOSSARY_KEY = "glossary"

LESSONS = {
    "trade-off": "The trade-off",
    "planner": "Be the planner",
    "policies": "Policies",
    "ranking": "The ranking",
    "operators": "Crossover and mutation",
    "generation": "One generation",
    "vns": "VNS",
    "scopes": "Why the schedule must evolve",
    "model": "The model",
}


class Question(NamedTuple):
    text: str
    answer: str


def heading(key: str) -> str:
    return "Glossary" if key == GLOSSARY_KEY else f"{list(LESSONS).index(key) + 1} · {LESSONS[key]}"
