"""Findings as the protocol's diagnostics."""

from lsprotocol import types

from filter_lsp.core.findings import Finding, Severity
from filter_lsp.core.rules import DEPRECATED_PROPERTY, REDUNDANT_CONDITION, UNUSED_IGNORE
from filter_lsp.server.view import View

NAME = "filter-lsp"
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}
_TAGS = {
    DEPRECATED_PROPERTY.name: types.DiagnosticTag.Deprecated,
    REDUNDANT_CONDITION.name: types.DiagnosticTag.Unnecessary,
    UNUSED_IGNORE.name: types.DiagnosticTag.Unnecessary,
}


def diagnostics(view: View | None) -> list[types.Diagnostic]:
    if view is None:
        return []
    return [diagnostic(view, finding) for finding, _ in view.document.problems if view.shows(finding.span)]


def diagnostic(view: View, finding: Finding) -> types.Diagnostic:
    tag = _TAGS.get(finding.rule)
    related = finding.related if view.client.related_information else ()
    return types.Diagnostic(
        range=view.range(finding.span),
        message=finding.message,
        severity=_SEVERITIES[finding.severity],
        code=finding.rule,
        source=NAME,
        tags=[tag] if tag and tag in view.client.diagnostic_tags else None,
        related_information=[types.DiagnosticRelatedInformation(view.location(span), label) for span, label in related]
        or None,
    )
