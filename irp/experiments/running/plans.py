"""The plans behind a benchmark, kept one a file so that anyone can check them."""

import hashlib
from pathlib import Path

from irp.experiments.running.records import Job
from irp.formats.documents import json_bytes
from irp.formats.files import explained, write_file
from irp.formats.runs.summary import summary
from irp.model import Result


class PlanFolder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with explained("create the folder", folder):
            folder.mkdir(parents=True, exist_ok=True)

    def path(self, job: Job) -> Path:
        """Such as H3/abs1n5.dat.ou.k1.ma.seed1.3fa9c2d1.json, whose last part stands for all the other settings."""
        instance, parameters = job.instance, job.parameters
        digest = hashlib.sha256(repr(job.key).encode()).hexdigest()[:8]
        run = f"{instance.policy}.k{instance.vehicles}.{parameters.algorithm}.seed{parameters.seed}.{digest}"
        steps = [step for step in job.name.replace("\\", "/").split("/") if step not in ("", "..")]  # stay inside
        return self.folder / f"{'/'.join(steps).replace(':', '-')}.{run}.json"

    def keep(self, job: Job, result: Result) -> None:
        if result.plan:
            path = self.path(job)
            with explained("create the folder", path.parent):
                path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, json_bytes(summary(result)))
