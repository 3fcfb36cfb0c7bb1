"""A document as one buffer shows it: offsets on one side, the editor's positions on the other."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lsprotocol import types

from filter_lsp.core.edits import Edit
from filter_lsp.core.spans import Span
from filter_lsp.project.document import Document
from filter_lsp.server.buffer import Buffer
from filter_lsp.server.client import Client


class Pane(NamedTuple):
    """A buffer, and the offset in the document at which its text starts; -1 if that is a byte order mark."""

    buffer: Buffer
    start: int

    @property
    def window(self) -> Span:
        return Span(max(self.start, 0), self.start + len(self.buffer.text))

    def range(self, span: Span) -> types.Range:
        return self.buffer.range(span.shifted(-self.start))


class View(NamedTuple):
    """The cells of a notebook are panes of one document. Any other document has one pane."""

    document: Document
    pane: Pane
    panes: Sequence[Pane]
    client: Client

    def offset(self, position: types.Position) -> int:
        return max(self.pane.start + self.pane.buffer.offset(position), 0)

    def span(self, range: types.Range) -> Span:
        return Span(*sorted((self.offset(range.start), self.offset(range.end))))

    def shows(self, span: Span) -> bool:
        return len(self.panes) == 1 or self.pane.window.touches(span.start)

    def range(self, span: Span) -> types.Range:
        return self.pane.range(span)

    def location(self, span: Span) -> types.Location:
        pane = self._pane_of(span)
        return types.Location(pane.buffer.uri, pane.range(span))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        """Those in this pane."""
        return [types.TextEdit(self.range(span), text) for span, text in edits if self.shows(span)]

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        changes: dict[Buffer, list[types.TextEdit]] = {}
        for span, text in edits:
            pane = self._pane_of(span)
            changes.setdefault(pane.buffer, []).append(types.TextEdit(pane.range(span), text))
        if not self.client.versioned_edits:
            return types.WorkspaceEdit(changes={buffer.uri: own for buffer, own in changes.items()})
        return types.WorkspaceEdit(
            document_changes=[
                types.TextDocumentEdit(types.OptionalVersionedTextDocumentIdentifier(buffer.uri, buffer.version), own)
                for buffer, own in changes.items()
            ]
        )

    def _pane_of(self, span: Span) -> Pane:
        return next((pane for pane in self.panes if pane.window.touches(span.start)), self.pane)
