"""Findings as the protocol's diagnostics."""

from collections.abc import Sequence

from lsprotocol import types

from filter_lsp.core.findings import Finding, Severity
from filter_lsp.core.rules import DEPRECATED_PROPERTY, REDUNDANT_CONDITION, UNUSED_IGNORE
from filter_lsp.server.view import Json, View

NAME = "filter-lsp"
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error.value,
    Severity.WARNING: types.DiagnosticSeverity.Warning.value,
    Severity.HINT: types.DiagnosticSeverity.Hint.value,
}
_TAGS = {
    DEPRECATED_PROPERTY.name: types.DiagnosticTag.Deprecated,
    REDUNDANT_CONDITION.name: types.DiagnosticTag.Unnecessary,
    UNUSED_IGNORE.name: types.DiagnosticTag.Unnecessary,
}


def diagnostics(views: Sequence[View]) -> list[Json]:
    return [found for view in views for found in view.remembered(_shown)]


def diagnostic(view: View, finding: Finding) -> Json:
    found = {
        "range": view.pane.plain_range(finding.span),
        "severity": _SEVERITIES[finding.severity],
        "code": finding.rule,
        "source": NAME,
        "message": finding.message,
    }
    if (tag := _TAGS.get(finding.rule)) in view.client.diagnostic_tags:
        found["tags"] = [tag]
    if finding.related and view.client.related_information:
        related = [{"location": view.location(span), "message": label} for span, label in finding.related]
        found["relatedInformation"] = related
    return found


def _shown(view: View) -> list[Json]:
    return [diagnostic(view, finding) for finding, _ in view.document.problems if view.shows(finding.span)]
