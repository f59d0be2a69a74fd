"""The course: every folder here that declares a LESSON, and the glossary of their words."""

from importlib import import_module
from pkgutil import iter_modules
from typing import NamedTuple

import irp.lessons
from irp.lessons.common.records import Lesson
from irp.ui.messages import input_errors

GLOSSARY_KEY = "glossary"


class Term(NamedTuple):
    name: str
    lesson: str
    meaning: str


_FOLDERS = [import_module(found.name) for found in iter_modules(irp.lessons.__path__, "irp.lessons.") if found.ispkg]
_DECLARED = sorted((folder.LESSON, folder.__name__) for folder in _FOLDERS if hasattr(folder, "LESSON"))
_SCREENS = {lesson.key: f"{folder}.screen" for lesson, folder in _DECLARED} | {GLOSSARY_KEY: "irp.lessons.glossary"}

LESSONS: dict[str, Lesson] = {lesson.key: lesson for lesson, _ in _DECLARED}
TERMS = sorted(
    (Term(name, key, meaning) for key, lesson in LESSONS.items() for name, meaning in lesson.terms.items()),
    key=lambda term: term.name.casefold(),
)


def heading(key: str) -> str:
    return "Glossary" if key == GLOSSARY_KEY else f"{LESSONS[key].number} · {LESSONS[key].title}"


def show(key: str) -> None:
    with input_errors():  # such as that SCIP is missing
        import_module(_SCREENS[key]).show()


def look_up(text: str) -> list[Term]:
    return [term for term in TERMS if text.strip().casefold() in f"{term.name} {term.meaning}".casefold()]
