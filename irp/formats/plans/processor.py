"""The name of this computer's processor. Python's `platform.processor()` gives only its family, or nothing."""

import platform
import re
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def processor_name() -> str:
    ways = {"win32": [_from_registry], "darwin": [_from_sysctl]}.get(sys.platform, [_from_cpuinfo, _from_lscpu])
    for way in ways:
        with suppress(OSError, subprocess.SubprocessError):
            if name := " ".join(way().split()):
                return name
    return platform.processor() or platform.machine() or "Unknown processor"


def _from_registry() -> str:
    name = ""
    if sys.platform == "win32":
        import winreg

        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"HARDWARE\DESCRIPTION\System\CentralProcessor\0") as key:
            name = winreg.QueryValueEx(key, "ProcessorNameString")[0]
    return name


def _from_sysctl() -> str:
    return _output("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string")


def _from_cpuinfo() -> str:
    return _model_name(Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace"))


def _from_lscpu() -> str:
    """On ARM, cpuinfo has only part numbers, which lscpu knows the names of."""
    return _model_name(_output("env", "LC_ALL=C", "lscpu"))


def _model_name(text: str) -> str:
    match = re.search(r"^\s*model name\s*:[ \t]*(\w.*)$", text, re.MULTILINE | re.IGNORECASE)
    return match[1] if match else ""


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=5, check=True).stdout
