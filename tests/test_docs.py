"""The manual's links lead somewhere, and its Python examples run."""

import re
from pathlib import Path

import plotly.graph_objects as go
import pytest

from scripts import write_reference
from scripts.update_benchmark_doc import DOC, updated

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (
        *sorted(ROOT.glob("*.md")),
        ROOT / "sample_instances" / "README.md",
        *sorted(ROOT.glob("docs/**/*.md")),
    )
}


def blocks(language):
    return [
        pytest.param(block, id=f"{path.name}-{number}")
        for path, text in PAGES.items()
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))
    ]


def anchors(text):
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"^#+ (.+)", text, re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", PAGES[page], flags=re.DOTALL)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(PAGES[target]), link


@pytest.mark.parametrize("code", blocks("python"))
@pytest.mark.slow
def test_python_examples_run(code, tmp_path, monkeypatch):
    shown = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    exec(code, {})
    assert len(shown) == code.count(".show()")


def test_the_benchmark_tables_show_what_is_recorded():
    assert updated(PAGES[DOC]) == PAGES[DOC], "Run python -m scripts.update_benchmark_doc."


@pytest.mark.parametrize("path", write_reference.PAGES, ids=lambda path: path.name)
def test_the_pages_of_settings_and_fields_are_what_the_declarations_say(path):
    assert PAGES[path] == write_reference.PAGES[path](), "Run python -m scripts.write_reference"
