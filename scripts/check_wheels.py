"""Does `pip install .` need no compiler, on each system and Python that we claim? `python -m scripts.check_wheels`.

Told to take only wheels, pip would fall back on an older release, where a user's pip takes the newest and tries to
compile it. So the versions are first resolved for Linux, which has wheels of everything, and those very versions are
then asked for on the other system. It downloads some gigabytes, and keeps none.
"""

import json
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

REQUIREMENTS = Path(__file__).parents[1] / "requirements.txt"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


class System(NamedTuple):
    sys_platform: str
    platform_machine: str
    tags: tuple[str, ...]
    pythons: tuple[str, ...] = PYTHONS


def linux(machine: str) -> System:
    tags = [f"manylinux_2_{glibc}_{machine}" for glibc in range(28, 16, -1)]
    return System("linux", machine, (*tags, f"manylinux2014_{machine}"))


SYSTEMS = {
    "Windows": System("win32", "AMD64", ("win_amd64",)),
    "Windows on ARM": System("win32", "ARM64", ("win_arm64",), PYTHONS[1:]),
    "macOS 12, Apple silicon": System("darwin", "arm64", ("macosx_12_0_arm64",)),
    "macOS 12, Intel": System("darwin", "x86_64", ("macosx_12_0_x86_64",), PYTHONS[:3]),
    "Linux": linux("x86_64"),
    "Linux on ARM": linux("aarch64"),
}


def requirements_on(system: System) -> tuple[str, ...]:
    """pip reads markers as of the computer that it runs on, whatever --platform says."""
    lines = (line.partition("#")[0].strip() for line in REQUIREMENTS.read_text().splitlines())
    there = {"sys_platform": system.sys_platform, "platform_machine": system.platform_machine}
    wanted = (each for each in map(Requirement, filter(None, lines)) if not each.marker or each.marker.evaluate(there))
    return tuple(f"{each.name}{each.specifier}" for each in wanted)


def pip(system: System, python: str, *arguments: str) -> str:
    target = ["--only-binary=:all:", f"--python-version={python}", *(f"--platform={tag}" for tag in system.tags)]
    command = [sys.executable, "-m", "pip", *arguments, "--quiet", *target]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@cache
def newest(requirements: tuple[str, ...], python: str) -> list[str]:
    options = ("--dry-run", "--ignore-installed", "--report=-", "--target=unused")
    report = json.loads(pip(SYSTEMS["Linux"], python, "install", *options, *requirements))
    return [f"{each['metadata']['name']}=={each['metadata']['version']}" for each in report["install"]]


def fault(system: System, python: str) -> str | None:
    try:
        with tempfile.TemporaryDirectory() as folder:
            pip(system, python, "download", "--no-deps", f"--dest={folder}", *newest(requirements_on(system), python))
    except subprocess.CalledProcessError as error:
        return error.stderr.strip().splitlines()[-1]
    return None


def main() -> int:
    faults = 0
    for name, system in SYSTEMS.items():
        for python in system.pythons:
            found = fault(system, python)
            faults += bool(found)
            print(f"{name}, Python {python}: {found or 'all wheels'}", flush=True)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
