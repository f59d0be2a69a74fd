"""An experiment's findings as files for a thesis: its tables as LaTeX, and its charts as PDF and SVG."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from irp.charts.experiments.findings import charts_of
from irp.charts.printing import FORMATS, printed
from irp.experiments.conclusion import paragraphs
from irp.experiments.findings import Findings
from irp.experiments.findings_table import tables_of
from irp.experiments.sweeps.sweep import Sweep
from irp.experiments.table import Table
from irp.formats.files import AnyPath, check_writable, explained, write_file
from irp.model.wording import file_stem
from irp.reports.latex import escaped, latex_figure, latex_table
from irp.reports.words import describe_named, describe_sweep

OVERVIEW = "overview.tex"
_TIMES = ("Success", "To target", "To best", "Run time")
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\fi
\usepackage{booktabs,graphicx}
\begin{document}
"""


def print_files(findings: Findings, name: str) -> dict[str, bytes]:
    """By their names. `name` begins each of LaTeX's labels, so that a thesis can hold several experiments."""
    files: dict[str, bytes] = {}
    body = [escaped(words) + "\n" for words in (*_method(findings), *paragraphs(findings))]
    for key, table in _tables(findings).items():
        files[f"table-{key}.tex"] = latex_table(table, f"tab:{name}-{key}").encode()
        body.append(rf"\input{{table-{key}}}")
    body.append(r"\clearpage")
    for key, chart in charts_of(findings, findings.experiment.measure, every=True).items():
        figure = chart.build()
        files |= {f"chart-{key}.{kind}": printed(figure, kind) for kind in FORMATS}
        body.append(latex_figure(f"chart-{key}.pdf", chart.title, chart.about, f"fig:{name}-{key}"))
    return files | {OVERVIEW: "\n".join([_PREAMBLE, *body, r"\end{document}", ""]).encode()}


def print_archive(findings: Findings, name: str) -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for file, content in print_files(findings, name).items():
            archive.writestr(file, content)
    return data.getvalue()


def prepare_folder(folder: AnyPath) -> None:
    """Find out before the runs whether the files can be written."""
    with explained("write", folder):
        if Path(folder).is_file():
            raise OSError("it is a file, and the tables and charts need a folder")
        Path(folder).mkdir(parents=True, exist_ok=True)
    check_writable(Path(folder, OVERVIEW))


def save_for_print(findings: Findings, folder: AnyPath) -> list[Path]:
    prepare_folder(folder)
    files = print_files(findings, file_stem(Path(folder).resolve().name))
    for name, content in files.items():
        write_file(Path(folder, name), content)
    return [Path(folder, name) for name in files]


def _method(findings: Findings) -> list[str]:
    """What a reader needs to make the runs again."""
    experiment, made = findings.experiment, len(findings.runs)
    versions = sorted({"+".join(run.record.version.split("+")[:2]) for run in findings.runs} - {""})
    words = f"{experiment.size_in_words}: {describe_sweep(experiment)}" if isinstance(experiment, Sweep) else ""
    words += f" Only {made:,} of those runs count here." * (made < experiment.total_runs)
    words += f" Made with IRP Lab {', '.join(versions)}." * bool(versions)
    return [words.strip(), *describe_named(experiment)]


def _tables(findings: Findings) -> dict[str, Table]:
    """The table of settings is too wide for a page, so its times stand apart."""
    tables = {key: make() for key, make in tables_of(findings).items()}
    if whole := tables.pop("settings", None):
        costs = replace(whole, columns=[each for each in whole.columns if each.title not in _TIMES])
        timed = [each for each in whole.columns if each.title in _TIMES]
        meanings = " ".join(f"{each.title}: {each.meaning[0].lower()}{each.meaning[1:]}" for each in timed)
        times = replace(whole, title="Success and times", columns=timed, note=meanings)
        tables = {"settings": costs, "times": times} | tables
    return {key: figures.table() for key, figures in tables.items()}
