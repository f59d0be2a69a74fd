"""An uploaded file, with what the visitor has said about it, and what came of reading it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from pydantic import Field

from irp.formats.documents import checked
from irp.formats.instances.loading import read_instance
from irp.formats.instances.road_sheets import MatrixFile
from irp.formats.tables.reading import Reading
from irp.keeping.content import Kind, subject_of
from irp.keeping.inputs import KeptFile, KeptInstance, Purpose, Said
from irp.model import InputError, Instance
from irp.model.instance import ENDINGS
from irp.ui.instances.state import INSTANCES
from irp.ui.notices import delete_with_undo
from irp.ui.state.choice import add_instance, change_rules, entry_of, kept_instance, replace_instance, select_instance
from irp.ui.state.tab import current_tab, current_visitor, shelf
from irp.ui.table_controls import Change
from irp.what_if.ways_out import WayOut

Option = Literal["periods", "capacity", "vehicles", "policy", "cost_per_km", "speed", "shift", "unloading"]


class Choices(Said):
    """They are stored with the file."""

    supplier: str | None = None
    of_distances: Said = Said()
    options: dict[Option, str | float | None] = Field(default_factory=dict)
    assuming: bool = False
    assumptions: dict[str, float] = Field(default_factory=dict)  # the visitor's own values
    key: str | None = None  # of the instance that was made of it
    made: str = ""  # that instance's subject, by which it is known to be unchanged
    eased: str | None = None  # a way out that the file itself does not have


@dataclass(frozen=True)
class Upload:
    item_id: str
    file: KeptFile
    choices: Choices
    reading: Reading
    read: Instance | None
    error: InputError | None

    @classmethod
    def of(cls, item_id: str, file: KeptFile) -> "Upload":
        choices, reading = checked(Choices, file.choices), Reading()
        said: dict[str, Any] = {
            **vars(choices.layout),
            "supplier": choices.supplier,
            "distances_layout": vars(choices.of_distances.layout),
            "assume": choices.assumptions if choices.assuming else False,
        }
        said |= choices.options | {"distances": file.distances and MatrixFile(*file.distances)}
        try:
            return cls(item_id, file, choices, reading, read_instance(file.data, file.name, reading, **said), None)
        except InputError as error:
            return cls(item_id, file, choices, reading, None, error)

    @property
    def key(self) -> str | None:
        """Of the instance that was made of it, while that is still on offer as it was made."""
        item = shelf().get(self.choices.key)
        return item.id if item and item.subject == self.choices.made else None

    @property
    def instance(self) -> Instance | None:
        return None if self.error else entry_of(self.key).instance if self.key else self.read


def current_upload() -> Upload | None:
    if not (item := shelf().get(INSTANCES.now.upload)):
        return None
    file = current_visitor().content(item.id, KeptFile)
    return current_tab().memo(Upload, (item.id, file), lambda: Upload.of(item.id, file))


def receive(name: str, data: bytes) -> None:
    """A file that was here before keeps what was said about it, and a mended one of its name keeps the columns."""
    file = KeptFile(name, data, Purpose.INSTANCE)
    namesakes = [item for item in shelf().items(Kind.FILE) if (item.subject, item.name) == (Purpose.INSTANCE, name)]
    if namesakes and namesakes[-1].settings == file.label.settings:
        shelf().touch(item_id := namesakes[-1].id)
    else:
        if namesakes:
            columns = current_visitor().content(namesakes[-1].id, KeptFile).choices.get("columns", {})
            headings = Upload.of("", file).reading.headings
            if all(heading in headings for chosen in columns.values() for heading in chosen):
                file = replace(file, choices={"columns": columns})
        item_id = current_visitor().add(file)
    INSTANCES.change(upload=item_id)
    revise()


def close(item_id: str) -> None:
    """A file that gave no instance goes to the bin, and the one before it comes back."""
    upload = current_upload()
    if upload and upload.item_id == item_id and not upload.choices.key:
        delete_with_undo(item_id)
    elif upload and upload.item_id == item_id:
        shelf().clear_away(Purpose.INSTANCE)


def revise(*, overruled: Collection[str] = (), eased: WayOut | None = None, **changes: Any) -> None:
    """Read the file on show again, with other choices or other `distances`, and offer what comes of it."""
    if not (before := current_upload()):
        return
    distances = changes.pop("distances", before.file.distances)
    choices: dict[str, Any] = before.choices.model_dump() | changes | {"eased": eased.words if eased else None}
    upload = Upload.of(before.item_id, replace(before.file, choices=choices, distances=distances))
    if instance := eased.instance if eased else upload.read:
        choices |= {"key": _offer(instance, before.key, overruled), "made": subject_of(instance)}
    file = replace(upload.file, choices=choices)
    current_visitor().put(before.item_id, file)
    current_tab().memo(Upload, (before.item_id, file), lambda: replace(upload, file=file, choices=Choices(**choices)))


def _offer(instance: Instance, key: str | None, overruled: Collection[str]) -> str:
    """In place of the last reading, and with the rules that the visitor has set on that in the sidebar."""
    if not (key and (earlier := kept_instance(key))):
        return add_instance(instance)
    rules = entry_of(key).changes
    replace_instance(key, KeptInstance(instance.replace(name=earlier.instance.name)))
    select_instance(key)
    change_rules(**{rule: getattr(instance, rule) for rule in rules if rule in overruled})
    return key


def set_options(**options: Any) -> None:
    if upload := current_upload():
        revise(options={**upload.choices.options, **options}, overruled=options)


def say(item_id: str, change: Change, *, of_distances: bool = False) -> None:
    if (upload := current_upload()) and upload.item_id == item_id:
        said = upload.choices.of_distances if of_distances else upload.choices
        revise(**({"of_distances": said.model_dump() | change(said)} if of_distances else change(said)))


def use_distances(file: tuple[str, bytes] | None) -> None:
    """The same file keeps what was said about it."""
    same = (upload := current_upload()) and upload.file.distances == file
    revise(distances=file, of_distances=upload.choices.of_distances.model_dump() if upload and same else {})


def assume(name: str, value: float | None) -> None:
    if upload := current_upload():
        assumptions = upload.choices.assumptions | {name: value}
        revise(assumptions={each: amount for each, amount in assumptions.items() if amount is not None})


def take(way: WayOut) -> None:
    if way.settings and way.settings.keys() <= set(get_args(Option)) and (upload := current_upload()):
        # An assumed fleet would follow the new setting, and the offer was for the fleet as it stands.
        fleet = {name: getattr(way.instance, name) for name in ("capacity", "vehicles")}
        set_options(**{name: fleet[name] for name in fleet.keys() & upload.reading.assumed} | way.settings)
    else:
        revise(eased=way, overruled=("vehicles", "policy", *ENDINGS))
