"""Follows variables to their values, and arguments to their parameters."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.hosts.code.model import (
    Choice,
    Conversion,
    Converted,
    Element,
    Entry,
    Expression,
    Imported,
    Invocation,
    Items,
    Member,
    Name,
    Opaque,
    Table,
    Text,
    is_text,
)
from filter_lsp.hosts.code.program import Change, Program

_MAX_STEPS = 30  # from one variable to the next
_MAX_CHANGES = 100
_COST_OF_A_STEP = 100


class Values:
    def __init__(self, program: Program) -> None:
        self.program = program
        # Variables that double each other must not make the work grow faster than the file.
        self._allowance = 1_000_000 + 20 * len(program.text)
        self._changed: dict[Expression, Expression] = {}

    def resolve(self, expression: Expression, steps: int = _MAX_STEPS) -> Expression:
        """The value of a variable that is assigned once, or of a table's member; anything else is itself."""
        value = None
        if steps and isinstance(expression, Name):
            value = self._variable(expression)
        elif steps and isinstance(expression, Member) and expression.name is not None:
            owner = self.resolve(expression.owner, steps - 1)
            if not isinstance(owner, Table):
                value = self.program.attribute(expression)
            elif not any(entry.spread for entry in owner.entries):
                value = self.members(owner).get(expression.name)
        if value is None or self._allowance < 0:
            return expression
        self._allowance -= _COST_OF_A_STEP + (value.span.end - value.span.start) * (not isinstance(value, Opaque))
        return self.resolve(value, steps - 1)

    def alternatives(self, expression: Expression) -> Iterator[Expression]:
        """The value, each branch of a conditional, or each string that a loop goes through."""
        seen = set()
        pending = [expression]
        while pending:
            value = self.resolve(pending.pop())
            if not isinstance(value, Choice | Element):
                yield value
            elif value not in seen:
                seen.add(value)
                pending += reversed(value.options if isinstance(value, Choice) else self._strings_in(value.collection))

    def members(self, expression: Expression | None) -> dict[str, Expression]:
        """What is known of a table, or of a list of pairs."""
        value = self.resolve(expression) if expression else None
        if isinstance(value, Converted) and value.conversion is Conversion.QUERY:
            value = self.resolve(value.value)
        if isinstance(value, Items):
            pairs = (item.entries for item, _, _ in value.entries if isinstance(item, Items))
            entries: Sequence[Entry] = [Entry(pair[1].value, pair[0].value) for pair in pairs if len(pair) == 2]
        else:
            entries = value.entries if isinstance(value, Table) else ()
        return {entry.name: entry.value for entry in entries if entry.name is not None}

    def arguments(self, call: Invocation, parameters: Sequence[str] = ()) -> dict[str, Expression]:
        """Named arguments take their parameters, and the others take the rest in order, up to a spread."""
        given: dict[str, Expression] = {}
        for entry in call.arguments:
            if entry.spread:
                given |= self.members(entry.value)
            elif entry.name is not None:
                given[entry.name] = entry.value
        free = (parameter for parameter in parameters if parameter not in given)
        for entry in call.arguments:
            if entry.spread:
                break
            if entry.key is None and (parameter := next(free, None)):
                given[parameter] = entry.value
        return given

    def origin(self, expression: Expression) -> list[Expression]:
        """How a function or an object is reached, from the start: an import, a call of it, a member of that."""
        chain = [expression]
        while len(chain) < _MAX_STEPS:
            match chain[-1]:
                case Member(owner=source) | Invocation(function=source):
                    chain.append(source)
                case Name() as name if assigned := self.program.assignments(name):
                    chain.append(assigned[0] if len(assigned) == 1 else Opaque(name.span))
                case _:
                    break
        return chain[::-1]

    def module_of(self, expression: Expression) -> str | None:
        """The module that it comes from. A name that the file never defines is taken for its own module."""
        start = self.origin(expression)[0]
        return start.module if isinstance(start, Imported) else start.name if isinstance(start, Name) else None

    def _strings_in(self, collection: Expression) -> list[Expression]:
        items = self.resolve(collection)
        entries = items.entries if isinstance(items, Items) else ()
        return [entry.value for entry in entries if is_text(self.resolve(entry.value))]

    def _variable(self, name: Name) -> Expression | None:
        assigned = self.program.assignments(name)
        if len(assigned) != 1:
            return None
        value = assigned[0]
        if not isinstance(value, Table | Items | Converted | Choice):
            return value
        if value not in self._changed:
            changes = self.program.changes(name)
            result: Expression = value if len(changes) <= _MAX_CHANGES else Opaque(value.span)
            for change in changes[:_MAX_CHANGES]:
                result = _after(result, change, outermost=True)
            self._changed[value] = result
        return self._changed[value]


def _after(value: Expression, change: Change, *, outermost: bool) -> Expression:
    """The value with a hole wherever the change may reach."""
    if isinstance(value, Converted):
        return replace(value, value=_after(value.value, change, outermost=outermost))
    if isinstance(value, Choice):
        return replace(value, options=[_after(option, change, outermost=outermost) for option in value.options])
    if not isinstance(value, Table | Items):
        return value
    key, rest = change.path[0], change.path[1:]
    if key is None and rest:
        return Opaque(value.span)
    if key is not None and any(entry.name == key for entry in value.entries):
        entries = [
            entry._replace(value=_changed_member(entry.value, Change(rest, change.value)))
            if entry.name == key
            else entry
            for entry in value.entries
        ]
    elif key is not None and not rest and outermost and isinstance(value, Table):
        # Deeper down, members that are added in different branches could seem to contradict each other.
        place = Span(change.value.span.start, change.value.span.start)
        entries = [*value.entries, Entry(change.value, Text(place, MappedText.standing_for(key, place)))]
    else:
        entries = [*value.entries, Entry(Opaque(Span(value.span.end, value.span.end)), spread=True)]
    return replace(value, entries=entries)


def _changed_member(value: Expression, change: Change) -> Expression:
    if change.path and isinstance(value, Table | Items):
        return _after(value, change, outermost=False)
    return Opaque(value.span)
