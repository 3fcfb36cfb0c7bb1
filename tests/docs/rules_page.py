"""Writes docs/rules.md from the rules themselves; `make docs` runs it."""

from filter_lsp.core.rules import RULES
from tests.support.files import document

_HEAD = """\
# Rules

<!-- Made by `make docs` from filter_lsp/core/rules.py. -->

A rule is named for the mistake. Its severity follows the server, so one rule can give errors and warnings.

| Severity | Means |
|---|---|
| error | The server refuses the filter, fails on it, or drops part of it. |
| warning | The server accepts it, but it almost surely does not do what was meant. |
| hint | It works; there is a better way to write it. Never fails a run. |

Turn a rule off with `--ignore`, or in [settings and directives](settings.md). `filter-lsp rule NAME` prints its entry.

| Rule | Summary |
|---|---|
"""
_SCHEMAS = {".baw.json": "audio_recordings"}


def opened(example, text):
    return document(_SCHEMAS.get(example.file, "example") + example.file, text)


def _entry(rule):
    lines = [f"## {rule.name}", "", f"{rule.summary} {rule.explanation}"]
    if example := rule.example:
        finding = next(finding for finding, _ in opened(example, example.bad).problems if finding.rule == rule.name)
        lines += ["", f"In a `*{example.file}` file:", "", "```text", example.bad, "```", ""]
        lines += [f"> **{finding.severity}:** {finding.message}", "", "```text", example.good, "```"]
    return "\n".join(lines)


def page():
    table = "".join(f"| [`{name}`](#{name}) | {rule.summary} |\n" for name, rule in RULES.items())
    return _HEAD + table + "\n" + "\n\n".join(map(_entry, RULES.values())) + "\n"


if __name__ == "__main__":
    print(page(), end="")
