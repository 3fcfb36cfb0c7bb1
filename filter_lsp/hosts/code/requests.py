"""Filters in the parameters and bodies of HTTP calls."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.hosts.base import Snippet
from filter_lsp.hosts.code.model import Conversion, Converted, Expression, Invocation, Scalar, is_text
from filter_lsp.hosts.code.program import Request
from filter_lsp.hosts.code.reader import Reader, may_format
from filter_lsp.hosts.urls import find_in_request, find_in_url

_ABSOLUTE = re.compile(r"https?://")


def find_requests(reader: Reader) -> Iterator[Snippet]:
    for call, _ in reader.holding(*reader.program.request_words):
        if isinstance(call, Invocation) and (request := reader.program.request(call, reader.values)):
            yield from (replace(snippet, anchor=call.span) for snippet in _in_request(reader, request))


def _in_request(reader: Reader, request: Request) -> Iterator[Snippet]:
    parts = [reader.urls.of(part) for part in request.address if part]
    if not parts:
        return
    url = _joined(parts)
    if len(parts) > 1:
        yield from find_in_url(url)
    for given in filter(None, (*request.parameters, request.data)):
        yield from _in_parameters(reader, url, given)
    for given in filter(None, (request.json, request.data)):
        for value in reader.values.alternatives(given):
            if given is request.json or not reader.values.members(value):
                body = reader.as_sent(value)
                if body.text.lstrip().startswith("{"):
                    yield from find_in_request(url, {}, body)


def _in_parameters(reader: Reader, url: MappedText, given: Expression) -> Iterator[Snippet]:
    for value in reader.values.alternatives(given):
        if members := reader.values.members(value):
            texts = {name: _parameter(reader, member) for name, member in members.items()}
            plain = all(may_format(reader.values.resolve(members[name]), text) for name, text in texts.items() if text)
            for snippet in find_in_request(url, {name: text for name, text in texts.items() if text}, None):
                yield replace(snippet, formattable=snippet.formattable and plain)
        elif is_text(value) or (isinstance(value, Converted) and value.conversion is Conversion.QUERY):
            query = reader.urls.of(value.value if isinstance(value, Converted) else value)
            if "?" not in url.text and re.match(r"\??[\w\[\]]+=", query.text):
                yield from find_in_url(_with_mark(url, "?", query))


def _parameter(reader: Reader, value: Expression) -> MappedText | None:
    """None if the client leaves it out."""
    if isinstance(value, Scalar):
        return None if value.json == "null" else MappedText.standing_for(value.json, value.span)
    return reader.texts.of(value)


def _joined(parts: Sequence[MappedText]) -> MappedText:
    url = parts[0]
    for path in parts[1:]:
        url = path if _ABSOLUTE.match(path.text) else _with_mark(url, "/", path)
    return url


def _with_mark(left: MappedText, mark: str, right: MappedText) -> MappedText:
    """With the mark once between them."""
    left = left.slice(0, len(left.text.removesuffix(mark)))
    start = right.extent.start
    between = [] if right.text.startswith(mark) else [MappedText.standing_for(mark, Span(start, start))]
    return MappedText.join([left, *between, right])
