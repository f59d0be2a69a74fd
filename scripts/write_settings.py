"""Write docs/settings.md from the declarations: `python -m scripts.write_settings`."""

from pathlib import Path

from irp.model import Parameters
from irp.model.generator import Recipe
from irp.model.settings import Setting, settings_of, written
from irp.simulation.scenario import Scenario

PAGE = Path(__file__).parents[1] / "docs" / "settings.md"
TOP = """\
# Settings

Each setting is an option on the command line, and a keyword in Python.
There it has underscores: `--time-limit` is `time_limit`.

<!-- Written by `python -m scripts.write_settings`. -->
"""
PARTS = {"A run": Parameters, "A simulation": Scenario, "A generated instance": Recipe}
BEYOND_NEED = 10**6  # such a limit only keeps out nonsense


def values(setting: Setting) -> str:
    if not setting.is_number:
        return ", ".join(f"`{each}`" for each in setting.choices)
    return f"From {setting.low:,g}" if setting.high >= BEYOND_NEED else f"{setting.low:,g} to {setting.high:,g}"


def row(setting: Setting) -> str:
    readers = f" Only for {', '.join(setting.read_by).upper()}." if 0 < len(setting.read_by) < 3 else ""
    default = setting.unset[:1].upper() + setting.unset[1:] or f"`{written(setting.default)}`"
    return f"| `--{setting.name.replace('_', '-')}` | {setting.about}{readers} | {values(setting)} | {default} |"


def page() -> str:
    lines = [TOP]
    for title, record in PARTS.items():
        lines += [f"## {title}\n", "| Option | Meaning | Values | Default |", "|---|---|---|---|"]
        lines += [*map(row, settings_of(record).values()), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
