"""Parses YAML with tree-sitter, within what its scanner can bear."""

import re

import tree_sitter_yaml

from filter_lsp.core.errors import TooLargeError
from filter_lsp.hosts.data.values import too_deep
from filter_lsp.hosts.syntax_tree import SyntaxTree

# The scanner counts lines in 16 bits, and crashes the process once some 250 blocks are open.
MAX_LINES = 32_000
_MAX_OPEN_BLOCKS = 240
_MARGIN = re.compile(r"(?:^|(?<=\r))(?:[ \t]|[-?:](?=\s|$))*+", re.MULTILINE)


def yaml_tree(text: str) -> SyntaxTree:
    if text.count("\n") + text.count("\r") - text.count("\r\n") > MAX_LINES:
        raise TooLargeError(f"The YAML file has more than {MAX_LINES:,} lines")
    # No two open blocks of one kind start in the same column.
    starts: set[tuple[int, bool]] = set()
    for margin in set(_MARGIN.findall(text)):
        starts.update((column, mark == "-") for column, mark in enumerate(margin) if mark in "-?:")
        starts.add((len(margin), False))
        if len(starts) > _MAX_OPEN_BLOCKS:
            raise too_deep()
    return SyntaxTree(text, tree_sitter_yaml.language)
