"""Annotations that a parameter gets from its type or a meta-annotation. They follow its own, each under a heading."""

import re
from dataclasses import replace

from filter_lsp.core.findings import Finding
from filter_lsp.core.rules import ALWAYS_MATCHES, NEVER_MATCHES
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import code

_HEADING = re.compile(r"\n/\* inherited from (?P<name>[^\s,*]++)(?P<checked>, checked there)? \*/ ")
_CLASHES = (NEVER_MATCHES.name, ALWAYS_MATCHES.name)


def heading(name: str, *, checked: bool) -> str:
    """`checked` says that the declaration has an entity of its own, so its mistakes are reported there."""
    return f"\n/* inherited from {name}{', checked there' if checked else ''} */ "


def own_part(text: str) -> Span:
    first = _HEADING.search(text)
    return Span(0, first.start() if first else len(text))


def attributed(text: str, findings: list[Finding]) -> list[Finding]:
    """The findings that belong to this use; an inherited one names its declaration."""
    headings = list(_HEADING.finditer(text))
    kept = []
    for finding in findings:
        source = next((match for match in reversed(headings) if match.start() <= finding.span.start), None)
        if source is None:
            kept.append(finding)
            continue
        clash = finding.rule in _CLASHES and any(other.span.start < source.start() for other in finding.related)
        if clash or not source["checked"]:
            advice = f"{finding.advice} The filter is declared on {code(source['name'])}."
            kept.append(replace(finding, advice=advice.lstrip(), fix=None))
    return kept
