"""Instances to and from files. Start reading at loading.py."""
