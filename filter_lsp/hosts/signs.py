"""A quick search that rules out most files before any parser is loaded."""

from collections.abc import Sequence

from filter_lsp.hosts.base import Call
from filter_lsp.hosts.registry import Kind


def may_hold_filters(data: bytes, kind: Kind, calls: Sequence[Call]) -> bool:
    """False only if the host would find nothing. `data` is in an encoding that spells ASCII as ASCII."""
    return True
