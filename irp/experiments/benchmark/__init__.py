"""Runs measured against the best known costs and the paper's tables."""
