"""The codes that a site knows: document types, indicators and CPV divisions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from filter_lsp.schema.model import Schema
from filter_lsp.schema.reader import bundled_schema

NOTICES = "redflags/notices"
RETIRED = "depr."  # starts the ID of an indicator that flags no new notices


def with_site_codes(schema: Schema) -> Schema:
    """The server's types are fixed; a schema only adds values, such as a site's own indicators."""
    properties = {
        name: replace(built_in, values={**built_in.values, **schema.properties.get(name, built_in).values})
        for name, built_in in bundled_schema(NOTICES).properties.items()
    }
    return Schema(schema.name, properties, resource=NOTICES, files=schema.files, closed=schema.closed)


def codes(schema: Schema, type: str) -> Mapping[str, str]:
    return schema.properties[type].values


def indicator(schema: Schema, written: str) -> str | None:
    """The ID as the catalog spells it; the server ignores letter case."""
    return _indicators(schema).get(written.lower())


def label(schema: Schema, type: str, value: str) -> str:
    key = {"cpv": value[:2], "doc": value.upper(), "indicators": indicator(schema, value)}.get(type)
    return codes(schema, type).get(key or "", "")


@lru_cache(maxsize=16)
def _indicators(schema: Schema) -> dict[str, str]:
    return {name.lower(): name for name in codes(schema, "indicators")}
