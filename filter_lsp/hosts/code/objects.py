"""Renders a table as the JSON that is sent for it."""

import json
import math
import re

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.hosts import rendering
from filter_lsp.hosts.code.model import Entry, Expression, Items, Scalar, Table, Text, is_text
from filter_lsp.hosts.code.texts import Texts, is_known
from filter_lsp.hosts.code.values import Values
from filter_lsp.hosts.json_text import STRING

_JSON_TOKEN = re.compile(rf"{STRING}|\w+|.")
_WRAPPING = re.compile(rf"[][}}]|\{{{STRING}: ")
_BEFORE_A_VALUE = re.compile(r"\s*+[:=]\s*+")
_LONGEST_NUMBER = 400


class Objects:
    """A `cursor` between entries, or at a missing value, is rendered as a blank that completion can write to."""

    def __init__(self, values: Values, cursor: int | None = None) -> None:
        self._values = values
        self._texts = Texts(values)
        self._cursor = cursor
        self._spellings = values.program.json_spellings
        self._open: set[Expression] = set()

    def json(self, expression: Expression) -> MappedText:
        if isinstance(expression, Scalar):
            return MappedText.standing_for(expression.json, expression.span, self._spelled_value)
        if isinstance(expression, Text):
            return rendering.string(expression.content, expression.span, self._spelled_value)
        if is_text(expression):
            return self._string(expression)
        # A variable that holds one value, or nothing yet, is most often a setting that its user fills in.
        value = self._values.resolve(expression)
        if not isinstance(value, Table | Items) or value in self._open or not (value.entries or value is expression):
            return MappedText.hole(expression.span)
        self._open.add(value)
        parts = [self._entry(entry, keyed=isinstance(value, Table)) for entry in value.entries]
        self._open.remove(value)
        if self._cursor is not None and self._has_room(value, self._cursor):
            parts.insert(sum(entry.span.end < self._cursor for entry in value.entries), self._blank(self._cursor))
        return rendering.collection("{}" if isinstance(value, Table) else "[]", parts, value.span)

    def _entry(self, entry: Entry, *, keyed: bool) -> MappedText:
        if entry.spread or (keyed and entry.key is None):
            return MappedText.hole(entry.value.span)
        if not keyed or entry.key is None:
            return self.json(entry.value)
        key = self._string(entry.key) if is_text(entry.key) else MappedText.hole(entry.key.span)
        is_missing = entry.value.span.start == entry.value.span.end
        text, cursor = self._values.program.text, self._cursor
        if is_missing and cursor is not None and _BEFORE_A_VALUE.fullmatch(text, entry.key.span.end, cursor):
            return rendering.member(key, self._blank(cursor))
        return rendering.member(key, self.json(entry.value))

    def _string(self, expression: Expression) -> MappedText:
        content = self._texts.of(expression)
        if is_known(content):
            return rendering.string(content, expression.span)
        return MappedText.hole(expression.span)

    def _has_room(self, literal: Table | Items, cursor: int) -> bool:
        if not literal.span.start < cursor < literal.span.end:
            return False
        before = self._values.program.text[literal.span.start : cursor].rstrip()
        return before.endswith(tuple("{[(,")) and not any(entry.span.touches(cursor) for entry in literal.entries)

    def _blank(self, cursor: int) -> MappedText:
        return MappedText.standing_for(" ", Span(cursor, cursor), self._spelled)

    def _spelled_value(self, text: str) -> str | None:
        """Another value in a literal's place, or brackets around it."""
        try:
            if not _WRAPPING.fullmatch(text):
                json.loads(text)
        except (ValueError, RecursionError):
            return None
        return self._spelled(text)

    def _spelled(self, text: str) -> str:
        return _JSON_TOKEN.sub(lambda token: self._spellings.get(token[0], token[0]), text)


def number(digits: str, *, keeps_fraction: bool) -> str | None:
    """A number literal as JSON. Only some languages send `1.0` otherwise than `1`."""
    if len(digits) > _LONGEST_NUMBER:
        return None
    try:
        return str(int(digits, 0))
    except ValueError:
        pass
    try:
        value = float(digits)
    except ValueError:
        return None
    if not math.isfinite(value):
        return None
    return json.dumps(int(value) if value.is_integer() and not keeps_fraction else value)
