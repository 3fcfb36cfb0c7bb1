"""Data files whose filters are declared by `keys`."""

from filter_lsp.hosts.base import KeyRule
from filter_lsp.hosts.registry import kind_of
from filter_lsp.project.opening import Plan
from filter_lsp.project.project import Overrides, Project
from filter_lsp.project.settings import DEFAULTS
from tests.support.filters import messages, split_carets, underlines


def keyed(name, text, *paths, dialect="gemma", schema=None):
    keys = tuple(KeyRule(path, dialect, schema) for path in paths or ["filter"])
    return Plan(Project(Overrides(isolated=True)), DEFAULTS, kind_of(name), name, None, None, None, keys).open(text)


def check_keyed(name, picture, *paths, **declared):
    """The file has exactly the findings that are drawn under its lines as `^^^ error[rule]`."""
    text, expected = split_carets(picture)
    document = keyed(name, text + "\n", *paths, **declared)
    assert underlines(document) == expected, messages(document)


def sent(document):
    """Each filter as the server gets it, with `$?` for a hole."""
    return [snippet.body.text.replace("\ufdd0", "$?") for snippet in document.snippets]
