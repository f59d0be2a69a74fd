"""What Python's users get beyond `solve`: a run that draws itself, and a sweep as a DataFrame."""
