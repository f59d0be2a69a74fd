"""A setting with a name, such as the paper's or a tuned one, as typed and as shown."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from irp.experiments.sweeps.axes import parse_value, setting_name
from irp.model import PRESETS, Algorithm, InputError, Parameters
from irp.model.parameters import BUDGET, SETTINGS
from irp.model.settings import written
from irp.model.wording import file_stem, listed

LONGEST_NAME = 40
LIMITS = tuple(name for name in BUDGET if name != "seed")
PRESET_NAMES = {file_stem(title.removesuffix("'s settings")): preset for title, preset in PRESETS.items()}
WORDS = {word: preset.changed for word, preset in {"default": Parameters(), **PRESET_NAMES}.items()}
WORDS |= {str(algorithm): {"algorithm": algorithm} for algorithm in Algorithm}


@dataclass(frozen=True)
class Named:
    """It holds only what it changes, so that the limits and the seeds are those of the whole sweep."""

    name: str
    changes: tuple[tuple[str, Any], ...] = ()  # fields of Parameters, with their values

    def __post_init__(self) -> None:
        name, changes = " ".join(str(self.name).split()), dict(self.changes)
        if not 1 <= len(name) <= LONGEST_NAME or not name.isprintable():
            raise InputError(f"A setting's name needs 1 to {LONGEST_NAME} letters, unlike {name[:80]!r}.", "setting")
        if "seed" in changes:
            raise InputError(f"{name} cannot have a seed of its own: every setting gets the same seeds.", "setting")
        if unknown := [field for field in changes if field not in SETTINGS]:
            raise InputError(f"{name} sets {unknown[0]!r}, which is not one of {', '.join(SETTINGS)}.", "setting")
        checked = vars(Parameters(**changes))
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "changes", tuple((field, checked[field]) for field in SETTINGS if field in changes))

    @classmethod
    def of(cls, name: str, given: Parameters | Mapping[str, Any] | str) -> "Named":
        changes = changes_in(given) if isinstance(given, str) else given
        return cls(name, tuple((changes.changed if isinstance(changes, Parameters) else changes).items()))

    def on(self, base: Parameters) -> Parameters:
        """A limit of its own takes the place of all the sweep's."""
        changes = dict(self.changes)
        return base.replace(**(dict.fromkeys(LIMITS) if changes.keys() & LIMITS else {}) | changes)

    @property
    def words(self) -> str:
        """Its changes, as `changes_in` reads them."""
        pairs = (f"{field}={'' if value is None else written(value)}" for field, value in self.changes)
        return ",".join(pairs) or "default"


def parse_named(text: str) -> Named:
    """From `Tuned:pc=0.9,population=6`, `Theirs:paper,pvns=0.2`, or just `hair`."""
    name, _, words = text.rpartition(":")
    return Named.of(name or words, words)


def changes_in(words: str) -> dict[str, Any]:
    """Each word is a preset, an algorithm or NAME=VALUE. A later one overrides an earlier."""
    changes: dict[str, Any] = {}
    for word in re.sub(r"\s*=\s*", "=", words).replace(",", " ").split():
        name, equals, value = word.partition("=")
        if equals:
            name = setting_name(name)
            changes[name] = parse_value(name, value) if value and name in SETTINGS else None
        elif word.lower() in WORDS:
            changes |= WORDS[word.lower()]
        else:
            known = listed([*WORDS, "the like of pc=0.9"], "or")
            raise InputError(f"After its label and a colon, a setting is made of {known}, but not {word!r}.", "setting")
    return changes
