"""Our results beside the published ones, recorded and live."""

from irp.ui.benchmark import page

page.show()
