"""Text that the server reads into a filter, shown in place."""

from typing import NamedTuple

from filter_lsp.core.spans import Span
from filter_lsp.dialects.registry import get_dialect
from filter_lsp.project.document import Document


class Hint(NamedTuple):
    offset: int
    label: str


def inlay_hints(document: Document, within: Span) -> list[Hint]:
    """In order, with one hint for each place."""
    labels: dict[int, str] = {}
    for snippet in document.snippets_in(within):
        filter = document.filter(snippet)
        own: dict[int, str] = {}
        for offset, label in get_dialect(snippet.dialect).implied(filter) if filter.well_formed else ():
            # Where two strings meet, an opening bracket belongs to the later one.
            beside = Span(offset, offset + 1 if label.endswith("(") and offset < len(filter.text) else offset)
            place = snippet.body.source_span(beside).start
            own[place] = own.get(place, "") + label
        labels |= own  # one string can be part of several filters
    return [Hint(*hint) for hint in sorted(labels.items()) if within.touches(hint[0])]
