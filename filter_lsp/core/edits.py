"""Changes to a text."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import AnyStr, NamedTuple

from filter_lsp.core.spans import Span


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    """Safe means that there is one evident intent and the edits say just that; a guess is unsafe."""

    title: str
    edits: tuple[Edit, ...]
    safe: bool


def insert(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one offset keep their order."""
    parts = []
    done = 0
    for span, replacement in sorted(edits, key=lambda edit: edit.span):
        parts += [text[done : span.start], replacement]
        done = span.end
    return "".join(parts) + text[done:]


def shared_ends(old: AnyStr, new: AnyStr) -> tuple[int, int]:
    """How long a start the two have in common, and how long an end after that."""
    shortest = min(len(old), len(new))
    start = bisect_right(range(1, shortest + 1), False, key=lambda n: old[:n] != new[:n])
    return start, bisect_right(range(1, shortest - start + 1), False, key=lambda n: old[-n:] != new[-n:])
