"""How a server's client libraries take filters: light data, which a dialect's package may keep in `clients.py`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from filter_lsp.dialects.registry import exports


class Function(NamedTuple):
    """A function that takes a filter."""

    path: str  # a regular expression for how its dotted name ends
    schema: str
    parameters: tuple[str, ...] = ()  # those that can be given by position


@dataclass(frozen=True)
class Library:
    language: str
    package: str
    words: tuple[str, ...]  # each function's name holds one of them
    functions: tuple[Function, ...]  # the first match wins
    argument: str
    classes: tuple[str, ...] = ()  # if there are any, the functions are their methods
    forwarders: tuple[str, ...] = ()  # they call their first argument with their named ones
    appending: tuple[str, ...] = ()  # each of these parameters adds a condition, with its values unquoted


class LiteralType(NamedTuple):
    """A TypeScript type of object literals, whose argument is a model."""

    name: str
    key: str | None = None  # where in a whole request such a literal stands


@dataclass(frozen=True)
class Clients:
    libraries: tuple[Library, ...] = ()
    host: str | None = None  # a file that names it talks to this server
    own_names: tuple[str, ...] = ()  # no other server's filter holds one of them
    takes_objects: bool = False  # a filter can be written as a dict, a list or an object
    types: tuple[LiteralType, ...] = ()
    own_module: str | None = None  # a regular expression for the modules that export the types
    models: Mapping[str, str] = field(default_factory=dict)  # each with its schema
    own_models: str | None = None  # a regular expression for the models that other programs hardly have


@cache
def all_clients() -> dict[str, Clients]:
    """By dialect, for those that have any."""
    return exports("clients", "CLIENTS")
