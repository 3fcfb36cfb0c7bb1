"""The changes that an editor can offer."""

from collections.abc import Iterator
from typing import NamedTuple

from filter_lsp.core.edits import Edit
from filter_lsp.core.findings import Finding
from filter_lsp.core.spans import Span
from filter_lsp.dialects.registry import get_dialect
from filter_lsp.ide.difference import edits_between
from filter_lsp.ide.effort import is_huge
from filter_lsp.ide.suppression import ignore_edit
from filter_lsp.project.document import Document
from filter_lsp.project.fixing import edited, fix_document, is_intact
from filter_lsp.project.formatting import format_edits

_MAX_PROBLEMS = 10  # in a selection; each action is tried on the whole document before it is offered


class Action(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    finding: Finding | None = None  # what it answers
    preferred: bool = False  # an editor may apply it without asking


def quick_fixes(document: Document, span: Span) -> list[Action]:
    """The fixes for the findings that touch the span, then the ways to ignore those."""
    problems = [problem for problem in document.problems if problem.finding.span.meets(span)][:_MAX_PROBLEMS]
    fixes, ignores = [], {}
    for finding, snippet in problems:
        if finding.fix and is_intact(document, edited(document, finding.fix.edits)):
            fixes.append(Action(finding.fix.title, finding.fix.edits, finding, finding.fix.safe))
        if (finding.rule, snippet) not in ignores and (edit := ignore_edit(document, finding, snippet)):
            ignores[finding.rule, snippet] = Action(f"Ignore `{finding.rule}` here", (edit,), finding)
    return [*fixes, *ignores.values()]


def safe_fixes(document: Document) -> list[Edit]:
    """What `lint --fix` would do."""
    fixed, count = fix_document(document)
    return edits_between(document.source.text, fixed.source.text) if count else []


def rewrites(document: Document, offset: int) -> Iterator[Action]:
    """Other spellings of the filter at the cursor: decoded, encoded, and formatted where no formatter does that."""
    cursor = document.cursor(offset)
    if cursor is None or cursor.snippet not in document.snippets or is_huge(cursor.snippet):
        return
    # A client library that appends its own conditions would append them to the encoded text.
    for fix in () if cursor.snippet.appended else get_dialect(cursor.snippet.dialect).recodings(cursor.filter):
        edits = cursor.snippet.body.source_fix(fix.edits)
        if edits and is_intact(document, edited(document, edits)):
            yield Action(fix.title, tuple(edits))
    if not document.host.own_format and (layout := format_edits(document, Span(offset, offset))):
        yield Action("Format the filter", tuple(layout))
