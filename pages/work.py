"""My work: all that a visitor has made."""

from irp.ui.work import page

page.show()
