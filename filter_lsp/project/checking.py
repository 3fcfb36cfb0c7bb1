"""Checks one filter within the limits, and keeps our own faults from spreading to the next."""

import gc
import sys
from collections import Counter
from dataclasses import replace

from filter_lsp.analysis.filter import Context, Filter
from filter_lsp.core.edits import Fix, apply_edits
from filter_lsp.core.errors import TooLargeError
from filter_lsp.core.findings import Finding, Severity
from filter_lsp.core.limits import MAX_FILTER_LENGTH, MAX_FINDINGS, MAX_NESTING, NOT_CHECKED
from filter_lsp.core.rules import INPUT_TOO_LARGE, INTERNAL_ERROR
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import clip, visible
from filter_lsp.dialects.registry import get_dialect

_FRAMES_A_LEVEL = 25
_VETTING_BUDGET = 50_000  # characters that are checked again to try one filter's fixes
_SAMPLED_FROM = 100_000  # characters
_SAMPLE = 15_000
_LONG = 10_000


def check(dialect: str, text: str, context: Context) -> Filter:
    """The filter with its findings in order, and only the fixes that mend theirs and bring no new error."""
    sample = _repeated_mistakes(dialect, text, context)
    filter = Filter(text, context, well_formed=False, findings=sample) if sample else _analyse(dialect, text, context)
    if filter.findings:
        filter.findings.sort(key=lambda finding: finding.span)
        if sample or filter.saturated:
            advice = "The rest are not shown, and the filter may not have been checked to its end. Mend these first."
            title = f"The filter has over {MAX_FINDINGS} findings"
            filter.findings[MAX_FINDINGS:] = [INPUT_TOO_LARGE.error(filter.findings[-1].span, title, advice)]
        for index, finding in enumerate(filter.findings[: _VETTING_BUDGET // (len(text) + 1)]):
            if finding.fix and not _helps(dialect, filter, finding, finding.fix):
                filter.findings[index] = replace(finding, fix=None)
    return filter


def brings_an_error(before: Filter, after: Filter) -> bool:
    return bool(_errors(after) - _errors(before))


def internal_error(span: Span, error: Exception) -> Finding:
    cause = clip(visible(clip(f"{type(error).__name__}: {error}")))
    return INTERNAL_ERROR.error(span, "filter-lsp failed on this input", f"This is our fault, not yours ({cause}).")


def _analyse(dialect: str, text: str, context: Context) -> Filter:
    if sys.getrecursionlimit() < MAX_NESTING * _FRAMES_A_LEVEL:
        sys.setrecursionlimit(MAX_NESTING * _FRAMES_A_LEVEL)
    start = Span(0, min(len(text), 1))
    # A tree holds no cycles, and collecting again and again while it grows would cost more than building it.
    paused = len(text) > _LONG and gc.isenabled()
    if paused:
        gc.disable()
    try:
        if len(text) > MAX_FILTER_LENGTH:
            raise TooLargeError(f"The filter is longer than {MAX_FILTER_LENGTH:,} characters")
        return get_dialect(dialect).analyse(text, context)
    except TooLargeError as error:
        failure = INPUT_TOO_LARGE.error(start, str(error), NOT_CHECKED)
    except Exception as error:
        failure = internal_error(start, error)
    finally:
        if paused:
            gc.enable()
    return Filter(text, context, well_formed=False, findings=[failure])


def _repeated_mistakes(dialect: str, text: str, context: Context) -> list[Finding]:
    """A very long filter that repeats a mistake past the limit is known by its beginning, without parsing it all."""
    if not _SAMPLED_FROM < len(text) <= MAX_FILTER_LENGTH:
        return []
    beginning = _analyse(dialect, text[:_SAMPLE], context)
    # Cutting the text short makes a few findings of its own, so only the repeated ones are trusted.
    counts = Counter(finding.rule for finding in beginning.findings) if beginning.saturated else Counter()
    return [finding for finding in beginning.findings if counts[finding.rule] > MAX_FINDINGS // 5]


def _helps(dialect: str, filter: Filter, finding: Finding, fix: Fix) -> bool:
    if filter.saturated:
        return True  # mending one finding only brings the next into view
    fixed = _analyse(dialect, apply_edits(filter.text, fix.edits), filter.context)
    before, after = (sum(other.title == finding.title for other in version.findings) for version in (filter, fixed))
    return after < before and not brings_an_error(filter, fixed)


def _errors(filter: Filter) -> Counter[str]:
    return Counter(finding.rule for finding in filter.findings if finding.severity is Severity.ERROR)
