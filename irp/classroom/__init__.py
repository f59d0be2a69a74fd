"""Challenges and homework. `host.py` decides who may read and do what in a challenge."""
