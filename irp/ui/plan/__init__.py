"""The Plan page, and the editor that other pages embed: see editor.py."""
