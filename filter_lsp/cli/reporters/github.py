"""GitHub Actions' workflow commands, which become annotations on a pull request."""

from collections.abc import Sequence

from filter_lsp.cli.reporters.base import Reporter
from filter_lsp.cli.reporters.ci import checkout_path, in_file
from filter_lsp.core.wording import visible
from filter_lsp.project.results import Report

_COMMANDS = {"error": "error", "warning": "warning", "hint": "notice"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


class GitHub(Reporter):
    def add(self, path: str, reports: Sequence[Report]) -> None:
        file = checkout_path(path).as_posix()
        for report in reports:
            found = in_file(report.diagnostic)
            properties = {"file": file, "line": found.line, "endLine": found.end_line}
            # GitHub takes columns only for an annotation on one line.
            if found.line == found.end_line:
                properties |= {"col": found.column, "endColumn": found.end_column}
            properties["title"] = f"filter-lsp ({found.rule})"
            listed = ",".join(f"{name}={str(value).translate(_IN_PROPERTY)}" for name, value in properties.items())
            # The job's log shows the message alone, so that names the place too.
            message = f"{file}:{found.line}:{found.column}: {found.message}".translate(_IN_MESSAGE)
            self.stream.write(visible(f"::{_COMMANDS[found.severity]} {listed}::{message}") + "\n")
