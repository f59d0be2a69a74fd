"""What a command tells the shell when it does not succeed."""

BAD_INPUT = 2
NO_FEASIBLE_PLAN = 3
INTERRUPTED = 130
