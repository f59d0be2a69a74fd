"""Tuning: a search for the best settings over a family of instances, and a test of the winner on others."""
