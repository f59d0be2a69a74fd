"""Undo and redo."""

from collections import deque
from dataclasses import replace

from irp.planning.draft import Draft
from irp.planning.edits import Step

MOST_STEPS = 200


class History:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.past: deque[Step] = deque(maxlen=MOST_STEPS)  # each draft, with the words of the step that left it
        self.future: deque[Step] = deque()

    def take(self, step: Step) -> str:
        """Each of these returns what it did, or nothing."""
        if step.draft == self.draft:
            return ""
        self.future.clear()
        return self._go(step, self.past)

    def undo(self) -> str:
        return f"Undone: {self._go(self.past.pop(), self.future)}" if self.past else ""

    def redo(self) -> str:
        return self._go(self.future.pop(), self.past) if self.future else ""

    def _go(self, step: Step, behind: deque[Step]) -> str:
        behind.append(Step(replace(self.draft), step.words))  # a copy, without all that it has worked out
        self.draft = step.draft
        return step.words
