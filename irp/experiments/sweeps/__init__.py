"""Runs that vary a parameter, and the statistics that say whether it matters."""
