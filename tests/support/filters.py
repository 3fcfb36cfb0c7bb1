"""Checks on one filter. `$0` marks a cursor, and `$?` an interpolated part."""

import re
from textwrap import dedent

from filter_lsp.core.edits import Edit, apply_edits
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.dialects.suggest import CURSOR
from filter_lsp.ide.completion import complete
from filter_lsp.ide.hover import hover
from filter_lsp.project.fixing import fix_document
from filter_lsp.project.opening import plan_expression
from filter_lsp.project.project import Overrides, Project
from filter_lsp.project.settings import Settings

_CARETS = re.compile(r"#? *(\^+) (\w+\[[\w-]+\])")


def expression(dialect, text, schema=None, options=None):
    project = Project(Overrides(schema=schema and str(schema)))
    return plan_expression(project, Settings(options={dialect: options or {}}), dialect).open(text.replace("$?", HOLE))


def findings(document):
    """Each as (`severity[rule]`, the underlined text)."""
    return [(f"{f.severity}[{f.rule}]", f.span.of(document.source.text)) for f, _ in document.problems]


def messages(document):
    return [finding.message for finding, _ in document.problems]


def split_carets(picture):
    """The text without its caret lines, and what those expect: (line, column, length, `severity[rule]`)."""
    lines, expected = [], []
    for line in dedent(picture).strip("\n").split("\n"):
        if match := _CARETS.fullmatch(line):
            expected.append((len(lines) - 1, match.start(1), len(match[1]), match[2]))
        else:
            lines.append(line)
    return "\n".join(lines).rstrip("\n"), sorted(expected)


def underlines(document):
    places = ((document.source.lines.position(f.span.start), f) for f, _ in document.problems)
    return sorted((*place, f.span.end - f.span.start, f"{f.severity}[{f.rule}]") for place, f in places)


def check(dialect, picture, **context):
    """The filter has exactly the findings that are drawn under it as `^^^ error[rule]`."""
    text, expected = split_carets(picture)
    document = expression(dialect, text, **context)
    assert underlines(document) == expected, messages(document)


def fixed(document, *, unsafe=False):
    return fix_document(document, unsafe=unsafe)[0].source.text.replace(HOLE, "$?")


def at_cursor(opener, marked):
    """The document that `opener` makes of the text, and the offset of its `$0`."""
    return opener(marked.replace("$0", "")), marked.replace("$?", HOLE).index("$0")


def offered(document, offset):
    return [suggestion.label for suggestion in complete(document, offset)]


def accepted(document, offset, label):
    """The text once that completion is taken, with `$0` where the suggestion puts the cursor."""
    suggestion = next(suggestion for suggestion in complete(document, offset) if suggestion.label == label)
    return apply_edits(document.source.text, [Edit(suggestion.span, suggestion.text.replace(CURSOR, "$0"))])


def hovered(document, offset):
    result = hover(document, offset)
    return "\n".join(section.text for section in result.sections) if result else None
