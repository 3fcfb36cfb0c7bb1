"""What the tests of URLs, scripts and Markdown share."""

from functools import partial

from filter_lsp.core.sourcemap import HOLE
from tests.support.files import document
from tests.support.filters import at_cursor

GEMMA = "https://gemma.msl.ubc.ca/rest/v2"
WORKBENCH = "https://api.ecosounds.org"
RED_FLAGS = "https://www.redflags.eu"


def texts(name, text):
    """Each filter in the file as the server gets it, with `$?` for a hole."""
    opened = document(name, text)
    assert "internal-error" not in [finding.rule for finding, _ in opened.problems], opened.problems
    return [snippet.body.text.replace(HOLE, "$?") for snippet in opened.snippets]


def schemas(name, text):
    return [snippet.schema for snippet in document(name, text).snippets]


def cursor_in(name, marked):
    return at_cursor(partial(document, name), marked)
