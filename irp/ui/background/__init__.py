"""Work in threads, and the sharing of the processor between visitors."""
