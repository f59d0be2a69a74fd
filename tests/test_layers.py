"""Imports point one way, as docs/architecture.md draws them."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = [
    {"model", "version"},
    {"planning"},
    {"search", "exact", "formats"},
    {"hair"},
    {"algorithms"},
    {"solving", "catalogue", "osrm"},
    {"what_if", "simulation"},
    {"experiments"},
    {"classroom"},
    {"charts"},
    {"reports"},
    {"keeping"},
    {"ui", "cli", "notebook"},
    {"lessons"},
    {"pages", "app", "__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}


def imports():
    """Each importing part of the product, with a module that it imports."""
    for path in [*ROOT.glob("irp/**/*.py"), *ROOT.glob("pages/*.py"), ROOT / "app.py"]:
        top, *rest = path.relative_to(ROOT).with_suffix("").parts
        part = rest[0] if top == "irp" else top
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((part, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from ((part, f"{node.module}.{alias.name}") for alias in node.names)


IMPORTS = set(imports())
OURS = {(part, module.split(".")[1]) for part, module in IMPORTS if module.startswith("irp.")}


def test_each_part_imports_only_from_lower_layers():
    assert {(part, used) for part, used in OURS if part != used and LEVEL[used] >= LEVEL[part]} == set()


def test_the_model_has_no_circle_of_imports():
    uses = {
        path.stem: re.findall(r"from irp\.model\.(\w+) import", path.read_text("utf-8"))
        for path in ROOT.glob("irp/model/*.py")
    }
    assert set(TopologicalSorter(uses).static_order()) == set(uses)


def test_pages_only_arrange_parts_of_the_interface():
    assert {used for part, used in OURS if part == "pages"} == {"ui", "lessons"}


def test_only_the_interface_imports_streamlit():
    assert {part for part, module in IMPORTS if module.startswith("streamlit")} <= {
        "ui",
        "lessons",
        "pages",
        "app",
        "cli",
    }


def test_a_lessons_logic_and_charts_do_without_the_interface():
    for path in [*ROOT.glob("irp/lessons/*/*logic.py"), *ROOT.glob("irp/lessons/*/charts.py")]:
        assert not re.search(r"import streamlit|irp\.ui", path.read_text(encoding="utf-8")), path
