"""A sweep as one HTML file that works offline."""

from base64 import b64encode
from typing import Any

from irp.charts.experiments.findings import Chart, charts_of
from irp.experiments.conclusion import paragraphs
from irp.experiments.findings import Findings
from irp.experiments.findings_table import tables_of
from irp.experiments.running.run_log import records_csv
from irp.experiments.sweeps.sweep import Sweep
from irp.formats import instance_bytes
from irp.reports.commands import sweep_command
from irp.reports.page import render, section
from irp.reports.words import describe_instance, describe_named, describe_sweep, paper_credits

HEIGHT = 360


def sweep_report(sweep: Sweep, findings: Findings) -> str:
    """The conclusion, the tables, the charts, and the command that repeats it, with the files that this reads."""
    command, instances = sweep_command(sweep, findings.target)
    records = [*(run.record for run in findings.runs), *findings.failures]
    files = {name: instance_bytes(instance, ".json") for name, instance in instances.items()}
    charts = charts_of(findings, sweep.measure, every=True).values()
    tables = [make() for make in tables_of(findings).values()]
    return render(
        "sweep.html",
        list(map(_section, charts)),
        title=f"A sweep of {sweep.subject}",
        sweep=sweep,
        settings=describe_sweep(sweep),
        facts=[(instance.name, describe_instance(instance)) for instance in sweep.instances],
        finished=len(records),
        failures=findings.failures,
        conclusion=paragraphs(findings),
        tables=[(figures.table(), figures.columns) for figures in tables],
        small_print=[*describe_named(sweep), *paper_credits(sweep)],
        command=command,
        files={name: b64encode(data).decode() for name, data in files.items()},
        runs_csv=b64encode(records_csv(records)).decode(),
    )


def _section(chart: Chart) -> dict[str, Any]:
    figure = chart.build()
    return section(chart.title, figure["layout"].get("height", HEIGHT), figure, chart.about)
