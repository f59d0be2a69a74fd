"""Many runs. An `Experiment` says which, a `Batch` makes them, and a `Summary` says how a group of them did."""
