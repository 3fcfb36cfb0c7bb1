"""Formatting and code actions."""

from lsprotocol import types

from filter_lsp.ide import actions
from filter_lsp.project.formatting import format_edits
from filter_lsp.server.diagnostics import diagnostic
from filter_lsp.server.view import View

QUICK_FIX = types.CodeActionKind.QuickFix
REWRITE = types.CodeActionKind.RefactorRewrite
FIX_ALL = types.CodeActionKind.SourceFixAll


def formatting(view: View, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    """A file in another language is left to that language's formatter."""
    return view.text_edits(format_edits(view.document)) if view.document.host.own_format else None


def range_formatting(view: View, params: types.DocumentRangeFormattingParams) -> list[types.TextEdit] | None:
    start, end = span = view.span(params.range)
    # A selection of whole lines ends at the start of the next, which is not meant.
    within = span._replace(end=end - 1) if end > start and params.range.end.character == 0 else span
    return view.text_edits(format_edits(view.document, within)) or None


def code_actions(view: View, params: types.CodeActionParams) -> list[types.CodeAction] | None:
    document, span, only = view.document, view.span(params.range), params.context.only

    def wanted(kind: str) -> bool:
        return not only or any(f"{kind}.".startswith(f"{asked}.") or not asked for asked in only)

    offered = []
    if wanted(QUICK_FIX):
        offered += [_action(view, QUICK_FIX, action) for action in actions.quick_fixes(document, span)]
    if wanted(REWRITE):
        offered += [_action(view, REWRITE, action) for action in actions.rewrites(document, span.start)]
    # Editors ask at every move of the cursor, and fixing a whole file takes too long for that.
    if wanted(FIX_ALL) and (only or params.context.trigger_kind != types.CodeActionTriggerKind.Automatic):
        everything = actions.fix_all(document)
        if edits := tuple(edit for edit in everything.edits if view.shows(edit.span)):
            offered.append(_action(view, FIX_ALL, everything._replace(edits=edits)))
    return offered or None


def _action(view: View, kind: types.CodeActionKind, action: actions.Action) -> types.CodeAction:
    return types.CodeAction(
        title=action.title,
        kind=kind,
        diagnostics=[diagnostic(view, action.finding)] if action.finding else None,
        is_preferred=action.preferred or None,
        edit=view.workspace_edit(action.edits),
    )
