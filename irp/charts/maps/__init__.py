"""Networks and routes, still or in motion."""
