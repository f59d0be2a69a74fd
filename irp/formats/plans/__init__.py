"""Plans to and from files."""
