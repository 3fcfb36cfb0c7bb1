"""Applies fixes until none is left, and takes back any that does harm."""

from collections.abc import Iterable

from filter_lsp.core.edits import Edit, Fix, apply_edits
from filter_lsp.core.findings import Finding
from filter_lsp.core.spans import Span
from filter_lsp.project.checking import brings_an_error
from filter_lsp.project.document import Document

_MAX_PASSES = 30
_MAX_RETRIES = 200


def fix_document(document: Document, *, unsafe: bool = False) -> tuple[Document, int]:
    """The mended document, and how many fixes it took."""
    applied = 0
    seen = {hash(document.source.text)}
    for _ in range(_MAX_PASSES):
        # Safe fixes go first, since one of them may make a guess needless.
        step = _one_pass(document, safe=True) or (_one_pass(document, safe=False) if unsafe else None)
        if step is None or hash(step[0].source.text) in seen:
            break
        document, applied = step[0], applied + step[1]
        seen.add(hash(document.source.text))
    return document, applied


def _one_pass(document: Document, *, safe: bool) -> tuple[Document, int] | None:
    fixes = [finding.fix for finding, _ in document.problems if finding.fix and finding.fix.safe == safe]
    chosen = _apart(fixes)
    if not chosen:
        return None
    # Nearly always all of them go together. If not, halve the batch until the harmful ones stand alone.
    kept: list[Fix] = []
    result = None
    batches = [chosen]
    for _ in range(_MAX_RETRIES):
        if not batches:
            break
        batch = batches.pop()
        changed = edited(document, (edit for fix in (*kept, *batch) for edit in fix.edits))
        if is_intact(document, changed) and _made_progress(document, changed):
            kept, result = kept + batch, changed
        elif len(batch) > 1:
            batches += (batch[len(batch) // 2 :], batch[: len(batch) // 2])
    return (result, len(kept)) if result else None


def edited(document: Document, edits: Iterable[Edit]) -> Document:
    return document.with_text(apply_edits(document.source.text, edits))


def is_intact(before: Document, after: Document) -> bool:
    """Whether the host still holds as many filters, none with a new error, and has no new complaint of its own."""
    if len(before.snippets) != len(after.snippets) or _complaints(after) > _complaints(before):
        return False
    pairs = ((before.filter(old), after.filter(new)) for old, new in zip(before.snippets, after.snippets, strict=True))
    return not any(old is not new and brings_an_error(old, new) for old, new in pairs)


def _made_progress(before: Document, after: Document) -> bool:
    """An edit at the very edge of a filter can land outside it, and would then be made again and again."""
    pairs = zip(before.snippets, after.snippets, strict=True)
    return any(old.body.text != new.body.text for old, new in pairs) or len(after.problems) < len(before.problems)


def _complaints(document: Document) -> int:
    return sum(isinstance(item, Finding) for item in document.found)


def _apart(fixes: list[Fix]) -> list[Fix]:
    """Those that do not touch one before them."""
    chosen = []
    end = -1
    for fix in sorted(fixes, key=lambda fix: (_reach(fix).start, -_reach(fix).end)):
        if _reach(fix).start > end:
            chosen.append(fix)
            end = _reach(fix).end
    return chosen


def _reach(fix: Fix) -> Span:
    return Span(min(edit.span.start for edit in fix.edits), max(edit.span.end for edit in fix.edits))
