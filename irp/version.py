"""Which copy of IRP Lab this is. Two copies with one number may still differ, so the version ends in a digest."""

import hashlib
from pathlib import Path

NUMBER = "1.2.0"


def source_digest(package: Path) -> str:
    """The same for a wheel, which has the dashboard inside the package, as for a clone with either line ending."""
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    sources = (files[name].read_bytes() for name in sorted(files) if not name.startswith("dashboard/"))
    return hashlib.sha256(b"".join(sources).replace(b"\r\n", b"\n")).hexdigest()[:8]


VERSION = f"{NUMBER}+{source_digest(Path(__file__).parent)}"
