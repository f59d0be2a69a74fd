"""The parts of the Compare page: sweeps, races and pinned runs."""
