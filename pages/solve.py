"""Pick an instance, run the GA or the MA, and watch it live."""

from irp.ui.solve import page

page.show()
