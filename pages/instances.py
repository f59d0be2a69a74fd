"""The Instances page: choose, generate, edit, upload and check an instance."""

from irp.ui.instances import page

page.show()
