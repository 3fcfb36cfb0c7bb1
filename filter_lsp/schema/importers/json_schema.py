"""Properties from a JSON Schema, or from a component of an OpenAPI file."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import unquote

from filter_lsp.core.errors import FilterLspError
from filter_lsp.core.properties import Property, Type
from filter_lsp.core.wording import choices
from filter_lsp.schema.importers.base import MAX_PROPERTIES, Imported, choose, widest

Node = dict[Any, Any]

_MAX_PARTS = 8  # of a dotted name
_COMBINATIONS = ("allOf", "anyOf", "oneOf")
_TYPES = {"string": Type.STRING, "integer": Type.LONG, "number": Type.DOUBLE, "boolean": Type.BOOLEAN}
_FORMATS = {
    ("integer", "int32"): Type.INTEGER,
    ("number", "float"): Type.FLOAT,
    ("number", "decimal"): Type.DECIMAL,
    ("string", "date"): Type.DATE,
    ("string", "date-time"): Type.DATETIME,
    ("string", "time"): Type.TIME,
    ("string", "uri"): Type.URL,
    ("string", "url"): Type.URL,
}


class _Pending(NamedTuple):
    name: str
    nodes: list[Node]  # all that describe it
    many: bool
    above: tuple[int, ...]  # the identities of the objects on the way here


def is_json_schema(document: Node) -> bool:
    """As opposed to a sample record, which may well have a `type`, or `properties` as in GeoJSON."""
    if "json-schema.org" in str(document.get("$schema")) or any(components(document)):
        return True
    if document.get("type", "object") not in ("object", "array"):
        return False
    inner = [*_table(document, "properties").values(), document.get("items"), *_options(document)]
    return any(isinstance(node, dict) and not {"type", "$ref", "enum", "properties"}.isdisjoint(node) for node in inner)


def components(document: Node) -> dict[str, Node]:
    tables = (
        _table(_table(document, "components"), "schemas"),
        *(_table(document, key) for key in ("definitions", "$defs")),
    )
    return {str(name): node for table in tables for name, node in table.items() if isinstance(node, dict)}


def import_component(document: Node, name: str | None, also: Sequence[str] = ()) -> Imported:
    """By default the document's own properties, or its only object. `also` are further names to offer."""
    reader = _Reader(document)
    nodes = {key: node for key, node in components(document).items() if reader.is_object(node)}
    if reader.is_object(document) and name in (None, document.get("title")) and name not in nodes:
        return reader.read(document)
    if not nodes and not also:
        raise FilterLspError("it has no component with properties")
    return reader.read(nodes[choose(name, [*also, *nodes], "component")])


class _Reader:
    def __init__(self, document: Node) -> None:
        self.document = document
        self.unfollowed: set[str] = set()

    def is_object(self, node: Node) -> bool:
        return any(_table(part, "properties") for part in _Reader(self.document)._parts([node])[0])

    def read(self, root: Node) -> Imported:
        """Breadth first, so that a limit cuts off only the longest names."""
        properties = []
        notes = []
        pending = deque([_Pending("", [root], False, ())])
        while pending:
            name, nodes, many, above = pending.popleft()
            parts, is_list = self._parts(nodes)
            many = bool(name) and (many or is_list)
            tables = [table for part in parts if (table := _table(part, "properties"))]
            if name:
                properties.append(_property(name, parts, many, is_object=bool(tables)))
            # An object is followed into itself once, for `parent.name`.
            if not tables or above.count(id(tables[0])) > 1 or len(above) >= _MAX_PARTS:
                continue
            if len(properties) + len(pending) > MAX_PROPERTIES:
                notes = [f"Only the {MAX_PROPERTIES:,} or so shortest names are listed."]
                continue
            members: dict[str, list[Node]] = {}
            for key, node in (member for table in tables for member in table.items()):
                members.setdefault(f"{name}.{key}" if name else str(key), []).append(node)
            pending += (_Pending(inner, found, many, (*above, id(tables[0]))) for inner, found in members.items())
        if self.unfollowed:
            notes.append(f"Not found in this file, and so taken for `json`: {choices(sorted(self.unfollowed))}.")
        return Imported(properties, notes=notes)

    def _parts(self, nodes: list[Node]) -> tuple[list[Node], bool]:
        """The nodes with all that they refer to, combine or hold as items; and whether one is an array."""
        parts: dict[int, Node] = {}
        pending: deque[object] = deque(nodes)
        while pending:
            node = pending.popleft()
            if isinstance(node, dict) and id(node) not in parts:
                parts[id(node)] = node
                pending += (self._target(node.get("$ref")), *_options(node), node.get("items"))
        return list(parts.values()), any("items" in part or "array" in _kinds(part) for part in parts.values())

    def _target(self, reference: object) -> Any:
        if not isinstance(reference, str):
            return None
        found: Any = self.document if reference == "#" or reference.startswith("#/") else None
        for step in unquote(reference).split("/")[1:]:
            members = {str(index): item for index, item in enumerate(found)} if isinstance(found, list) else found
            found = members.get(step.replace("~1", "/").replace("~0", "~")) if isinstance(members, dict) else None
        if found is None:
            self.unfollowed.add(reference)
        return found


def _property(name: str, parts: list[Node], many: bool, *, is_object: bool) -> Property:
    listed = [value for part in parts for value in _values(part)]
    types = {
        _FORMATS.get((kind, str(part.get("format"))), _TYPES.get(kind, Type.JSON))
        for part in parts
        for kind in _kinds(part)
        if kind not in ("null", "array")
    }
    values = [value for value in listed if isinstance(value, str)]
    # `anyOf: [{enum: [...]}, {type: string}]` allows any text.
    is_open = any(
        "string" in _kinds(it) and not _values(it) for part in parts for it in _options(part, _COMBINATIONS[1:])
    )
    if is_object:
        kind = Type.REFERENCE
    elif values and types <= {Type.STRING} and not is_open:
        kind = Type.ENUM
    elif not types and listed and all(type(value) is int for value in listed):
        kind = Type.LONG
    else:
        kind = widest(types)
    described = (part[key] for key in ("description", "title") for part in parts if isinstance(part.get(key), str))
    return Property(
        name,
        kind,
        many=many,
        values=dict.fromkeys(values if kind is Type.ENUM else (), ""),
        description=" ".join(next(described, "").split()),
        deprecated=any(part.get("deprecated") is True for part in parts),
    )


def _table(node: Node, key: str) -> Node:
    table = node.get(key)
    return table if isinstance(table, dict) else {}


def _options(node: Node, keys: Sequence[str] = _COMBINATIONS) -> Iterator[Node]:
    return (
        option for key in keys if isinstance(node.get(key), list) for option in node[key] if isinstance(option, dict)
    )


def _kinds(node: Node) -> list[str]:
    kinds = node.get("type")
    return [kind for kind in (kinds if isinstance(kinds, list) else [kinds]) if isinstance(kind, str)]


def _values(node: Node) -> list[Any]:
    listed = node["enum"] if isinstance(node.get("enum"), list) else [node.get("const")]
    return [value for value in listed if value is not None]
