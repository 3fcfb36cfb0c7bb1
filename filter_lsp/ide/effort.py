"""Editors ask for colours, outlines and actions unprompted, so those are not worked out for a huge filter."""

from filter_lsp.hosts.base import Snippet

_LONGEST = 50_000  # characters


def is_huge(snippet: Snippet) -> bool:
    return len(snippet.body.text) > _LONGEST
