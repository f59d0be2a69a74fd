"""Visitors' work on disk: the database, one visitor's shelf in it, the kinds of work, and the file of all of it."""
