"""Many runs at once: sweeps, benchmarks and simulations."""
