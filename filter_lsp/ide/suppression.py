"""Writes an `ignore` directive in the file's own comment syntax, at a place where a comment is legal."""

import re
from collections.abc import Iterator

from filter_lsp.core.edits import Edit, insert
from filter_lsp.core.findings import Finding
from filter_lsp.core.rules import INVALID_DIRECTIVE, UNUSED_IGNORE
from filter_lsp.core.spans import Span, newline_of
from filter_lsp.hosts.base import Directive, Snippet
from filter_lsp.hosts.directives import MARKER
from filter_lsp.ide.comments import comment_at
from filter_lsp.project.document import Document
from filter_lsp.project.fixing import edited

_MAX_LINES_UP = 200
_MAX_TRIES = 12
# What a line of code starts with in an example, a roxygen block or a quotation.
_MARGIN = re.compile(r"[ \t]*(?:>>> |\.\.\. |#' |> )?[ \t]*")
_ABOUT_DIRECTIVES = (INVALID_DIRECTIVE.name, UNUSED_IGNORE.name)


def ignore_edit(document: Document, finding: Finding, snippet: Snippet | None) -> Edit | None:
    """The host has the last word: a comment is taken only if it hides the finding and changes no filter."""
    if finding.rule in _ABOUT_DIRECTIVES:
        return None
    for _, edit in zip(range(_MAX_TRIES), _candidates(document, finding, snippet), strict=False):
        if _hides(document, finding, edit):
            return edit
    return None


def _candidates(document: Document, finding: Finding, snippet: Snippet | None) -> Iterator[Edit]:
    """From the filter's line upwards, since that line may lie in a string or continue the one above."""
    text, lines = document.source.text, document.source.lines
    first = lines.position((snippet.body.extent if snippet else finding.span).start)[0]
    for item in document.found:
        if isinstance(item, Directive) and item.ignore and first - lines.position(item.span.start)[0] in (0, 1):
            yield insert(item.ignore[-1][1].end, f", {finding.rule}")
    for number in range(first, max(first - _MAX_LINES_UP, -1), -1):
        line = lines.span(number)
        if line.of(text).strip() and (form := comment_at(document, number)):
            margin = match[0] if (match := _MARGIN.match(text, *line)) else ""
            yield insert(line.start, margin + form.format(f"{MARKER} ignore[{finding.rule}]") + newline_of(text))


def _hides(document: Document, finding: Finding, edit: Edit) -> bool:
    after = edited(document, [edit])
    if len(after.snippets) != len(document.snippets):
        return False
    for old, new in zip(document.snippets, after.snippets, strict=True):
        # In a dialect that has comments, the directive becomes part of the filter's text.
        if old.body.text != new.body.text and _words(document, old) != _words(after, new):
            return False
    moved = Span(*(offset + len(edit.text) if offset >= edit.span.start else offset for offset in finding.span))
    remains = any((other.rule, other.span) == (finding.rule, moved) for other, _ in after.problems)
    return not remains and len(after.problems) < len(document.problems)


def _words(document: Document, snippet: Snippet) -> list[str]:
    return [token.text for token in document.filter(snippet).tokens] or [snippet.body.text]
