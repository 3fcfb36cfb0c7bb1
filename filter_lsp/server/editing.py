"""Formatting and code actions."""

from collections.abc import Iterator, Mapping, Sequence

from lsprotocol import types

from filter_lsp.core.spans import Span
from filter_lsp.ide import actions
from filter_lsp.project.formatting import format_edits
from filter_lsp.server.buffer import Buffer
from filter_lsp.server.client import Client
from filter_lsp.server.diagnostics import diagnostic
from filter_lsp.server.view import Json, View, view_at

QUICK_FIX = types.CodeActionKind.QuickFix
REWRITE = types.CodeActionKind.RefactorRewrite
FIX_ALL = types.CodeActionKind.SourceFixAll


def formatting(views: Sequence[View], params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    """A file in another language is left to that language's formatter."""
    if not views[0].document.host.own_format:
        return None
    return [edit for view in views for edit in view.text_edits(format_edits(view.document))]


def range_formatting(views: Sequence[View], params: types.DocumentRangeFormattingParams) -> list[types.TextEdit] | None:
    edits = []
    for view in views:
        span = view.span(params.range)
        # A selection of whole lines ends at the start of the next, which is not meant.
        if span and params.range.end.character == 0 and params.range.end != params.range.start:
            span = Span(span.start, span.end - 1) if span.start < span.end else None
        edits += view.text_edits(format_edits(view.document, span)) if span else []
    return edits or None


def code_actions(views: Sequence[View], params: types.CodeActionParams) -> list[Json] | None:
    view, only = view_at(views, params.range.start), params.context.only
    offered: list[Json] = []
    if _is_wanted(QUICK_FIX, only):
        offered += (_action(view, QUICK_FIX, action) for action in _quick_fixes(view, params))
    if _is_wanted(REWRITE, only):
        rewrites = actions.rewrites(view.document, view.offset(params.range.start))
        offered += (_action(view, REWRITE, action) for action in rewrites)
    # Editors ask at every move of the cursor, and fixing a whole file takes too long for that.
    if _is_wanted(FIX_ALL, only) and (only or params.context.trigger_kind != types.CodeActionTriggerKind.Automatic):
        offered += _fix_all(views)
    return offered or None


def _quick_fixes(view: View, params: types.CodeActionParams) -> list[actions.Action]:
    """In the range; failing that, for the diagnostics that the editor names, which in Neovim are those of the line."""
    asked = view.span(params.range)
    if asked and (fixes := actions.quick_fixes(view.document, asked)):
        return fixes
    named = [span for found in params.context.diagnostics if (span := view.span(found.range))]
    return actions.quick_fixes(view.document, min(named).to(max(named))) if named else []


def _is_wanted(kind: types.CodeActionKind, only: Sequence[str] | None) -> bool:
    return not only or any(not asked or kind == asked or kind.startswith(asked + ".") for asked in only)


def _action(view: View, kind: types.CodeActionKind, action: actions.Action) -> Json:
    offered = {"title": action.title, "kind": kind, "edit": _edit(view.client, view.edits_by_buffer(action.edits))}
    if action.finding:
        offered |= {"diagnostics": [diagnostic(view, action.finding)], "isPreferred": action.preferred}
    return offered


def _fix_all(views: Sequence[View]) -> Iterator[Json]:
    if edits := [edit for view in views for edit in view.text_edits(actions.safe_fixes(view.document))]:
        change = _edit(views[0].client, {views[0].pane.buffer: edits})
        yield {"title": "Apply all safe filter fixes", "kind": FIX_ALL, "edit": change}


def _edit(client: Client, changes: Mapping[Buffer, list[types.TextEdit]]) -> types.WorkspaceEdit:
    if not client.versioned_edits:
        return types.WorkspaceEdit(changes={buffer.uri: edits for buffer, edits in changes.items()})
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(types.OptionalVersionedTextDocumentIdentifier(buffer.uri, buffer.version), edits)
            for buffer, edits in changes.items()
        ]
    )
