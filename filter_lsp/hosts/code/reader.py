"""Reads a program's expressions as filters."""

from collections.abc import Iterator

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.dialects.clients import all_clients
from filter_lsp.hosts.base import Snippet
from filter_lsp.hosts.code.model import Conversion, Converted, Expression, Table, walk
from filter_lsp.hosts.code.objects import Objects
from filter_lsp.hosts.code.occurrences import offsets_of
from filter_lsp.hosts.code.program import Program
from filter_lsp.hosts.code.texts import Texts, is_known
from filter_lsp.hosts.code.values import Values


class Reader:
    """One program, and the ways to read its expressions."""

    def __init__(self, program: Program, cursor: int | None = None) -> None:
        self.program = program
        self.values = Values(program)
        self.texts = Texts(self.values, cursor=cursor)
        self.urls = Texts(self.values, fill=True)
        self.objects = Objects(self.values, cursor)

    def holding(self, *words: str) -> Iterator[tuple[Expression, bool]]:
        """The expressions in which one of the words occurs, and whether each is part of a string."""
        offsets = offsets_of(words, self.program.text)
        return walk(self.program.root, offsets) if offsets else iter(())

    def as_sent(self, expression: Expression) -> MappedText:
        """A string as it is, and a table as JSON."""
        value = self.values.resolve(expression)
        if isinstance(value, Converted) and value.conversion is Conversion.JSON:
            return self.objects.json(value.value)
        return self.objects.json(expression) if isinstance(value, Table) else self.texts.of(expression)

    def snippets(
        self, expression: Expression, dialect: str, schema: str | None, anchor: Span | None = None, appended: int = 0
    ) -> Iterator[Snippet]:
        for value in self.values.alternatives(expression):
            body = self.as_sent(value) if takes_objects(dialect) else self.texts.of(value)
            if is_known(body):
                yield Snippet(body, dialect, schema, appended, formattable=may_format(value, body), anchor=anchor)


def takes_objects(dialect: str) -> bool:
    return dialect in all_clients() and all_clients()[dialect].takes_objects


def may_format(value: Expression, body: MappedText) -> bool:
    """Not a table or a string laid out by hand, nor one with a part from a variable, which may have other uses."""
    extent = body.extent
    is_whole = value.span.start <= extent.start and extent.end <= value.span.end
    return is_whole and not isinstance(value, Table | Converted) and "\n" not in body.text
