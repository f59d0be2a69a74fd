"""How one thread asks a run in another to end."""

import numpy as np


class StopSignal:
    """Like threading.Event, but kept in an array so that compiled code can see it too."""

    def __init__(self) -> None:
        self.flag = np.zeros(1, dtype=np.bool_)

    def set(self) -> None:
        self.flag[0] = True

    def is_set(self) -> bool:
        return bool(self.flag[0])
