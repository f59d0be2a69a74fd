"""A plan's stock, loads and costs, and an instance's check-up."""
