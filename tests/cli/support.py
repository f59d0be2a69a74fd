from typing import NamedTuple

from irp.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def irp(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return Outcome(status, *capsys.readouterr())


def error_of(capsys, *arguments):
    """The message of a command that must refuse its input with status 2, one line and no output."""
    status, out, err = irp(capsys, *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    return err.removeprefix("Error: ").strip()
