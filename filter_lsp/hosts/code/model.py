"""Expressions as far as filters care, the same for every language."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span

_Part = TypeVar("_Part")
_FEW = 50


@dataclass(eq=False, slots=True)
class Expression:
    span: Span


class Entry(NamedTuple):
    """An argument, a member or an item."""

    value: Expression
    key: Expression | None = None
    spread: bool = False

    @property
    def name(self) -> str | None:
        return literal(self.key)

    @property
    def span(self) -> Span:
        return (self.key or self.value).span.to(self.value.span)


@dataclass(eq=False, slots=True)
class Opaque(Expression):
    """Code whose value is not known. Given offsets, `inside` yields at least the expressions in it that hold them."""

    inside: Callable[[Sequence[int]], Iterable[Expression]] | None = None
    parameters: Sequence[str] = ()  # of a function


@dataclass(eq=False, slots=True)
class Text(Expression):
    content: MappedText


@dataclass(eq=False, slots=True)
class Scalar(Expression):
    """A number, a boolean or null."""

    json: str


@dataclass(eq=False, slots=True)
class Name(Expression):
    name: str


@dataclass(eq=False, slots=True)
class Imported(Expression):
    module: str


@dataclass(eq=False, slots=True)
class Member(Expression):
    """`owner.name`, or `owner["name"]`. A computed key has no name."""

    owner: Expression
    name: str | None


@dataclass(eq=False, slots=True)
class Invocation(Expression):
    function: Expression
    arguments: Sequence[Entry]

    @property
    def name(self) -> str | None:
        return self.function.name if isinstance(self.function, Name | Member) else None

    @property
    def receiver(self) -> Expression | None:
        return self.function.owner if isinstance(self.function, Member) else None

    @property
    def positional(self) -> list[Expression]:
        return [entry.value for entry in self.arguments if entry.key is None and not entry.spread]

    def named(self, name: str) -> Expression | None:
        return next((entry.value for entry in self.arguments if entry.name == name), None)


@dataclass(eq=False, slots=True)
class Table(Expression):
    """A dict, an object or a named list."""

    entries: Sequence[Entry]


@dataclass(eq=False, slots=True)
class Items(Expression):
    entries: Sequence[Entry]


@dataclass(eq=False, slots=True)
class Choice(Expression):
    options: Sequence[Expression]
    conditions: Sequence[Expression]


@dataclass(eq=False, slots=True)
class Element(Expression):
    """The variable of a loop."""

    collection: Expression


@dataclass(eq=False, slots=True)
class Joined(Expression):
    """Strings one after the other. A spread entry stands for the items of a list."""

    entries: Sequence[Entry]
    separator: Expression | str = ""  # a string is a function's default


@dataclass(eq=False, slots=True)
class Interpolation(Expression):
    value: Expression


class Style(Enum):
    BRACES = auto()  # str.format
    PERCENT = auto()  # `%` and sprintf
    GLUE = auto()


@dataclass(eq=False, slots=True)
class Format(Expression):
    template: Expression
    style: Style
    arguments: Sequence[Entry]


class Conversion(Enum):
    JSON = auto()
    QUERY = auto()  # a table as `key=value&key=value`
    URL_PART = auto()  # percent-encoded, `&` and `+` included
    URL = auto()  # percent-encoded, but for the characters that shape a URL
    STRIPPED = auto()
    DEDENTED = auto()
    UNWRAPPED = auto()  # each line break is a space
    SQUISHED = auto()  # stripped, and each run of white space is one space


@dataclass(eq=False, slots=True)
class Converted(Expression):
    value: Expression
    conversion: Conversion


def joined(span: Span, parts: Iterable[Expression], separator: Expression | str = "") -> Joined:
    return Joined(span, [Entry(part) for part in parts], separator)


def literal(expression: Expression | None) -> str | None:
    return expression.content.text if isinstance(expression, Text) else None


def by_default(span: Span, value: Expression) -> Expression:
    """A value that callers may replace. It is checked as a whole filter, but is a hole as part of one."""
    return Choice(span, [value, Opaque(span)], []) if is_text(value) or isinstance(value, Name) else Opaque(span)


def repeated(item: Expression, source: Expression) -> list[Entry]:
    """The strings that a comprehension makes: one like `item`, and any number more."""
    return [*([Entry(item)] if is_text(item) else []), Entry(source, spread=True)]


def is_text(expression: Expression) -> bool:
    if isinstance(expression, Converted):
        return expression.conversion not in (Conversion.JSON, Conversion.QUERY)
    return isinstance(expression, Text | Joined | Interpolation | Format)


def parts_of(expression: Expression, offsets: Sequence[int]) -> Iterable[Expression]:
    match expression:
        case Opaque(inside=inside) if inside:
            return inside(offsets)
        case Member(owner=part) | Interpolation(value=part) | Converted(value=part):
            return (part,)
        case Invocation(function=first, arguments=entries) | Format(template=first, arguments=entries):
            return (first, *_values(entries, offsets))
        case Table(entries=entries) | Items(entries=entries):
            return (entry.value for entry in holding(entries, offsets, lambda entry: entry.value.span))
        case Joined(entries=entries):
            return _values(entries, offsets)
        case Choice(options=options, conditions=conditions):
            return (*options, *conditions)
    return ()


def _values(entries: Sequence[Entry], offsets: Sequence[int]) -> Iterator[Expression]:
    """A few are all given, since a pipe or a comprehension can put them out of order."""
    held = entries if len(entries) <= _FEW else holding(entries, offsets, lambda entry: entry.value.span)
    return (entry.value for entry in held)


def walk(root: Expression, offsets: Sequence[int]) -> Iterator[tuple[Expression, bool]]:
    """The expressions that hold one of the sorted offsets, outer ones first, and whether each is part of a string."""
    pending = [(root, False)]
    while pending:
        expression, in_text = pending.pop()
        first, last = bisect_left(offsets, expression.span.start), bisect_left(offsets, expression.span.end)
        if first < last:
            yield expression, in_text
            in_text = is_text(expression) or (in_text and isinstance(expression, Items))
            held = offsets[first:last]
            pending += reversed([(part, in_text) for part in parts_of(expression, held)])


def holding(parts: Sequence[_Part], offsets: Sequence[int], span: Callable[[_Part], Span]) -> Iterator[_Part]:
    """Of parts that stand one after the other, those that start last before each offset."""
    indexes = (bisect_right(parts, offset, key=lambda part: span(part).start) - 1 for offset in offsets)
    return (parts[index] for index in dict.fromkeys(indexes) if index >= 0)
