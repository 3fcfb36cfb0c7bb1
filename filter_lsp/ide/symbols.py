"""The outline of a document: its filters, and the properties that each tests."""

from collections.abc import Sequence
from typing import NamedTuple

from filter_lsp.analysis.filter import Filter
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import clip, visible
from filter_lsp.hosts.base import Snippet
from filter_lsp.ide.effort import is_huge
from filter_lsp.project.document import Document

_NAME_LENGTH = 80


class Symbol(NamedTuple):
    name: str
    detail: str
    span: Span
    children: Sequence["Symbol"] = ()  # each lies within `span`


def symbols(document: Document, *, conditions: bool = True) -> list[Symbol]:
    distinct = {snippet.body.extent: snippet for snippet in document.snippets if snippet.body.text.strip()}
    found = []
    for extent, snippet in sorted(distinct.items()):
        filter = document.filter(snippet)
        # A comment above the filter is no part of its name.
        name = _short(filter.text[filter.tokens[0].span.start :] if filter.tokens else filter.text)
        children = _conditions(snippet, filter) if conditions and not is_huge(snippet) else []
        found.append(Symbol(name or "…", snippet.dialect, extent, children))
    return found


def _conditions(snippet: Snippet, filter: Filter) -> list[Symbol]:
    """One for each place, though a term that searches several fields is several comparisons."""
    found: dict[Span, Symbol] = {}
    for comparison in filter.comparisons:
        name = _short(comparison.name_span.of(filter.text).strip("\"'"))
        if name and not filter.has_hole(comparison.name_span):
            values = ", ".join(value.text for value in comparison.values)
            has_operator = comparison.operator_span != comparison.name_span
            detail = _short(f"{comparison.operator_span.of(filter.text)} {values}") if has_operator else ""
            found.setdefault(comparison.span, Symbol(name, detail, snippet.body.source_span(comparison.span)))
    return list(found.values())


def _short(text: str) -> str:
    return clip(visible(clip(" ".join(text.split()), _NAME_LENGTH)), _NAME_LENGTH)
