"""Compare: does a setting matter? Sweeps with statistics, races, and pinned runs."""

from irp.ui.compare import page

page.show()
