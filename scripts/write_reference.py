"""Write docs/settings.md and docs/fields.md from the declarations: `python -m scripts.write_reference`."""

from pathlib import Path

from irp.formats.instances.headings import PLACES
from irp.formats.instances.settings import SETTINGS, label_of
from irp.formats.tables.fields import Field
from irp.model import Customer, Instance, Parameters, Supplier, VehicleKind
from irp.model.errors import show
from irp.model.facts import Fact, facts_of
from irp.model.generator import Recipe
from irp.model.nodes import PLACE_FACTS
from irp.model.settings import Setting, settings_of, written
from irp.model.shorthands import OF_VEHICLES, SHORTHANDS
from irp.model.wording import listed
from irp.simulation.scenario import Scenario

DOCS = Path(__file__).parents[1] / "docs"
SETTINGS_TOP = """\
# Settings

Each setting is an option on the command line, and a keyword in Python.
There it has underscores: `--time-limit` is `time_limit`.

<!-- Written by `python -m scripts.write_reference`. -->
"""
FIELDS_TOP = """\
# The fields of an instance

A field has the same name in JSON and in Python. In a heading, case, spaces and a unit in brackets do not matter.
Headings much like these work too.

<!-- Written by `python -m scripts.write_reference`. -->
"""
OF_INSTANCE = """\
## The instance

In a sheet, each of these is a row with its heading and its value. All but the first two and `holding_assumed` are
also options that override the file, such as `--cost-per-km`, or `cost_per_km` in `load_instance`.
"""
OF_SHORTHANDS = """\
These are rows, options and keywords of `Instance.replace`, but no JSON keys. So are `shift`, `trips` and `fixed_cost`,
for every vehicle.
"""
MOST_HEADINGS = 4
FROM_THE_FILE = {"name": "A number", "title": "The file's name"}  # what a reader puts in place of the default
PARTS = {"A run": Parameters, "A simulation": Scenario, "A generated instance": Recipe}
BEYOND_NEED = 10**6  # such a limit only keeps out nonsense


def values(setting: Setting) -> str:
    if not setting.is_number:
        return ", ".join(f"`{each}`" for each in setting.choices)
    return f"From {setting.low:,g}" if setting.high >= BEYOND_NEED else f"{setting.low:,g} to {setting.high:,g}"


def setting_row(setting: Setting) -> str:
    readers = f" Only for {', '.join(setting.read_by).upper()}." if 0 < len(setting.read_by) < 3 else ""
    default = setting.unset[:1].upper() + setting.unset[1:] or f"`{written(setting.default)}`"
    return f"| `--{setting.name.replace('_', '-')}` | {setting.about}{readers} | {values(setting)} | {default} |"


def settings_page() -> str:
    lines = [SETTINGS_TOP]
    for title, record in PARTS.items():
        lines += [f"## {title}\n", "| Option | Meaning | Values | Default |", "|---|---|---|---|"]
        lines += [*map(setting_row, settings_of(record).values()), ""]
    return "\n".join(lines)


def headings(own: str, field: Fact | Field) -> str:
    """The one that we write, and the first few that are spelt out."""
    others = (each.strip() for each in f"{field.usual},{field.possible}".split(",") if set(each).isdisjoint("/(*"))
    return ", ".join([f"`{own}`", *filter(None, others)][:MOST_HEADINGS])


def fact_row(name: str, fact: Fact, heading: str) -> str:
    default = "Required" if fact.required else fact.cell(fact.default)
    shown = show(default) if isinstance(default, float) else "None" if default in (None, "") else default
    return f"| {name} | {fact.about} | {FROM_THE_FILE.get(fact.key, shown)} | {headings(heading, fact)} |"


def fields_page() -> str:
    header = ["| JSON key | Meaning | Default | Headings |", "|---|---|---|---|"]
    lines = [FIELDS_TOP, "## Places\n", *header]
    for name, fact in PLACE_FACTS.items():
        owners = [kind.__name__.lower() for kind in (Supplier, Customer) if name in facts_of(kind)]
        lines.append(fact_row(f"`{name}`" + f", of a {owners[0]}" * (len(owners) == 1), fact, fact.key))
    varying = listed(f"`{name}`" for name, fact in PLACE_FACTS.items() if fact.per_period)
    lines.append(f"\n{varying} may differ by period: a list in JSON, or columns such as `demand_1` and `demand_2`.")
    lines += ["A sheet may also have these columns:\n", "| Headings | Meaning |", "|---|---|"]
    for key in (key for key in PLACES.fields if key not in {fact.key for fact in PLACE_FACTS.values()}):
        lines.append(f"| {headings(key, PLACES.fields[key])} | {PLACES.fields[key].about} |")
    lines += ["", "## Vehicles\n", *header]
    lines += (fact_row(f"`{name}`", fact, fact.key) for name, fact in facts_of(VehicleKind).items())
    lines += ["", OF_INSTANCE, *header]
    for name, fact in (each for each in SETTINGS.items() if each[0] not in SHORTHANDS):
        lines.append(
            fact_row(f"`{name}`" if name in facts_of(Instance) else f"`units.{fact.name}`", fact, label_of(fact))
        )
    lines += ["", OF_SHORTHANDS, "| Headings | Meaning |", "|---|---|"]
    lines += (
        f"| {headings(name, fact)} | {fact.about} |" for name, fact in SHORTHANDS.items() if name not in OF_VEHICLES
    )
    return "\n".join([*lines, ""])


PAGES = {DOCS / "settings.md": settings_page, DOCS / "fields.md": fields_page}

if __name__ == "__main__":
    for path, page in PAGES.items():
        path.write_text(page(), encoding="utf-8")
