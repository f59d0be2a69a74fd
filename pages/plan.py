"""Plan: change any plan by hand, and let the solver finish it."""

from irp.ui.plan import page

page.show()
