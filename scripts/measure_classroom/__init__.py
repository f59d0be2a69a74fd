"""Measures the dashboard under the load of a class. See docs/classroom.md."""
