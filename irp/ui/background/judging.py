"""A challenge's judge in the background. It is not `Work`, since it goes on while the lecturer is away."""

import logging
import threading
import time

from irp.classroom.host import Host
from irp.classroom.judge import Judge
from irp.model import InputError, StopSignal
from irp.ui.background.compilation import compiling, how_far
from irp.ui.background.cores import CORES, Claim
from irp.ui.messages import FAULT

LINGER_SECONDS = 15  # with its workers ready for the next entry
RETRY_SECONDS = 10

_log = logging.getLogger(__name__)
_lock = threading.Lock()
JUDGING: dict[Host, "Judging"] = {}


class Judging(threading.Thread):
    def __init__(self, host: Host) -> None:
        super().__init__(name="judge", daemon=True)
        self.host, self.judge, self.signal = host, Judge(host), StopSignal()
        self.error: str | None = None

    @property
    def delay(self) -> str | None:
        """What it is waiting for, as a sentence for the page."""
        return f"{self.error} It will be tried again." if self.error else how_far() if compiling() else None

    def run(self) -> None:
        claim = Claim(CORES, self.host.owner)  # the class shares the cores as one visitor
        try:
            self.judge.run(self.signal, LINGER_SECONDS, workers=CORES.count, gate=claim)
        except InputError as error:
            self.error = str(error)
        except Exception:
            _log.exception("Judging a challenge failed")
            self.error = FAULT
        finally:
            claim.close()
        retry_at = time.monotonic() + RETRY_SECONDS
        while self.error and not self.signal.is_set() and time.monotonic() < retry_at:
            time.sleep(0.1)
        with _lock:
            del JUDGING[self.host]


def keep_judging(host: Host) -> None:
    """Whoever looks at a challenge calls this, which is also how the scoring goes on after a restart."""
    with _lock:
        if host not in JUDGING and host.to_judge():
            JUDGING[host] = Judging(host)
            JUDGING[host].start()


def end_judging(seconds: float) -> None:
    judgings = [*JUDGING.values()]
    for judging in judgings:
        judging.signal.set()
    for judging in judgings:
        judging.join(seconds)
