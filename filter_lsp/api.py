"""The public functions. Each takes one filter, exactly as the server would get it, and reads no settings file.

`schema` is a bundled name, the path of a TOML file, or "none". `options` is the dialect's table of the settings,
such as `{"server-version": 2}`. An unknown dialect, schema or option raises `FilterLspError`; a bad filter never does.
"""

import os
from collections.abc import Mapping

from filter_lsp.core.edits import apply_edits
from filter_lsp.core.errors import FilterLspError
from filter_lsp.dialects.registry import get_dialect
from filter_lsp.project.comparing import Comparison, compare_documents
from filter_lsp.project.document import Document
from filter_lsp.project.formatting import format_edits
from filter_lsp.project.opening import EXPRESSION, plan_expression
from filter_lsp.project.project import Overrides, Project
from filter_lsp.project.results import Diagnostic, Edit, Explanation, Fix, explanation, report
from filter_lsp.project.settings import Settings, checked_options

__all__ = [
    "Comparison",
    "Diagnostic",
    "Edit",
    "Explanation",
    "FilterLspError",
    "Fix",
    "compare",
    "explain",
    "format_filter",
    "lint",
]

_SchemaName = str | os.PathLike[str] | None
_Options = Mapping[str, object] | None


def lint(text: str, dialect: str, *, schema: _SchemaName = None, options: _Options = None) -> list[Diagnostic]:
    """What is wrong with the filter, in order of position."""
    document = _open(text, dialect, schema, options)
    return [report(document, problem, EXPRESSION).diagnostic for problem in document.problems]


def format_filter(text: str, dialect: str, *, options: _Options = None) -> str:
    """The filter in the standard style; unchanged if the server cannot parse it."""
    return apply_edits(text, format_edits(_open(text, dialect, None, options)))


def explain(text: str, dialect: str, *, schema: _SchemaName = None, options: _Options = None) -> Explanation:
    """The filter in English, as SQL, and in the dialect's other forms."""
    document = _open(text, dialect, schema, options)
    return explanation(document, document.snippets[0], EXPRESSION)


def compare(old: str, new: str, dialect: str, *, schema: _SchemaName = None, options: _Options = None) -> Comparison:
    """How the rows that `new` selects relate to those of `old`."""
    return compare_documents(_open(old, dialect, schema, options), _open(new, dialect, schema, options))


def _open(text: str, dialect: str, schema: _SchemaName, options: _Options) -> Document:
    get_dialect(dialect)
    project = Project(Overrides(schema=None if schema is None else os.fspath(schema)))
    settings = Settings(options={dialect: checked_options(dialect, options or {})})
    return plan_expression(project, settings, dialect).open(text)
