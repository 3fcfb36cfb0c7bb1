"""How a server takes filters over HTTP. A dialect that has URLs exports an `API` from its `endpoints` module."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from filter_lsp.core.findings import Finding
from filter_lsp.dialects.registry import exports
from filter_lsp.schema.model import Schema


class Request(NamedTuple):
    """Any part may have holes."""

    host: str  # in lower case; empty if the URL is relative, or its base is a hole
    path: str  # without a hole that stands for the base
    parameters: Mapping[str, str]  # decoded
    body: str

    def is_on(self, *domains: str) -> bool:
        return any(f".{self.host}".endswith(f".{domain}") for domain in domains)


class Endpoint(NamedTuple):
    schema: str | Schema | None
    certain: bool  # otherwise the path is a generic one with no second sign, and only a directive makes it ours
    takes_body: bool = False  # a JSON body is a filter
    refused_keys: tuple[str, ...] = ()  # of that body
    own_keys: tuple[str, ...] = ()  # of that body: this endpoint reads them, though they are no part of a filter
    query_only: tuple[str, ...] = ()  # parameters that work here, though they fail as members of a body
    terms_win: bool = False  # a term parameter replaces the filter parameter
    faults: Sequence[Finding] = ()  # with offsets in the path


class Api(NamedTuple):
    endpoint: Callable[[Request], Endpoint | None]

    names: tuple[bytes, ...]
    """A file with a URL that is certainly ours holds one of these, or else `filter` and one of the `hints`."""

    hints: tuple[bytes, ...]
    """Regular expressions, each starting with plain letters so that it is fast."""

    filter_parameter: str | None = None
    """The parameter whose value is a whole filter."""

    term_parameters: Mapping[str, str] = {}
    """Parameters that each give one term, `name:value`, with a pattern of the values that the server surely keeps."""

    member_parameters: str | None = None
    """A pattern of the parameters that the server reads as members of a JSON body."""

    query_limit: int | None = None


@cache
def apis() -> dict[str, Api]:
    return exports("endpoints", "API")


def route(routes: Mapping[str, str], path: str) -> str | None:
    """The value of the first pattern that the whole path fits; `*` in a pattern is one segment."""
    path = path.strip("/")
    return next((value for key, value in routes.items() if re.fullmatch(key.replace("*", "[^/]+"), path)), None)
