"""Properties guessed from sample records. A sample cannot show that a set of values is closed, so none is an enum."""

import re
from collections import defaultdict
from typing import Any

from filter_lsp.core.errors import FilterLspError
from filter_lsp.core.properties import WHOLE_NUMBERS, Property, Type
from filter_lsp.core.wording import choices, code, counted
from filter_lsp.schema.importers.base import MAX_PROPERTIES, Imported, choose, widest

_ENVELOPES = ("data", "items", "results", "records", "rows", "content", "value")
_DAY, _CLOCK = r"\d{4}-[01]\d-[0-3]\d", r"[0-2]\d:[0-5]\d(?::\d\d(?:\.\d+)?)?"
_TEXTS = {
    Type.DATE: re.compile(_DAY),
    Type.DATETIME: re.compile(rf"{_DAY}[T ]{_CLOCK}(?:Z|[-+]\d\d(?::?\d\d)?)?"),
    Type.TIME: re.compile(r"[0-2]\d:[0-5]\d:\d\d(?:\.\d+)?"),
}


def import_samples(documents: list[Any], name: str | None) -> Imported:
    records, origin = _records(documents, name)
    types: dict[str, set[Type]] = defaultdict(set)
    many = set()

    def note(path: str, value: Any, in_list: bool) -> None:
        seen = types[path]
        if len(types) > MAX_PROPERTIES:
            raise FilterLspError(f"its records have more than {MAX_PROPERTIES:,} different properties")
        if in_list or isinstance(value, list):
            many.add(path)
        if isinstance(value, list):
            for item in value:
                note(path, item, True)
        elif isinstance(value, dict):
            seen.add(Type.REFERENCE)
            for key, inner in value.items():
                note(f"{path}.{key}", inner, in_list)
        elif value is not None and value != "":
            seen.add(_type(value))

    for record in records:
        for key, value in record.items():
            note(str(key), value, False)
    notes = [f"The types are guessed from {counted(len(records), 'record')}{origin}."]
    if empty := [path for path, seen in types.items() if not seen]:
        notes.append(f"Always empty, and so taken for `string`: {choices(empty)}.")
    properties = [Property(path, widest(seen or {Type.STRING}), many=path in many) for path, seen in types.items()]
    return Imported(properties, notes=notes)


def _records(documents: list[Any], name: str | None) -> tuple[list[dict[Any, Any]], str]:
    """The records, which may stand in a response's envelope, and words that say where."""
    records = _objects(documents)
    if not records:
        raise FilterLspError("it is not an OpenAPI file, a JSON Schema or a list of records")
    first = records[0]
    holders = [str(key) for key, value in first.items() if _objects([value])]
    lists = [key for key in holders if isinstance(first.get(key), list)]
    is_response = len(documents) == 1 and documents[0] is first and "id" not in first
    if name is not None:
        key = choose(name, holders, "list of records")
    elif is_response and (known := [key for key in _ENVELOPES if key in holders]):
        key = known[0]
    elif is_response and lists and len(holders) == len(first):
        key = choose(None, lists, "list of records")
    else:
        return records, ""
    return _objects([record.get(key) for record in records]), f" in {code(key)}"


def _objects(values: list[Any]) -> list[dict[Any, Any]]:
    items = (item for value in values for item in (value if isinstance(value, list) else [value]))
    return [item for item in items if isinstance(item, dict)]


def _type(value: object) -> Type:
    if isinstance(value, bool):
        return Type.BOOLEAN
    if isinstance(value, int):
        return Type.LONG if value in WHOLE_NUMBERS[Type.LONG] else Type.DECIMAL
    if isinstance(value, float):
        return Type.DOUBLE
    return next((kind for kind, form in _TEXTS.items() if form.fullmatch(str(value))), Type.STRING)
