"""Experiments that vary a parameter."""
