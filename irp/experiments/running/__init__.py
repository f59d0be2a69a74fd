"""Making many runs on many cores, and keeping their records."""
