"""Where a draft's locks leave no plan: a hint that lifts those that are in the way."""

from dataclasses import replace

from irp.model.visit_words import locks_words
from irp.model.wording import counted
from irp.planning.draft import Draft
from irp.planning.edits import Step
from irp.planning.hints import Hint
from irp.ui.background.compilation import compiling
from irp.what_if.ways_out import fewest_locks_to_lift


def lifting_hint(draft: Draft) -> Hint | None:
    """None if that gives no plan, or if the search that would find one is not compiled yet."""
    if not draft.locks or compiling():
        return None
    if not (way := fewest_locks_to_lift(draft.instance.replace(locks=draft.locks))):
        return None
    lifted = draft.locks - way.instance.locks
    how_many = counted(len(lifted.visits), "lock")
    words = f"Lifting {how_many} gives a plan: {locks_words(draft.instance, lifted)}."
    return Hint(
        words, Step(replace(draft, locks=way.instance.locks), f"Lifted {how_many}"), tuple(sorted(lifted.visits))
    )
