"""The Learn page: one folder a lesson. CONTRIBUTING.md says how to add one."""
