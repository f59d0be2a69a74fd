"""Counts and lists as they are written in a sentence, and a name as it is written in a file's."""

import re
from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower())[:60].strip("-") or "instance"


def listed(items: Iterable[object], word: str = "and") -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} {word} {last}" if first else last
