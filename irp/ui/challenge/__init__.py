"""The Challenge page. It shows what the host in irp/classroom gives it, and decides nothing itself."""
