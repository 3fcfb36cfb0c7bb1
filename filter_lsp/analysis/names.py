"""Finds the property that a name stands for, or the one that was probably meant."""

from functools import lru_cache
from typing import NamedTuple

from filter_lsp.analysis.filter import Filter
from filter_lsp.core import rules
from filter_lsp.core.findings import Finding, replacement
from filter_lsp.core.properties import Property
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import choices, code, nearest, odd_character_in, series
from filter_lsp.schema.model import Schema
from filter_lsp.schema.reader import siblings

_MAX_OWNERS = 3


class Guess(NamedTuple):
    advice: str
    name: str | None = None


def resolve(filter: Filter, name: str, span: Span, refusal: str) -> Property | None:
    found = filter.schema.get(name)
    if found is None:
        if filter.schema.rules_out(name):
            filter.report(unknown_property(filter.schema, name, span, refusal))
    elif found.deprecated:
        filter.report(deprecated_property(found, span))
    return found


def unknown_property(schema: Schema, name: str, span: Span, consequence: str) -> Finding:
    """`span` holds just the name, without quotes."""
    advice, meant = guess(schema, name)
    fix = replacement(span, meant, safe=False) if meant else None
    title = f"{code(name)} is not a property of {schema.subject or schema.name}"
    return rules.UNKNOWN_PROPERTY.error(span, title, f"{consequence} {advice}", fix)


def deprecated_property(property: Property, span: Span) -> Finding:
    title = f"{code(property.name.rpartition('.')[2])} is deprecated here"
    if not isinstance(property.deprecated, str):
        return rules.DEPRECATED_PROPERTY.hint(span, title, "It still works, but a later server may drop it.")
    advice = f"It still works, but a later server may drop it. Use {code(property.deprecated)}."
    return rules.DEPRECATED_PROPERTY.hint(span, title, advice, replacement(span, property.deprecated, safe=False))


@lru_cache(maxsize=1024)
def guess(schema: Schema, name: str) -> Guess:
    """In order: another letter case, a path that stops short, another resource's name, a slip, a lost prefix."""
    parent = name[: name.rfind(".") + 1]
    known = list(dict.fromkeys([*schema.properties, *(found.name for found in schema.under(parent))]))
    near = nearest(name, known)
    if near and near.casefold() == name.casefold():
        return Guess(f"Names are case-sensitive: did you mean {code(near)}?", near)
    if inside := sorted((found.name for found in schema.under(f"{name}.")), key=lambda other: other.count(".")):
        return Guess(f"Name one of its properties, such as {choices(inside[:3])}.")
    tails = sorted((other for other in known if other.casefold().endswith(f".{name.casefold()}")), key=len)
    meant = near or next(iter(tails), None)
    suggestion = f"Did you mean {code(meant)}?" if meant else ""
    owners = [other.subject or other.name for other in siblings(schema) if other.get(name)]
    if 0 < len(owners) <= _MAX_OWNERS:
        return Guess(f"That one belongs to {series(owners, 'and')}. {suggestion}".rstrip(), meant)
    if odd := odd_character_in(name):
        return Guess(f"The name holds {odd}. {suggestion}".rstrip(), meant)
    if meant:
        return Guess(suggestion, meant)
    leaves = [other[len(parent) :] for other in known if other.startswith(parent) and "." not in other[len(parent) :]]
    if parent and leaves:
        return Guess(f"After {code(parent)} can come {choices(leaves)}.")
    if schema.name == schema.resource:
        return Guess(f"`filter-lsp schema show {schema.name}` lists the properties.")
    return Guess("Check the spelling, or add it to the schema.")
