"""`filter-lsp schema`."""

from pathlib import Path

import click

from filter_lsp.core.properties import Property
from filter_lsp.core.wording import visible
from filter_lsp.schema.reader import bundled_names, bundled_schema, load_schema

_WIDEST_NAME = 50


@click.group("schema", short_help="List, show or import the schemas that say which properties exist.")
def command() -> None:
    """A schema says which properties a filter may name, and their types."""


@command.command("list")
def list_schemas() -> None:
    """List the bundled schemas."""
    width = max(map(len, bundled_names()))
    for name in bundled_names():
        print(f"{name:{width}}  {len(bundled_schema(name).properties):3} properties")


@command.command("show")
@click.argument("name")
def show_schema(name: str) -> None:
    """Print the properties of a bundled schema or a TOML file, one a line."""
    properties = load_schema(name, Path.cwd()).properties.values()
    width = min(max((len(property.name) for property in properties), default=0), _WIDEST_NAME)
    for property in properties:
        kind = f"{property.type}{', many' * property.many}"
        print(visible(f"{property.name:{width}}  {kind:14}  {_notes(property)}".rstrip()))


def _notes(property: Property) -> str:
    notes = (
        "Deprecated." if property.deprecated else "",
        property.description,
        f"Values: {', '.join(property.values)}." if property.values else "",
    )
    return " ".join(note for note in notes if note)
