"""Reading and writing instances, plans and runs. docs/formats.md describes each format."""

from irp.formats.archive import read_archive
from irp.formats.instances.loading import INSTANCE_SUFFIXES, load_instance, parse_instance
from irp.formats.instances.saving import instance_bytes, save_instance, template_bytes
from irp.formats.plans.dimacs import dimacs_solution
from irp.formats.plans.exports import history_csv, plan_csv, workbook
from irp.formats.plans.geojson import geojson
from irp.formats.plans.loading import load_plan
from irp.formats.runs.run_json import load_run, parse_run, run_bytes

__all__ = [
    "INSTANCE_SUFFIXES",
    "dimacs_solution",
    "geojson",
    "history_csv",
    "instance_bytes",
    "load_instance",
    "load_plan",
    "load_run",
    "parse_instance",
    "parse_run",
    "plan_csv",
    "read_archive",
    "run_bytes",
    "save_instance",
    "template_bytes",
    "workbook",
]
