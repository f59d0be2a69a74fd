"""Command lines that repeat a run or a sweep. They hold only letters of a user's text, so nothing needs quoting."""

import re
from collections.abc import Mapping
from typing import Any

from irp.catalogue import samples
from irp.experiments.summary import DEFAULT_TARGET
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Instance
from irp.model.settings import written


def sweep_command(sweep: Sweep, target: float) -> tuple[str, dict[str, Instance]]:
    """The command, and by their names the files that it reads: one for each instance that is not a sample."""
    origins = [_as_sample(instance) for instance in sweep.instances]
    rules = origins[0][1] if all(changes == origins[0][1] for _, changes in origins) else {}
    names: list[str] = []
    files: dict[str, Instance] = {}
    for instance, (key, changes) in zip(sweep.instances, origins, strict=True):
        if not key or changes != rules:
            files[key := f"instance-{len(files) + 1}.json"] = instance
        names.append(key)
    varied = {axis.name: ",".join(axis.labels) for axis in sweep.axes}
    fixed = {name: value for name, value in sweep.base.changed.items() if name not in varied}
    if sweep.base != sweep.base.for_comparison():  # an earlier release ran these for the usual generations
        fixed["generations"] = sweep.base.resolved(sweep.instances[0]).generations
    options = {"runs": sweep.runs} | rules | fixed | ({} if target == DEFAULT_TARGET else {"target": target})
    vary = [f"--vary {name.replace('_', '-')}={values}" for name, values in varied.items()]
    return " ".join(["irp sweep", *names, *vary, *_named_flags(sweep), flags(options)]), files


def _named_flags(sweep: Sweep) -> list[str]:
    names = [re.sub(r"[^\w.]+", "-", each.name).strip("-") for each in sweep.named]
    if "" in names or len(set(names)) < len(names):
        names = [f"setting-{number}" for number in range(1, len(names) + 1)]
    return [f"--setting {name}:{each.words}" for name, each in zip(names, sweep.named, strict=True)]


def _as_sample(instance: Instance) -> tuple[str, dict[str, Any]]:
    """The key of the sample that it is, and the rules that were changed on it; no key for any other instance."""
    for sample in (sample for sample in samples() if sample.instance.name == instance.name):
        rules = {name: new for name, new in instance.rules.items() if new != getattr(sample.instance, name)}
        if sample.instance.fleet == instance.fleet and sample.instance.replace(**rules) == instance:
            return sample.key, rules
    return "", {}


def flags(values: Mapping[str, Any]) -> str:
    def flag(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return f"--{name}" if value else f"--no-{name}"
        return f"--{name} {written(value)}"

    return " ".join(flag(name.replace("_", "-"), value) for name, value in values.items())
