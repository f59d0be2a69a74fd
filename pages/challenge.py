"""Challenge: a class competes on one instance."""

from irp.ui.challenge import page

page.show()
