"""`irp variants`"""

from pathlib import Path
from typing import Annotated

import typer

from irp.classroom.host import MOST_STUDENTS
from irp.classroom.variants import variant, words_of
from irp.cli.batch import counting
from irp.cli.describe import one_line, print_notes
from irp.cli.options import InstanceFile, InstanceOptions, with_option_groups
from irp.formats import instance_bytes
from irp.formats.cells.text import decode
from irp.formats.files import explained, read_file, write_file
from irp.formats.messages import at, quoted
from irp.model import InputError
from irp.model.errors import whole_number
from irp.model.wording import counted

LONGEST_NAME = 60


@with_option_groups
def variants(
    file: InstanceFile,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="It gets a file for each student.")],
    reading: InstanceOptions,
    students: Annotated[Path | None, typer.Option(metavar="FILE", help="A text file with a name on each line.")] = None,
    count: Annotated[int | None, typer.Option(metavar="N", help="For students 1 to N, without names.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed gives other variants.")] = 1,
) -> None:
    """Draw a variant of an instance for each student. `irp check FOLDER` marks each plan against its own."""
    if (students is None) == (count is None):
        raise InputError("Give either --students or --count.")
    names = _names_in(students) if students else _numbered(count)
    instance, contents = reading.read(file)[0], {}
    with counting("Drawing", len(names)) as advance:
        for name in names:
            path = output / f"{words_of(name).replace(' ', '-')}.json"
            contents[path] = instance_bytes(variant(instance, name, seed), path.suffix)
            advance()
    for path, content in contents.items():
        if path.exists() and read_file(path) != content:  # the student may be working on it
            raise InputError(f"{path} holds another instance, so nothing was written. Choose another folder.")
    with explained("write", output):
        output.mkdir(parents=True, exist_ok=True)
    for path, content in contents.items():
        write_file(path, content)
    print(one_line(f"Wrote {counted(len(names), 'variant')} of {instance.name} to {output}"))


def _numbered(count: int | None) -> list[str]:
    last = whole_number(count, "The number of students", "count", 1, MOST_STUDENTS)
    return [f"Student {number}" for number in range(1, last + 1)]


def _names_in(path: Path) -> list[str]:
    data, notes, names = read_file(path), list[str](), dict[str, str]()
    with at(str(path)):
        for number, line in enumerate(decode(data, notes).splitlines(), 1):
            name = " ".join(line.replace('"', "").split()).strip(",; ")  # as a spreadsheet may have saved it
            if not (words := words_of(name)):
                continue
            if len(words.encode()) > 4 * LONGEST_NAME or len(name) > LONGEST_NAME:
                raise InputError(f"Line {number} is too long for a name, which has at most {LONGEST_NAME} characters.")
            if words in names:
                raise InputError(f"{quoted(name)} on line {number} cannot be told from {quoted(names[words])}.")
            names[words] = name
        whole_number(len(names), "The number of students", "students", 1, MOST_STUDENTS)
    print_notes(notes, str(path))
    return list(names.values())
