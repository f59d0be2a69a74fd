"""What our JSON files share: careful parsing, a format name with a version, and a checked structure."""

import json
from collections import Counter
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from irp.formats.cells.text import decode
from irp.formats.messages import quoted
from irp.model import InputError

# An empty list takes 2 bytes in a file and 56 in memory. The longest replay has under half this many.
MAX_CONTAINERS = 2_000_000

Document = dict[str, Any]

# Many programs write every number with a point.
Whole = Annotated[int, BeforeValidator(lambda v: int(v) if isinstance(v, float) and v.is_integer() else v)]


class Record(BaseModel):
    """The structure of a JSON object. A mistyped key is refused, since ignoring it would change the problem."""

    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False, defer_build=True)


SomeRecord = TypeVar("SomeRecord", bound=Record)


def parse_json(text: str) -> Document:
    if text.count("[") + text.count("{") > MAX_CONTAINERS:
        raise InputError("The JSON has more lists and objects than any instance or run within the limits.")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        if "\\ud" in text or "\\uD" in text:
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise InputError(f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({cause}).") from None
    except InputError:
        raise
    except UnicodeError:
        raise InputError("The JSON has a \\u escape that is only half a character.") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply or has a number with thousands of digits.") from None
    if not isinstance(document, dict):
        raise InputError("The JSON must be an object, between { and }.")
    return document


def json_document(data: bytes) -> Document:
    return parse_json(decode(data, []))


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    document = dict(pairs)
    if len(document) < len(pairs):
        repeated, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"The key {quoted(repeated)} appears twice in one JSON object.")
    return document


def body(document: Document, kind: str, newest: int) -> Document:
    """The document without its `format` and `version`, once they are known to be ones that we read."""
    if document.get("format") != kind:
        found = f"not {quoted(document['format'])}" if "format" in document else "but it is missing"
        raise InputError(f"The JSON's 'format' must be {kind!r}, {found}.")
    version = document.get("version", 0)
    if type(version) not in (int, float) or version not in range(1, 1000):
        raise InputError(f"The JSON's 'version' must be a whole number such as {newest}.")
    if version > newest:
        raise InputError(f"The file has format version {version}, but this IRP Lab reads up to {newest}: update it.")
    return {key: value for key, value in document.items() if key not in ("format", "version")}


_TAGS = ("(one)", "(each)", "(number)", "(name)")  # steps in the path of a fault that are not keys of the file
_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text",
    "bool_type": "true or false",
    "list_type": "a list",
    "dict_type": "an object",
    "model_type": "an object",
}


def checked(record: type[SomeRecord], value: object, place: str = "") -> SomeRecord:
    try:
        return record.model_validate(value)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # A mistyped key is both unknown and missing, and the unknown one is what the user can search for.
    fault = next((fault for fault in faults if fault["type"] == "extra_forbidden"), faults[0])
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in fault["loc"] if step not in _TAGS)
    path = quoted((place + "".join(steps)).lstrip("."))
    if fault["type"] == "missing":
        raise InputError(f"The JSON has no {path}.")
    if fault["type"] == "extra_forbidden":
        raise InputError(f"The JSON has {path}, which is not a key of this format.")
    found = quoted(json.dumps(fault["input"], ensure_ascii=False))[1:-1]
    if fault["type"] in _EXPECTED:
        raise InputError(f"In the JSON, {path} must be {_EXPECTED[fault['type']]}, not {found}.")
    raise InputError(f"In the JSON, {path} cannot be {found} ({fault['msg'][0].lower()}{fault['msg'][1:]}).")


def json_bytes(document: Document) -> bytes:
    """A line for each key and for each object in a list: short, and still easy to read and to compare."""
    return (_layout(document, "") + "\n").encode()


def _layout(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and (not indent or "format" in value):
        lines = [f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    if isinstance(value, list) and value and value[0] and isinstance(value[0], list) and value[0][0] == 0:  # a matrix
        return "[\n" + ",\n".join(inner + json.dumps(row, separators=(",", ":")) for row in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(", ", ": "))
