"""What the CI formats share: a finding's place in the checkout, and its identity from one commit to the next."""

import hashlib
import os
from collections import Counter
from dataclasses import replace
from pathlib import Path

from filter_lsp.project.results import Diagnostic, Report

_CHECKOUT_VARIABLES = ("GITHUB_WORKSPACE", "CI_PROJECT_DIR")


def checkout_path(shown: str) -> Path:
    """Relative to the CI service's checkout, or else to the current folder; absolute if it is in neither."""
    path = Path(os.path.abspath(shown))
    roots = [*filter(None, map(os.environ.get, _CHECKOUT_VARIABLES)), os.curdir]
    for root in roots:
        for spelling in (os.path.abspath, os.path.realpath):
            if (spelt := Path(spelling(path))).is_relative_to(spelling(root)):
                return spelt.relative_to(spelling(root))
    return path


def in_file(diagnostic: Diagnostic) -> Diagnostic:
    """These formats know no cells, so a notebook's finding goes to the file's start, and its message says where."""
    if diagnostic.cell is None:
        return diagnostic
    message = f"Cell {diagnostic.cell}, line {diagnostic.line}, column {diagnostic.column}: {diagnostic.message}"
    return replace(diagnostic, line=1, column=1, end_line=1, end_column=1, message=message, fix=None)


class Fingerprints:
    """They leave out line numbers and wording, so a finding is not new because it moved or was reworded."""

    def __init__(self) -> None:
        self._path = ""
        self._seen: Counter[bytes] = Counter()

    def take(self, path: str, report: Report) -> str:
        if path != self._path:
            self._path, self._seen = path, Counter()
        quoted = [(excerpt.text.strip(), excerpt.span.of(excerpt.text)) for excerpt in report.excerpts[:1]]
        identity = hashlib.sha256(ascii((path, report.diagnostic.rule, quoted)).encode()).digest()
        self._seen[identity] += 1
        return hashlib.sha256(identity + b"%d" % self._seen[identity]).hexdigest()[:32]
