"""The role of each word, read off the shared tree."""

from collections.abc import Iterator

from filter_lsp.core.properties import NUMBERS, TEMPORALS, Type
from filter_lsp.core.tree import And, Comparison, Node, Not, Or, Quantified, Spelling, Value, walk
from filter_lsp.dialects.suggest import Highlight, Role

_SPELLING_ROLES = {
    Spelling.NUMBER: Role.NUMBER,
    Spelling.BOOLEAN: Role.CONSTANT,
    Spelling.NULL: Role.CONSTANT,
    Spelling.PARAMETER: Role.PARAMETER,
}
_TYPE_ROLES = dict.fromkeys(NUMBERS | TEMPORALS, Role.NUMBER) | dict.fromkeys((Type.BOOLEAN, Type.ENUM), Role.CONSTANT)


def highlights(tree: Node) -> Iterator[Highlight]:
    for node in walk(tree):
        if isinstance(node, Comparison):
            yield Highlight(node.name_span, Role.PROPERTY)
            yield Highlight(node.operator_span, Role.OPERATOR)
            shown = (value for value in node.values if value.spelling not in (Spelling.HOLE, Spelling.STRUCTURE))
            yield from (Highlight(value.span, _value_role(node, value)) for value in shown)
        elif isinstance(node, (And, Or)):
            yield from (Highlight(keyword, Role.KEYWORD) for keyword in node.keywords)
        elif isinstance(node, (Not, Quantified)):
            yield Highlight(node.keyword, Role.KEYWORD)


def _value_role(comparison: Comparison, value: Value) -> Role:
    by_type = _TYPE_ROLES.get(comparison.property.type) if comparison.property else None
    return _SPELLING_ROLES.get(value.spelling) or by_type or Role.STRING
