"""The parts of the Learn page: one file a lesson."""
