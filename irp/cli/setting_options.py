"""A flag for each declared setting."""

from collections.abc import Collection
from dataclasses import MISSING, asdict, field, make_dataclass
from typing import Annotated, Any

import typer

from irp.model.settings import Setting, settings_of, written


def setting_options(record: type, panel: str, required: Collection[str] = (), without: Collection[str] = ()) -> Any:
    """A group of options. One that is not given is None, so that a preset can tell."""
    settings = [setting for name, setting in settings_of(record).items() if name not in without]
    flags = [
        (each.name, _flag(each, panel), field(default=MISSING if each.name in required else None)) for each in settings
    ]
    return make_dataclass(f"{record.__name__}Options", flags, frozen=True, kw_only=True)


def given(options: Any) -> dict[str, Any]:
    return {name: value for name, value in asdict(options).items() if value is not None}


def _flag(setting: Setting, panel: str) -> Any:
    """One with a check of its own arrives as text."""
    kind = str if setting.check and not setting.is_number else setting.kind
    choices = f" One of {', '.join(setting.choices)}." if kind is str and setting.choices else ""
    option = typer.Option(
        *([f"--{setting.name.replace('_', '-')}"] if kind is bool else []),
        help=setting.about + choices,
        metavar={int: "N", float: "NUMBER", str: "NAME"}.get(kind),
        show_default=setting.unset or written(setting.default),
        case_sensitive=False,
        rich_help_panel=panel,
    )
    return Annotated[kind | None, option]
