"""A line or a chart under a cell, which is replaced where it stands. That needs no widgets."""

import sys
from typing import Any

from irp.charts import Figure
from irp.model import InputError

HEIGHT = 340  # pixels, of a chart
STARTING = "Starting. The first run compiles the search, for half a minute or so."


def in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


class Output:
    """It appears when it first shows something."""

    def __init__(self) -> None:
        self._handle: Any = None

    def show(self, content: str | Figure) -> None:
        from IPython.display import display

        bundle = {"text/plain": content} if isinstance(content, str) else _bundle(content)
        if self._handle:
            self._handle.update(bundle, raw=True)
        else:
            self._handle = display(bundle, raw=True, display_id=True)


def _bundle(chart: Figure) -> dict[str, Any]:
    """What `show` would display, in the form that Plotly has chosen for this kind of notebook."""
    from IPython.utils.capture import capture_output

    with capture_output(stdout=False, stderr=False) as captured:
        chart.to_plotly().update_layout(height=HEIGHT).show()
    if not captured.outputs:
        raise InputError("Plotly is set to draw outside the notebook, so use solve, or set its renderer back.")
    *scripts, figure = captured.outputs
    for script in scripts:  # Plotly loads itself with its first figure
        script.display()
    return dict(figure.data)
