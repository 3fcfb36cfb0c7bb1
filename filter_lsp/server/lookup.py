"""Answers about one position: completion, hover, definition and the filter's translations."""

import re
from collections.abc import Sequence

from lsprotocol import types

from filter_lsp.core.decoding import read_text
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.spans import LineIndex, Span
from filter_lsp.dialects.base import Section
from filter_lsp.dialects.suggest import CURSOR, Role, Suggestion
from filter_lsp.ide.completion import complete
from filter_lsp.ide.definition import find_definition
from filter_lsp.ide.hover import hover
from filter_lsp.project.results import FORMS, explanation
from filter_lsp.server.buffer import Buffer
from filter_lsp.server.markup import markup
from filter_lsp.server.view import Json, View, view_at

# Not the comma: in JSON, Enter follows it, and would accept the first suggestion.
TRIGGERS = (".", " ", '"', "'", ":", "(", "=", "|")
_KINDS = {
    Role.PROPERTY: types.CompletionItemKind.Field,
    Role.PATH: types.CompletionItemKind.Module,
    Role.OPERATOR: types.CompletionItemKind.Operator,
    Role.KEYWORD: types.CompletionItemKind.Keyword,
    Role.CONSTANT: types.CompletionItemKind.EnumMember,
    Role.PARAMETER: types.CompletionItemKind.Variable,
}
_PLAIN_KIND = types.CompletionItemKind.Value
_SNIPPET_SYNTAX = re.compile(r"[\\$}]")
_LEADING_PUNCTUATION = re.compile(r"\W*")


def completion(views: Sequence[View], params: types.CompletionParams) -> Json | None:
    view = view_at(views, params.position)
    suggestions = complete(view.document, view.offset(params.position))
    items = [_item(view, suggestion, rank) for rank, suggestion in enumerate(suggestions)]
    return {"isIncomplete": False, "items": items} if items else None


def hover_at(views: Sequence[View], params: types.HoverParams) -> types.Hover | None:
    view = view_at(views, params.position)
    found = hover(view.document, view.offset(params.position))
    if found is None:
        return None
    contents = markup(found.sections, markdown=view.client.markdown_hover)
    return types.Hover(contents, view.range(found.span) if view.shows(found.span) else None)


def definition(views: Sequence[View], params: types.DefinitionParams) -> types.Location | None:
    view = view_at(views, params.position)
    found = find_definition(view.document, view.offset(params.position))
    if found is None:
        return None
    text = view.document.source.neighbours.unsaved.get(found.path) or read_text(found.path)
    starts = LineIndex(text).starts
    offset = starts[min(found.line, len(starts) - 1)] + found.column
    target = Buffer(found.path.absolute().as_uri(), text, view.client.encoding)
    return types.Location(target.uri, target.range(Span(offset, offset)))


def explain(views: Sequence[View], params: types.TextDocumentPositionParams) -> dict[str, str | None] | None:
    view = view_at(views, params.position)
    cursor = view.document.cursor(view.offset(params.position))
    if cursor is None or not cursor.filter.text.strip():
        return None
    explained = explanation(view.document, cursor.snippet, view.document.source.name)
    answer = {key: getattr(explained, key) for key in ("dialect", "filter", *FORMS)}
    return answer | dict.fromkeys(("wire", "encoded")) if HOLE in cursor.filter.text else answer


def _item(view: View, suggestion: Suggestion, rank: int) -> Json:
    client, text = view.client, suggestion.text
    as_snippet = client.snippets and CURSOR in text
    inserted = _SNIPPET_SYNTAX.sub(r"\\\g<0>", text).replace(CURSOR, "$0") if as_snippet else text.replace(CURSOR, "")
    kind = _KINDS.get(suggestion.role, _PLAIN_KIND)
    item: Json = {
        "label": suggestion.label,
        "kind": kind if client.newer_completion_kinds or kind <= types.CompletionItemKind.Reference else _PLAIN_KIND,
        "sortText": f"{rank:05}",
        "filterText": _filter_text(suggestion, suggestion.span.of(view.document.source.text)),
        "insertTextFormat": types.InsertTextFormat.Snippet if as_snippet else types.InsertTextFormat.PlainText,
        "textEdit": {"range": view.pane.plain_range(suggestion.span), "newText": inserted},
    }
    if suggestion.detail:
        item["detail"] = suggestion.detail
    if suggestion.description:
        item["documentation"] = markup([Section(suggestion.description)], markdown=client.markdown_completion)
    if suggestion.deprecated and client.completion_tags:
        item["tags"] = [types.CompletionItemTag.Deprecated]
    return item


def _filter_text(suggestion: Suggestion, typed: str) -> str:
    """Editors match this with the text to be replaced, which may start with a quote. Without it, Neovim shows all."""
    lead = match[0] if (match := _LEADING_PUNCTUATION.match(typed)) else ""
    shared = next((lead[:size] for size in range(len(lead), 0, -1) if suggestion.text.startswith(lead[:size])), "")
    return suggestion.label if suggestion.label.startswith(shared) else shared + suggestion.label
