"""Simulate: what happens when demand is not what was forecast?"""

from irp.ui.simulate import page

page.show()
