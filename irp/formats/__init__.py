"""Reading and writing instances, plans and runs. docs/formats.md describes each format."""

from irp.formats.instances import instance_bytes, load_instance, parse_instance, save_instance

__all__ = ["instance_bytes", "load_instance", "parse_instance", "save_instance"]
