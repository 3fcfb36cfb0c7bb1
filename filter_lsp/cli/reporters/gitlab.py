"""GitLab's Code Quality report."""

from collections.abc import Sequence
from typing import TextIO

from filter_lsp.cli.reporters.base import Reporter
from filter_lsp.cli.reporters.ci import Fingerprints, checkout_path, in_file
from filter_lsp.cli.reporters.json import JsonArray
from filter_lsp.project.results import Report

_SEVERITIES = {"error": "major", "warning": "minor", "hint": "info"}


class GitLab(Reporter):
    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream)
        self._issues = JsonArray(stream)
        self._fingerprints = Fingerprints()

    def add(self, path: str, reports: Sequence[Report]) -> None:
        file = checkout_path(path).as_posix()
        for report in reports:
            found = in_file(report.diagnostic)
            self._issues.add(
                {
                    "description": found.message,
                    "check_name": found.rule,
                    "fingerprint": self._fingerprints.take(file, report),
                    "severity": _SEVERITIES[found.severity],
                    "location": {"path": file, "lines": {"begin": found.line, "end": found.end_line}},
                }
            )

    def finish(self) -> None:
        self._issues.close()
