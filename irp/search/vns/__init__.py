"""The MA's local search."""
