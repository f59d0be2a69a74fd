"""The Learn page's state, and the same as an address: /learn?lesson=trade-off&part=neighbours&farm=2."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from irp.lessons.course import GLOSSARY_KEY, LESSONS
from irp.model import InputError
from irp.ui.state.choice import Entry
from irp.ui.state.link import Query
from irp.ui.state.page import PageState

SCREENS = (*LESSONS, GLOSSARY_KEY)
LESSON_WORK = ("visits", "optimise")  # a student's own, which a link that is silent on it leaves alone
MOST_DIALS = 20
LONGEST_DIAL = 200


@dataclass(frozen=True)
class LearnState:
    lesson: str = SCREENS[0]
    part: str = ""  # empty: the first
    dials: Mapping[str, Query] = field(default_factory=dict)  # of each lesson, by name, as a link has them


def dial(name: str, lesson: str | None = None) -> str | None:
    """None while it is at its default."""
    return LEARN.now.dials.get(lesson or LEARN.now.lesson, {}).get(name)


def set_dial(lesson: str, name: str, text: str | None) -> None:
    dials = {
        each: value for each, value in {**LEARN.now.dials.get(lesson, {}), name: text}.items() if value is not None
    }
    LEARN.change(dials={**LEARN.now.dials, lesson: dials})


def _write(state: LearnState) -> Query:
    return {"lesson": state.lesson, **({"part": state.part} if state.part else {}), **state.dials.get(state.lesson, {})}


def _read(query: Query, _entry: Entry, state: LearnState) -> LearnState:
    """A lesson checks its own dials, as it draws them."""
    if (lesson := query.get("lesson", state.lesson)) not in SCREENS:
        raise InputError("It names no lesson.")
    names = [name for name in query if name not in ("lesson", "part", "present")][:MOST_DIALS]
    dials = {name[:LONGEST_DIAL]: query[name][:LONGEST_DIAL] for name in names}
    work = {name: text for name, text in state.dials.get(lesson, {}).items() if name in LESSON_WORK}
    return replace(state, lesson=lesson, part=query.get("part", ""), dials={**state.dials, lesson: work | dials})


LEARN = PageState("learn", LearnState(), _read, _write, has_instance=False)
