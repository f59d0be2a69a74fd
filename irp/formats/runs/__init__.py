"""Whole runs to and from JSON."""
