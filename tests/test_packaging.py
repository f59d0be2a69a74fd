import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_a_wheel_carries_the_dashboard_and_the_samples_and_finds_them(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    shutil.unpack_archive(wheel, tmp_path, "zip")
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    sources = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("irp/**/*.*") if "__pycache__" not in path.parts}
    pages = {f"irp/dashboard/pages/{path.name}" for path in ROOT.glob("pages/*.py")}
    assert names >= {*sources, *pages, "irp/dashboard/.streamlit/config.toml"}

    code = "from irp.cli.app import SCRIPT; from irp.catalogue import *; print(SCRIPT, len(samples()), sep='\\n')"
    found = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    script, samples = found.stdout.splitlines()
    assert Path(script).samefile(tmp_path / "irp" / "dashboard" / "app.py")
    assert int(samples) == len(list(ROOT.glob("sample_instances/*.json")))
