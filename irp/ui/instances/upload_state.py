"""An uploaded file, with what the visitor has said about it, and what came of reading it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from irp.formats.instances.loading import read_instance
from irp.formats.instances.reading import Reading
from irp.model import InputError, Instance
from irp.ui.instances.adding import add_with_unique_name
from irp.ui.visitors.session import change_rules, session
from irp.ways_out import WayOut


@dataclass
class Upload:
    filename: str
    data: bytes
    options: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, list[str]] = field(default_factory=dict)
    assuming: bool = False
    assumptions: dict[str, float] = field(default_factory=dict)  # the visitor's own values
    key: str | None = None  # of the session's entry
    reading: Reading = field(default_factory=Reading)
    error: InputError | None = None
    eased: str | None = None  # a way out that the file itself does not have

    @property
    def instance(self) -> Instance | None:
        entry = session().entries.get(self.key or "")
        return entry.instance if entry else None

    def read(self, **options: Any) -> None:
        self.options |= options
        self.reading, self.error, self.eased = Reading(), None, None
        said: dict[str, Any] = {"columns": self.columns, "assume": self.assumptions if self.assuming else False}
        try:
            read = read_instance(self.data, self.filename, self.reading, **said, **self.options)
        except InputError as error:
            self.error = error
        else:
            self._offer(read, overruled=options)

    def _offer(self, instance: Instance, overruled: Collection[str]) -> None:
        """In place of the last reading, and with the rules that the visitor has set on that in the sidebar."""
        earlier = session().entries.get(self.key or "")
        self.key = add_with_unique_name(instance, instead_of=self.key)
        if earlier:
            change_rules(**{rule: value for rule, value in earlier.changes.items() if rule not in overruled})

    def choose(self, key: str, headings: Sequence[str]) -> None:
        """A column means one thing, so it leaves whatever it was chosen for before."""
        for other, chosen in self.columns.items():
            self.columns[other] = [heading for heading in chosen if heading not in headings]
        self.columns[key] = [heading for heading in self.reading.headings if heading in headings]
        self.read()

    def set_assuming(self, wanted: bool) -> None:
        self.assuming = wanted
        self.read()

    def assume(self, name: str, value: float | None) -> None:
        self.assumptions.pop(name, None)
        self.assumptions |= {} if value is None else {name: value}
        self.read()

    def take(self, way: WayOut) -> None:
        if way.settings:
            # An assumed fleet would follow the new setting, and the offer was for the fleet as it stands.
            fleet = {name: getattr(way.instance, name) for name in ("capacity", "vehicles")}
            self.read(**{name: fleet[name] for name in fleet.keys() & self.reading.assumed} | way.settings)
        else:
            self._offer(way.instance, overruled=("vehicles", "policy"))
            self.eased = way.words
