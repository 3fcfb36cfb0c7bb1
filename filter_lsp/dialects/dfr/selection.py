"""What a statement selects over all requests, for comparing two: filters drop out, and joins drop rows."""

from dataclasses import replace

from filter_lsp.analysis.filter import EVERYTHING, Filter
from filter_lsp.core.properties import Property, Type
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.spans import Span
from filter_lsp.core.tree import UNREAD, And, Comparison, Node, Not, Operator, Or, Spelling, Unknown, Value
from filter_lsp.dialects.dfr.model import Clause, Label, Member, Statement, effective, reading_of
from filter_lsp.dialects.dfr.paths import joins

_NOWHERE = Span(0, 0)


def selection(filter: Filter) -> Node:
    reading = reading_of(filter)
    conditions = [_unless_dropped(reading.root)]
    for comparison, clause in reading.clauses.items():
        name = comparison.property.name if comparison.property else comparison.name
        present: list[Node] = [_present(step) for step in joins(filter.schema, name)]
        if present and (applies := _applies(clause)):
            conditions.append(Or(_NOWHERE, [_not(applies), And(_NOWHERE, present, [])], []))
        else:
            conditions += present
    return And(_NOWHERE, conditions, [])


def _not(node: Node) -> Node:
    return Not(_NOWHERE, node, _NOWHERE)


def _present(property: Property) -> Comparison:
    return Comparison(_NOWHERE, property.name, _NOWHERE, Operator.IS_NULL, _NOWHERE, [], True, property=property)


def _applies(member: Member) -> Node | None:
    """That the request has one of its parameters, each of which stands as a column `?name`. None: it always does."""
    if isinstance(member, Statement):
        parts = [_applies(inner) for inner in effective(member)]
        return None if None in parts else Or(_NOWHERE, [part for part in parts if part], [])
    if not isinstance(member, Clause) or not member.optional:
        return None
    names = [value.text for value in member.parameters.values]
    if any(HOLE in name for name in names):
        return Unknown(_NOWHERE)
    return Or(_NOWHERE, [_present(Property(f"?{name}", Type.STRING)) for name in names], [])


def _unless_dropped(member: Member) -> Node:
    applies = _applies(member)
    return Or(_NOWHERE, [_not(applies), _condition(member)], []) if applies else _condition(member)


def _if_applied(member: Member) -> Node:
    return And(_NOWHERE, [_applies(member) or EVERYTHING, _condition(member)], [])


def _condition(member: Member) -> Node:
    if isinstance(member, Label):
        true, flag = Value(_NOWHERE, "true", Spelling.BOOLEAN, True), Property(member.text, Type.BOOLEAN)
        return Comparison(_NOWHERE, member.text, _NOWHERE, Operator.EQ, _NOWHERE, [true], property=flag)
    if isinstance(member, Unknown) or member.negated is None:
        return Unknown(_NOWHERE)
    node: Node
    if isinstance(member, Clause):
        node = _repeatable(member)
    else:
        guarded = _unless_dropped if member.junction is And else _if_applied
        node = member.junction(_NOWHERE, [guarded(inner) for inner in effective(member)], [])
    return _not(node) if member.negated else node


def _repeatable(clause: Clause) -> Node:
    """A value that we do not know is still the same wherever it has the same source, defaults and format."""
    comparison = clause.comparison
    if all(value.meaning is not UNREAD for value in comparison.values):
        return comparison
    defaults = [] if clause.constants.values else clause.defaults.values
    source = [*comparison.values, *defaults, *([clause.format] if clause.format else [])]
    if any(value.spelling is Spelling.HOLE or HOLE in value.text for value in source):
        return Unknown(_NOWHERE)
    text = repr((comparison.operator, len(defaults), [(value.spelling.name, value.text) for value in source]))
    return replace(comparison, operator=Operator.EQ, values=[Value(_NOWHERE, text, Spelling.WORD)])
