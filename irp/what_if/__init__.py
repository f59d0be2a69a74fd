"""What a change would do: why a plan treats a customer as it does, and what would give an instance a plan."""
