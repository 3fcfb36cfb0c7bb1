"""The outline of a document: its filters, and the properties that each tests."""

from collections.abc import Sequence
from typing import NamedTuple

from filter_lsp.core.spans import Span
from filter_lsp.core.tree import Comparison
from filter_lsp.core.wording import clip, visible
from filter_lsp.hosts.base import Snippet
from filter_lsp.project.document import Document

_NAME_LENGTH = 80


class Symbol(NamedTuple):
    name: str
    detail: str
    span: Span
    children: Sequence["Symbol"] = ()  # each lies within `span`


def symbols(document: Document, *, conditions: bool = True) -> list[Symbol]:
    distinct = {snippet.body.extent: snippet for snippet in document.snippets if snippet.body.text.strip()}
    return [
        Symbol(_short(snippet.body.text), snippet.dialect, extent, _conditions(document, snippet) if conditions else ())
        for extent, snippet in sorted(distinct.items())
    ]


def _conditions(document: Document, snippet: Snippet) -> list[Symbol]:
    return [_condition(snippet, found) for found in document.filter(snippet).comparisons if found.name.strip()]


def _condition(snippet: Snippet, comparison: Comparison) -> Symbol:
    test = snippet.body.text[comparison.operator_span.start : comparison.span.end]
    return Symbol(_short(comparison.name), _short(test), snippet.body.source_span(comparison.span))


def _short(text: str) -> str:
    return clip(visible(clip(" ".join(text.split()), _NAME_LENGTH)), _NAME_LENGTH)
