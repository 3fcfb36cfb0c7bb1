"""Works out the string that an expression builds, with a hole for each part that is not known."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from urllib.parse import quote, unquote

from filter_lsp.core.sourcemap import HOLE, MappedText, Quoting, as_is
from filter_lsp.core.spans import Span
from filter_lsp.hosts.code.model import (
    Choice,
    Conversion,
    Converted,
    Entry,
    Expression,
    Format,
    Interpolation,
    Items,
    Joined,
    Name,
    Style,
    Text,
)
from filter_lsp.hosts.code.values import Values

_FIELD_IN_BRACES = r"(?:[^{}]|\{[^{}]*+\})*+"
_FIELDS = {
    Style.BRACES: re.compile(rf"\{{\{{|\}}\}}|\{{(?P<name>[^{{}}:!]*+)(?P<manner>{_FIELD_IN_BRACES})\}}"),
    Style.GLUE: re.compile(rf"\{{\{{|\}}\}}|\{{(?P<name>[\w.]*+)(?P<manner>{_FIELD_IN_BRACES})\}}"),
    Style.PERCENT: re.compile(r"%%|%(?:\((?P<name>\w*)\)|(?P<position>\d{1,3})\$)?(?P<manner>[-+#*.\d ]*+)[a-zA-Z]"),
}
_UNSAFE = {
    Conversion.URL_PART: re.compile(r"[ \t\r\n\"#%&+,/:;<=>?@\[\]]"),
    Conversion.URL: re.compile(r"[ \t\r\n\"<>]"),
}
_MARGIN = re.compile(r"^[ \t]*(?=\S)", re.MULTILINE)
_LINE_FEED = re.compile(r"\n")
_WHITE_SPACE = re.compile(r"\s{2,}|[^\S ]")
_GLUE_TRIMS = re.compile(r"\A[ \t]*\n|\n[ \t]*\Z|\\\n")


class Texts:
    """With `fill`, an interpolation that is a known string is filled in: a URL's base must be known."""

    def __init__(self, values: Values, *, fill: bool = False, cursor: int | None = None) -> None:
        self._cursor = cursor
        self._values = values
        self._fill = fill
        self._open: set[Expression] = set()

    def of(self, expression: Expression) -> MappedText:
        value = self._values.resolve(expression)
        if isinstance(value, Text):
            return value.content
        if value in self._open or (value is not expression and len(self._open) > 50):
            return MappedText.hole(expression.span)
        self._open.add(value)
        parts = list(self._parts(value))
        self._open.remove(value)
        if not parts or (value is not expression and all(part.text == HOLE for part in parts)):
            return MappedText.hole(expression.span)
        return MappedText.join(parts)

    def _parts(self, value: Expression) -> Iterator[MappedText]:
        match value:
            case Interpolation() if self._fill:
                yield self._filled(value.value, MappedText.hole(value.span))
            case Choice(options=options) if self._fill:
                bases = [text for text in map(self.of, options) if text.text.startswith(("http://", "https://"))]
                yield from bases if len(bases) == 1 else ()
            case Joined():
                yield from self._joined(value)
            case Format():
                yield from self._formatted(value)
            case Converted(conversion=Conversion.QUERY):
                yield from self._query(value)
            case Converted(conversion=conversion) if conversion is not Conversion.JSON:
                yield _converted(self.of(value.value), conversion)

    def _joined(self, joined: Joined) -> Iterator[MappedText]:
        separator = _read_only(self.of(joined.separator)) if isinstance(joined.separator, Expression) else None
        end, before = None, " "
        for part in self._items(joined.entries):
            if end is not None:
                yield (gap := separator or MappedText.standing_for(str(joined.separator), Span(end, end)))
                before = gap.text or before
            end = part.pieces[-1].source.end
            if not part.text and end == self._cursor and before.endswith(" "):
                # An empty part would vanish, and completion needs a place to write: its quote stands for a space.
                part = MappedText.verbatim(" ", end - 1, part.pieces[0].quoting)
            before = part.text or before
            yield part

    def _items(self, entries: Sequence[Entry]) -> Iterator[MappedText]:
        for entry in entries:
            value = self._values.resolve(entry.value) if entry.spread else None
            if isinstance(value, Items) and value.entries and value not in self._open:
                self._open.add(value)
                yield from self._items(value.entries)
                self._open.remove(value)
            else:
                yield MappedText.hole(entry.value.span) if entry.spread else self.of(entry.value)

    def _filled(self, value: Expression | None, hole: MappedText) -> MappedText:
        text = self.of(value) if value and self._fill else hole
        return hole if text.text == HOLE else text

    def _formatted(self, format: Format) -> Iterator[MappedText]:
        template = self.of(format.template)
        if format.style is Style.GLUE and "\n" in template.text:
            template = _replaced(_dedented(template, from_line=1), _GLUE_TRIMS, "")
        doubled = "%" if format.style is Style.PERCENT else "{}"

        def quoting(text: str) -> str:
            return "".join(char * 2 if char in doubled else char for char in text)

        arguments = _by_field(format.arguments)
        positions = count()
        done = 0
        for field in _FIELDS[format.style].finditer(template.text):
            yield MappedText.verbatim(template.text[done : field.start()], done, quoting).through(template)
            done = field.end()
            if field["manner"] is None:
                yield MappedText.standing_for(field[0][0], Span(*field.span()), quoting).through(template)
                continue
            hole = MappedText.hole(template.source_span(Span(*field.span())))
            position = field.groupdict().get("position")
            name = field["name"] or str(int(position) - 1 if position else next(positions))
            value = arguments.get(name) or (Name(hole.extent, name) if format.style is Style.GLUE else None)
            yield self._filled(None if field["manner"] else value, hole)
        yield MappedText.verbatim(template.text[done:], done, quoting).through(template)

    def _query(self, query: Converted) -> Iterator[MappedText]:
        for index, (name, value) in enumerate(self._values.members(query).items()):
            start = Span(value.span.start, value.span.start)
            yield MappedText.standing_for(f"{'&' if index else ''}{quote(name, errors='replace')}=", start)
            yield _converted(self.of(value), Conversion.URL_PART)


def is_known(text: MappedText) -> bool:
    """Whether there is anything but holes to check. An empty string counts: a filter is about to be typed there."""
    return not text.text or bool(text.text.strip(HOLE))


def _by_field(arguments: Sequence[Entry]) -> dict[str, Expression]:
    if any(entry.spread for entry in arguments):
        return {}
    return {entry.name or str(index): entry.value for index, entry in enumerate(arguments)}


def _read_only(text: MappedText) -> MappedText:
    """A separator is written once and used many times."""
    return MappedText(text.text, [piece._replace(quoting=None) for piece in text.pieces])


def _converted(text: MappedText, conversion: Conversion) -> MappedText:
    if conversion is Conversion.STRIPPED:
        start = len(text.text) - len(text.text.lstrip())
        return text.slice(start, max(start, len(text.text.rstrip())))
    if conversion is Conversion.SQUISHED:
        return _replaced(_converted(text, Conversion.STRIPPED), _WHITE_SPACE, " ")
    if conversion is Conversion.UNWRAPPED:
        return _replaced(text, _LINE_FEED, " ")
    if conversion is Conversion.DEDENTED:
        return _dedented(text, from_line=0)
    decoded: Quoting = unquote if conversion is Conversion.URL_PART else as_is
    return MappedText.unescaped(text.text, 0, _UNSAFE[conversion], lambda char: quote(char[0], ""), decoded).through(
        text
    )


def _dedented(text: MappedText, from_line: int) -> MappedText:
    start = text.text.find("\n") + 1 if from_line else 0
    margin = min(_MARGIN.findall(text.text, start), key=len, default="")
    if not from_line and text.text.startswith(margin):
        text = text.slice(len(margin), len(text.text))
    return _replaced(text, re.compile(rf"\n(?:[ \t]+(?=\n|\Z)|{margin})"), "\n")


def _replaced(text: MappedText, pattern: re.Pattern[str], replacement: str) -> MappedText:
    return MappedText.unescaped(text.text, 0, pattern, lambda match: replacement, as_is).through(text)
