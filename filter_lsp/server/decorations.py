"""What an editor draws on and beside the text: semantic tokens, inlay hints and the outline."""

from lsprotocol import types

from filter_lsp.core.spans import Span
from filter_lsp.dialects.suggest import Role
from filter_lsp.ide.hints import inlay_hints
from filter_lsp.ide.symbols import Symbol, symbols
from filter_lsp.ide.tokens import semantic_tokens
from filter_lsp.server.view import View

_TOKEN_TYPES = {
    Role.PROPERTY: types.SemanticTokenTypes.Property,
    Role.PATH: types.SemanticTokenTypes.Namespace,
    Role.OPERATOR: types.SemanticTokenTypes.Operator,
    Role.KEYWORD: types.SemanticTokenTypes.Keyword,
    Role.CONSTANT: types.SemanticTokenTypes.EnumMember,
    Role.STRING: types.SemanticTokenTypes.String,
    Role.NUMBER: types.SemanticTokenTypes.Number,
    Role.PARAMETER: types.SemanticTokenTypes.Parameter,
}
_TOKEN_NUMBERS = {role: number for number, role in enumerate(_TOKEN_TYPES)}
LEGEND = types.SemanticTokensLegend(list(_TOKEN_TYPES.values()), [types.SemanticTokenModifiers.Deprecated])


def all_tokens(view: View, params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    return _tokens(view, view.pane.window)


def range_tokens(view: View, params: types.SemanticTokensRangeParams) -> types.SemanticTokens | None:
    return _tokens(view, view.span(params.range))


def hints(view: View, params: types.InlayHintParams) -> list[types.InlayHint] | None:
    found = inlay_hints(view.document, view.span(params.range))
    return [types.InlayHint(view.range(Span(offset, offset)).start, label) for offset, label in found] or None


def outline(
    view: View, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation] | None:
    shown = [symbol for symbol in symbols(view.document) if view.shows(symbol.span)]
    if view.client.nested_symbols:
        return [_symbol(view, symbol, types.SymbolKind.Function) for symbol in shown] or None
    flat = [
        types.SymbolInformation(location=view.location(symbol.span), name=symbol.name, kind=types.SymbolKind.Function)
        for symbol in shown
    ]
    return flat or None


def _tokens(view: View, within: Span) -> types.SemanticTokens | None:
    """None rather than an empty list, which would take the place of the host language's own tokens."""
    data: list[int] = []
    buffer, origin = view.pane
    last_line = last_column = 0
    for span, role, deprecated in semantic_tokens(view.document, within):
        line, column = buffer.place(span.start - origin)
        length = buffer.place(span.end - origin)[1] - column
        step = column - last_column if line == last_line else column
        data += (line - last_line, step, length, _TOKEN_NUMBERS[role], int(deprecated))
        last_line, last_column = line, column
    return types.SemanticTokens(data) if data else None


def _symbol(view: View, symbol: Symbol, kind: types.SymbolKind) -> types.DocumentSymbol:
    range = view.range(symbol.span)
    return types.DocumentSymbol(
        name=symbol.name,
        detail=symbol.detail or None,
        kind=kind,
        range=range,
        selection_range=range,
        children=[_symbol(view, child, types.SymbolKind.Field) for child in symbol.children] or None,
    )
