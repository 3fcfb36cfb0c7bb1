"""What a dialect offers an editor, and the suggestions that all dialects make alike."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from filter_lsp.core.properties import Property, Type
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import counted
from filter_lsp.schema.model import Schema

CURSOR = "\ufdd1"
"""Marks where the cursor goes in a suggestion's text."""


class Role(StrEnum):
    """What a word is, for icons and colours."""

    PROPERTY = "property"
    PATH = "path"  # the first segments of a dotted property
    OPERATOR = "operator"
    KEYWORD = "keyword"
    CONSTANT = "constant"  # an enum value, a boolean, null
    STRING = "string"
    NUMBER = "number"
    PARAMETER = "parameter"


class Highlight(NamedTuple):
    span: Span
    role: Role


@dataclass(frozen=True, slots=True)
class Suggestion:
    """Editors show suggestions in the order given, and narrow them down by what is typed in `span`."""

    label: str
    role: Role
    span: Span  # what it replaces; holds the cursor, and lies on one line
    text: str = ""  # what it inserts, if not the label
    detail: str = ""
    description: str = ""
    deprecated: bool = False


def word_at(text: str, offset: int, letter: str) -> Span:
    """The run of `letter`, a character class, around the cursor."""
    before = re.match(f"{letter}*", text[:offset][::-1])
    after = re.compile(f"{letter}*").match(text, offset)
    return Span(offset - (before.end() if before else 0), after.end() if after else offset)


def type_label(property: Property) -> str:
    return f"{property.type}, many" if property.many else str(property.type)


def suggest_properties(
    schema: Schema, text: str, word: Span, offset: int, keep: Callable[[Property], bool] = lambda property: True
) -> Iterator[Suggestion]:
    """The next dotted segment of the name that is being typed in `word`."""
    typed = text[word.start : offset]
    prefix = typed[: typed.rfind(".") + 1]
    segment_end = text.find(".", offset, word.end)
    span = Span(word.start + len(prefix), word.end if segment_end < 0 else segment_end)
    paths: dict[str, int] = {}
    for property in filter(keep, schema.under(prefix)):
        segment, dot, _ = property.name[len(prefix) :].partition(".")
        if dot:
            paths[segment] = paths.get(segment, 0) + 1
        else:
            detail, deprecated = type_label(property), bool(property.deprecated)
            yield Suggestion(segment, Role.PROPERTY, span, "", detail, property.description, deprecated)
    for segment, count in paths.items():
        inserted = f"{segment}." if segment_end < 0 else segment
        yield Suggestion(segment, Role.PATH, span, inserted, counted(count, "field"))


def suggest_values(property: Property, span: Span, spell: Callable[[str], str] = str) -> Iterator[Suggestion]:
    """The values of an enum or a boolean; `spell` adds the quotes that a name needs."""
    if property.type is Type.BOOLEAN:
        yield from (Suggestion(value, Role.CONSTANT, span) for value in ("true", "false"))
    for value, label in property.values.items():
        yield Suggestion(value, Role.CONSTANT, span, spell(value), label)
