"""A client is not refused for a slip in a part of its message that the server does not read."""

from typing import Any

from lsprotocol import types

from filter_lsp.server.diagnostics import NAME
from filter_lsp.server.view import Json

_LARGEST_NUMBER = 2**31 - 1  # in the protocol; some clients say "to the end" with a larger one
_ANY_OPTIONS = {"tabSize": 2, "insertSpaces": True}


def mended(method: str, params: Json) -> Json:
    match method:
        case types.TEXT_DOCUMENT_FORMATTING | types.TEXT_DOCUMENT_RANGE_FORMATTING:
            return params | {"options": _ANY_OPTIONS}
        case types.TEXT_DOCUMENT_COMPLETION:
            return params | {"context": None}
        case types.TEXT_DOCUMENT_CODE_ACTION:
            context = params.get("context") or {}
            ours = (found for found in context.get("diagnostics") or () if found.get("source") == NAME)
            places = [{"range": found["range"], "message": ""} for found in ours]
            return params | {"context": context | {"diagnostics": places}}
        case types.TEXT_DOCUMENT_DID_OPEN | types.TEXT_DOCUMENT_DID_CHANGE:
            document = params["textDocument"]
            known = {"languageId": document.get("languageId") or "", "version": document.get("version") or 0}
            return params | {"textDocument": document | known}
    return params


def position(raw: Json, _: Any) -> types.Position:
    return types.Position(min(raw["line"], _LARGEST_NUMBER), min(raw["character"], _LARGEST_NUMBER))


def roots(initialize: Json) -> list[str]:
    """The URIs of the workspace's folders."""
    folders = initialize.get("workspaceFolders")
    uris = [folder.get("uri") for folder in folders if isinstance(folder, dict)] if isinstance(folders, list) else []
    return [uri for uri in uris or [initialize.get("rootUri")] if isinstance(uri, str)]
