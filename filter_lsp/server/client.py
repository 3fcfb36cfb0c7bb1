"""What the editor can do, and whether it is still there."""

import os
import sys
from typing import Any

from lsprotocol import types

from filter_lsp.server.buffer import ENCODINGS


class Client:
    def __init__(self, capabilities: types.ClientCapabilities, process_id: int | None = None) -> None:
        self._capabilities = capabilities
        # A client in a container or on another machine names a process that we never see.
        self._process_id = process_id if process_id and process_id > 0 and _exists(process_id) else None

        offered = self._get("general.position_encodings") or ()
        self.encoding = types.PositionEncodingKind(next((name for name in offered if name in ENCODINGS), "utf-16"))
        self.pulls_diagnostics = self._get("text_document.diagnostic") is not None
        self.related_information = self._in_diagnostics("related_information")
        self.diagnostic_tags = getattr(self._in_diagnostics("tag_support"), "value_set", ())
        self.snippets = self.can("text_document.completion.completion_item.snippet_support")
        # A client that lists its kinds of completion item also copes with the ones that it does not know.
        self.newer_completion_kinds = self.can("text_document.completion.completion_item_kind.value_set")
        self.completion_tags = self.can("text_document.completion.completion_item.tag_support")
        self.markdown_hover = self._prefers_markdown("text_document.hover.content_format")
        self.markdown_completion = self._prefers_markdown(
            "text_document.completion.completion_item.documentation_format"
        )
        self.nested_symbols = self.can("text_document.document_symbol.hierarchical_document_symbol_support")
        self.versioned_edits = self.can("workspace.workspace_edit.document_changes")

    def can(self, capability: str) -> bool:
        """`capability` is a dotted path in the client's capabilities."""
        return bool(self._get(capability))

    @property
    def is_gone(self) -> bool:
        return self._process_id is not None and not _exists(self._process_id)

    def _get(self, path: str) -> Any:
        value: object = self._capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def _in_diagnostics(self, name: str) -> Any:
        return self._get(f"text_document.diagnostic.{name}") or self._get(f"text_document.publish_diagnostics.{name}")

    def _prefers_markdown(self, path: str) -> bool:
        return next(iter(self._get(path) or ()), None) == types.MarkupKind.Markdown


def _exists(process_id: int) -> bool:
    if sys.platform == "win32":
        return True  # there, signal 0 is Ctrl-C; the end of input has to do
    try:
        os.kill(process_id, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        return True
    return True
