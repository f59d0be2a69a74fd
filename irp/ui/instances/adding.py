"""Adding to the visitor's own instances, without replacing another of the same name."""

from itertools import count

from irp.model import Instance
from irp.model.generator import Recipe
from irp.ui.visitors.session import add_instance, remove_instance, session


def add_with_unique_name(instance: Instance, recipe: Recipe | None = None, *, instead_of: str | None = None) -> str:
    """Add and select an instance, numbering its name if a different one has it. Returns its key.

    `instead_of` is the key of an earlier version, which goes.
    """
    if instead_of:
        remove_instance(instead_of)
    own = {entry.original.name: entry.original for entry in session().library.instances.values()}
    named = (instance.replace(name=f"{instance.name} ({number})") if number > 1 else instance for number in count(1))
    return add_instance(next(new for new in named if own.get(new.name, new) == new), recipe)
