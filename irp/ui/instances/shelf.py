"""Putting the visitor's own instances on offer, without pushing another off."""

from itertools import count

from irp.model import Instance
from irp.model.generator import Recipe
from irp.ui.session import add_instance, session


def offer(instance: Instance, recipe: Recipe | None = None, *, instead_of: str | None = None) -> str:
    """Add and select an instance, numbering its name if a different one has it. Returns its key.

    `instead_of` is the key of an earlier version, which goes.
    """
    entries = session().entries
    if instead_of:
        entries.pop(instead_of, None)
    own = {entry.original.name: entry.original for entry in entries.values() if not entry.sample}
    named = (instance.replace(name=f"{instance.name} ({number})") if number > 1 else instance for number in count(1))
    return add_instance(next(new for new in named if own.get(new.name, new) == new), recipe)
