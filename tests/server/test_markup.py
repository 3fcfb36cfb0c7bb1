import pytest

from filter_lsp.dialects.base import Section
from filter_lsp.server.markup import markup


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("`a_*b*` and start_date", "`a_*b*` and start_date"),
        ("*a* _b_ ~c~ &amp; $d$", r"\*a\* \_b\_ \~c\~ \&amp; \$d\$"),
        ("www.example.org a@example.org", r"www\.example.org a\@example.org"),
        ("``<i>` <b>", r"\`\`\<i\>\` \<b\>"),
        (r"\`<b>`", r"\\`<b>`"),
        ("# a\n1. b\n===", "\\# a  \n1\\. b  \n\\==="),
        ("all of:\n  - <a>", "all of:  \n  - \\<a\\>"),
        ("- a\n- b\nSorted.", "- a  \n- b\n\nSorted."),
        ("\x1b[31m", r"\\x1b\[31m"),
    ],
)
def test_prose_stays_text(text, markdown):
    assert markup([Section(text)], markdown=True).value == markdown


def test_plain_text_has_no_markup():
    assert markup([Section("a*b", "sql", "SQL"), Section("<c>")], markdown=False).value == "SQL:\na*b\n\n<c>"
