"""What each system answers is imitated here."""

import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from irp.formats.plans import processor

name = processor.processor_name.__wrapped__


def test_windows_is_asked_in_its_registry(monkeypatch):
    values = {(r"HARDWARE\DESCRIPTION\System\CentralProcessor\0", "ProcessorNameString"): "AMD Ryzen 5   5500U  "}
    registry = SimpleNamespace(
        HKEY_LOCAL_MACHINE=1, OpenKey=lambda _, key: nullcontext(key), QueryValueEx=lambda *at: (values[at], 1)
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(processor, "sys", SimpleNamespace(platform="win32"))
    assert name() == "AMD Ryzen 5 5500U"


@pytest.mark.parametrize(
    ("system", "cpuinfo", "output", "expected"),
    [
        ("darwin", "", "Apple M2\n", "Apple M2"),
        ("linux", "model\t: 1\nmodel name\t: AMD EPYC 7B13\n", "", "AMD EPYC 7B13"),
        ("linux", "CPU part\t: 0xd0c\n", "Vendor ID: ARM\n  Model name:   Neoverse-N1\n", "Neoverse-N1"),
        ("linux", "", "Model name: -\nModel: 0\n", "aarch64"),
    ],
)
def test_the_others(monkeypatch, system, cpuinfo, output, expected):
    monkeypatch.setattr(processor, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(processor, "platform", SimpleNamespace(processor=lambda: "", machine=lambda: "aarch64"))
    monkeypatch.setattr(processor, "_output", lambda *_: output)
    monkeypatch.setattr(Path, "read_text", lambda *_, **__: cpuinfo)
    assert name() == expected
