"""Checks on the shape of a filter: separators, type names and repeated types."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from filter_lsp.analysis.filter import Filter
from filter_lsp.core.edits import Edit, Fix, insert
from filter_lsp.core.findings import Finding, Related, replacement
from filter_lsp.core.rules import DUPLICATE_KEY, SYNTAX_ERROR, UNKNOWN_PROPERTY
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import capitalised, code, name_character, nearest, series
from filter_lsp.dialects.redflags import codes, dates, ranges, searches
from filter_lsp.dialects.redflags.cleaning import BLANKED, ONLY_ONCE, TRIMMED, TYPES
from filter_lsp.dialects.redflags.terms import BAR, SEPARATOR, UNDERSCORES, Term, Word, cut, terms_of
from filter_lsp.dialects.redflags.words import DROPPED, FAILURE, IGNORED, dropped, holding
from filter_lsp.schema.model import Schema

_VALUE_CHECKS: dict[str, Callable[[Schema, Term], Iterable[Finding]]] = {
    **dict.fromkeys(("contr", "text", "winner"), searches.check_search),
    **dict.fromkeys(("flags", "value"), ranges.check_range),
    "after": ranges.check_after,
    "cpv": codes.check_cpv,
    "date": dates.check_date,
    "doc": codes.check_doc,
    "indicators": codes.check_indicators,
}
_TYPE = "|".join(TYPES)
_OTHER_JOINT = re.compile(
    rf"(?<![ _|])(?: *+(?:_{{2,8}}+|\|{{1,8}}+|&&?|[,;]|(?<= )and ) *+(?=(?:{_TYPE})[:=])| ++(?=(?:{_TYPE}):\S))",
    re.IGNORECASE,
)
_ANY_TERM = re.compile(r"\s*+\w{1,40}+\s*+[:=]|\Z")
_TYPE_AND_VALUE = re.compile(rf"({_TYPE})( *+)(?=[\w\[])", re.IGNORECASE)
_SPACES = TRIMMED + "\u00a0\u202f\u200b\ufeff"
_SYNONYMS = {
    **dict.fromkeys(("buyer", "contractor", "authority", "org"), "contr"),
    **dict.fromkeys(("title", "q", "search", "keyword"), "text"),
    **dict.fromkeys(("fromdate", "todate", "from", "to", "year"), "date"),
    **dict.fromkeys(("type", "doctype", "document"), "doc"),
    **dict.fromkeys(("amount", "price", "total"), "value"),
    "supplier": "winner",
}
_ALL_TYPES = f"The types are {series((f'`{name}`' for name in TYPES), 'and')}."


def check_terms(filter: Filter) -> None:
    separator, terms = terms_of(filter)
    first: dict[str, Term] = {}
    for written in terms:
        for term in _as_meant(filter, written, separator):
            for finding in _check_term(filter.schema, term, separator):
                if filter.saturated:
                    return
                filter.report(finding)
            type = term.meant_type
            joins_a_table = type in ONLY_ONCE and (term.retyped(type).kept or term.has_hole)
            if joins_a_table and first.setdefault(type, term) is not term:
                filter.report(_repeated(filter, first[type], term))
        if filter.saturated:
            return


def _as_meant(filter: Filter, term: Term, separator: str) -> list[Term]:
    """Reports what stands in a term in place of the separator, and gives the terms to check."""
    text, pinned = filter.text, SEPARATOR in filter.context.options
    joints = _joints(text, term, separator, pinned=pinned)
    if not joints:
        return [term]
    other = BAR if separator == UNDERSCORES else UNDERSCORES
    lost = term.kept is None and not term.has_hole
    effect = DROPPED if lost else f"Red Flags reads one term, {code(term.reading if term.kept else term.whole.text)}."
    any_error = False
    for joint in joints:
        if filter.saturated:
            return []
        written = joint.of(text).strip()
        evident = written.startswith(other)
        title = f"{code(written) if written else 'A space'} does not separate terms"
        if evident:
            title += " on this site" if pinned else f" in a filter that holds `{separator}`"
        setting = ", as `redflags.separator` says" if evident and pinned else ""
        fix = replacement(joint, separator, safe=evident) if _ANY_TERM.match(text, joint.end) else None
        is_error = lost or (evident and pinned)
        any_error |= is_error
        report = SYNTAX_ERROR.error if is_error else SYNTAX_ERROR.warning
        filter.report(report(joint, title, f"{effect} Write `{separator}`{setting}.", fix))
    starts, ends = [term.span.start, *(j.end for j in joints)], [*(j.start for j in joints), term.span.end]
    parts = (cut(text, Span(start, end), separator)[0] for start, end in zip(starts, ends, strict=True))
    return [part for part in parts if part.mark.text] if any_error else []


def _joints(text: str, term: Term, separator: str, *, pinned: bool) -> list[Span]:
    start, end = term.span
    found = [Span(*match.span()) for match in _OTHER_JOINT.finditer(text, term.value.span.start, end)]
    if not pinned:
        return found
    # A `|` is never meant as a character, while `__` may be.
    other = re.compile(r"\|+" if separator == UNDERSCORES else r"(?<!_)_{2,}+(?=\s*+[A-Za-z]{1,40}+\s*+[:=]|\Z)|\A__")
    covered = {offset for span in found for offset in range(*span)}
    return sorted([*found, *(Span(*m.span()) for m in other.finditer(text, start, end) if m.start() not in covered)])


def _check_term(schema: Schema, term: Term, separator: str) -> Iterator[Finding]:
    if term.blank or HOLE in term.name.text:
        return
    if not term.mark.text:
        yield _no_colon(term)
        return
    name = term.name.stripped(_SPACES)
    type = name.text.lower()
    if type not in TYPES:
        yield _unknown_type(term, name)
        return
    for gap in (Span(term.name.span.start, name.span.start), Span(name.span.end, term.name.span.end)):
        if gap.start < gap.end:
            yield _space_by_type(term, gap, separator)
    if term.mark.text == "=":
        advice = f"{DROPPED} The manual's example has `=`, but only `:` works."
        fix = replacement(term.mark.span, ":", safe=True)
        yield SYNTAX_ERROR.error(term.mark.span, "A type and its value are joined by `:`, not `=`", advice, fix)
    if not BLANKED.sub("", term.value.text).strip(TRIMMED):
        yield SYNTAX_ERROR.error(name.span.to(term.mark.span), f"`{type}` has no value", f"{DROPPED} Add one.")
    else:
        yield from _VALUE_CHECKS[type](schema, term.retyped(type))


def _no_colon(term: Term) -> Finding:
    whole = term.whole
    if whole.text.lower() in TYPES:
        return dropped(SYNTAX_ERROR, term, whole, f"{code(whole.text)} has no value", "Write `type:value`.")
    fix = None
    if (match := _TYPE_AND_VALUE.match(whole.text)) and (match[2] or not whole.text[match.end()].isalpha()):
        fix = replacement(Span(*match.span(2)).shifted(whole.span.start), ":", safe=False, title="Add `:`")
    remedy = "Write `type:value`. All terms must hold; there is no way to ask for one value or another."
    return dropped(SYNTAX_ERROR, term, whole, f"{code(whole.text)} is not a `type:value` term", remedy, fix)


def _space_by_type(term: Term, gap: Span, separator: str) -> Finding:
    first = term.name.text[gap.start - term.name.span.start]
    what = "A space" if first == " " else capitalised(name_character(first))
    remedy = "Remove it."
    if gap.start == term.name.span.start > 0:
        remedy = f"Remove it; to wrap a filter, break the line before the `{separator}`."
    fix = replacement(gap, "", safe=True, title="Remove it")
    return SYNTAX_ERROR.error(gap, f"{what} becomes part of the type's name", f"{DROPPED} {remedy}", fix)


def _unknown_type(term: Term, name: Word) -> Finding:
    effect = DROPPED if term.kept is None else IGNORED
    if not name.text:
        return UNKNOWN_PROPERTY.error(term.mark.span, "The term has no type", f"{effect} {_ALL_TYPES}")
    written = name.text.lower()
    begun = [type for type in TYPES if type.startswith(written) or written.startswith(type)]
    meant = _SYNONYMS.get(written) or (begun[0] if len(begun) == 1 else nearest(written, TYPES))
    remedy = f"Did you mean `{meant}`?" if meant else _ALL_TYPES
    if written[0] in "-!" or written.endswith("!") or written.startswith("not "):
        meant, remedy = None, "A term cannot be negated."
    fix = replacement(name.span, meant, safe=False) if meant else None
    advice = f"{holding(name)}{effect} {remedy}"
    return UNKNOWN_PROPERTY.error(name.span, f"{code(name.text)} is not a filter type", advice, fix)


def _repeated(filter: Filter, first: Term, second: Term) -> Finding:
    type, fix = second.meant_type, None
    remedy = "Keep one of them."
    if type in ("cpv", "indicators"):
        remedy = "Put all the values in one term, with commas between; a notice must have every one."
        separator = terms_of(filter).separator
        if first.effective and second.effective and filter.text.endswith(separator, 0, second.span.start):
            removal = Edit(Span(second.span.start - len(separator), second.span.end), "")
            fix = Fix(
                "Merge the terms",
                (insert(first.whole.span.end, f",{second.whole.text[len(type) + 1 :]}"), removal),
                False,
            )
    elif type == "text":
        remedy = "Put all the words in one term, in the order in which they occur."
    finding = DUPLICATE_KEY.error(second.name.span, f"`{type}` can be given only once", f"{FAILURE} {remedy}", fix)
    return replace(finding, related=(Related(first.name.span, "first given here"),))
