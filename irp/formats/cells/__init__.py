"""From bytes to text, numbers, rows and tables, whatever they are about."""
