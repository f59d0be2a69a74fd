"""Many runs: the runner, and the benchmarks and sweeps that are built on it."""
