"""Filters that the user has declared: by `[[calls]]` in the settings, or by a directive above them."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from filter_lsp.core.rules import INVALID_DIRECTIVE
from filter_lsp.core.spans import Span
from filter_lsp.dialects.registry import DIALECTS
from filter_lsp.hosts.base import Call, Directive, Found, Snippet
from filter_lsp.hosts.code.model import Expression, Invocation, Member, Name, Opaque, Table, is_text, walk
from filter_lsp.hosts.code.reader import Reader, takes_objects

_QUALIFIER = re.compile(r":{2,3}|\$|\??\.")
_MAY_START_A_LITERAL = re.compile(r"""["'`{(]""")


class _Mark(NamedTuple):
    literal: Expression
    directive: Directive


def find_declared_calls(reader: Reader, calls: Sequence[Call]) -> Iterator[Snippet]:
    for declared in calls:
        wanted = _QUALIFIER.split(declared.function)
        for call, _ in reader.holding(wanted[-1]) if wanted[-1] else ():
            if not isinstance(call, Invocation) or not _is_named(reader, call.function, wanted):
                continue
            if filter := _argument(reader, call, declared.argument):
                yield from reader.snippets(filter, declared.dialect, declared.schema, call.span)


def _is_named(reader: Reader, function: Expression, wanted: list[str]) -> bool:
    """As the call writes it, or with the module that it was imported from."""
    if not isinstance(function, Name | Member) or not (function.name or "").endswith(wanted[-1]):
        return False
    written = _QUALIFIER.split(function.span.of(reader.program.text))
    imported = _QUALIFIER.split(f"{reader.values.module_of(function)}.{function.name}")
    # A dot can be part of a name in R.
    whole_name = _QUALIFIER.split(function.name or "")
    return len(wanted) >= len(whole_name) and wanted in (written[-len(wanted) :], imported[-len(wanted) :])


def _argument(reader: Reader, call: Invocation, wanted: str | int) -> Expression | None:
    definition = reader.values.resolve(call.function)
    parameters = list(definition.parameters) if isinstance(definition, Opaque) else []
    if isinstance(wanted, int) and wanted <= len(parameters):
        wanted = parameters[wanted - 1]
    if isinstance(wanted, int):
        leading = call.arguments[:wanted]
        in_order = len(leading) == wanted and not any(entry.key or entry.spread for entry in leading)
        return leading[-1].value if in_order else None
    given = reader.values.arguments(call, parameters)
    if wanted in given or reader.program.has_named_arguments:
        return given.get(wanted)
    options = (reader.values.members(argument) for argument in call.positional)
    return next((members[wanted] for members in options if wanted in members), None)


def with_marks(reader: Reader, found: Sequence[Found], default_dialect: str | None) -> Iterator[Found]:
    """A directive sets the dialect and schema of the filter that its literal belongs to, or else makes it one."""
    marks = _marks(reader, found, default_dialect)
    starts = [mark.literal.span.start for mark in marks]
    unused = dict.fromkeys(marks)
    for item in found:
        if isinstance(item, Snippet) and marks and (mark := _mark_of(item, marks, starts)):
            unused.pop(mark, None)
            dialect = mark.directive.dialect or item.dialect
            schema = mark.directive.schema or (item.schema if dialect == item.dialect else None)
            item = replace(item, dialect=dialect, schema=schema)
        yield item
    for literal, directive in unused:
        if meant := _dialect(directive, default_dialect):
            yield from reader.snippets(literal, meant, directive.schema)
        else:
            advice = "It has no effect. Add `dialect=NAME`."
            yield INVALID_DIRECTIVE.warning(directive.span, "The directive names a schema but no dialect", advice)


def _dialect(directive: Directive, default: str | None) -> str | None:
    owner = (directive.schema or "").partition("/")[0]
    return directive.dialect or (owner if owner in DIALECTS else default)


def _marks(reader: Reader, found: Sequence[Found], default_dialect: str | None) -> list[_Mark]:
    """In order. Directives above one literal count together."""
    marks: list[_Mark] = []
    for directive in (item for item in found if isinstance(item, Directive) and (item.dialect or item.schema)):
        literal = None
        if marks and marks[-1].literal.span.start >= directive.span.end:
            literal, above = marks.pop()
            dialect, schema = directive.dialect or above.dialect, directive.schema or above.schema
            directive = replace(directive, dialect=dialect, schema=schema)
        dialect = _dialect(directive, default_dialect)
        literal = literal or _literal_after(reader, directive.span.end, tables=not dialect or takes_objects(dialect))
        if literal is None:
            break
        marks.append(_Mark(literal, directive))
    return marks


def _literal_after(reader: Reader, offset: int, *, tables: bool) -> Expression | None:
    for candidate in _MAY_START_A_LITERAL.finditer(reader.program.text, offset):
        for expression, _ in walk(reader.program.root, [candidate.start()]):
            if expression.span.start >= offset and (is_text(expression) or (tables and isinstance(expression, Table))):
                return expression
    return None


def _mark_of(snippet: Snippet, marks: Sequence[_Mark], starts: Sequence[int]) -> _Mark | None:
    for piece in snippet.body.pieces:
        index = bisect_left(starts, piece.source.start + 1) - 1
        if index >= 0 and _covers(marks[index].literal.span, piece.source):
            return marks[index]
    # Above a call, the next string may be another argument or the URL.
    if snippet.anchor and (index := bisect_left(starts, snippet.anchor.start)) < len(marks):
        mark = marks[index]
        above = mark.directive.span.end <= snippet.anchor.start and mark.directive.dialect in (None, snippet.dialect)
        return mark if above and _covers(snippet.anchor, mark.literal.span) else None
    return None


def _covers(outer: Span, inner: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end
