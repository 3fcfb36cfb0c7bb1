import pytest

from filter_lsp.hosts.directives import read_directive


@pytest.mark.parametrize(
    "comment",
    [
        "# filter-lsp: dialect=gemma schema=a.toml",
        "//filter-lsp:dialect = Gemma, schema = 'a.toml'  since it is ours",
        '<!-- filter-lsp: schema="a.toml" dialect=gemma-->',
        "/*\n  filter-lsp: dialect=gemma schema=a.toml*/",
        "# noqa  # filter-lsp:\u00a0dialect=gemma\u00a0schema=a.toml",
    ],
)
def test_spellings(comment):
    [directive] = read_directive(comment, 0)
    assert (directive.dialect, directive.schema) == ("gemma", "a.toml")


@pytest.mark.parametrize(
    ("words", "underlined", "message"),
    [
        ("ignore[misread-valeu]", "misread-valeu", "Did you mean `misread-value`?"),
        ("dialect=gema", "gema", "Did you mean `gemma`?"),
        ("dialet=gemma", "dialet", "is not a directive"),
        ("ignore", "ignore", "is incomplete"),
        ("ignore[]", "ignore", "is incomplete"),
        ("ignore[syntax-error", "ignore", "is incomplete"),
        ("disable[syntax-error]", "disable", "is not a directive"),
        ("ignore_file", "ignore_file", "is not a directive"),
    ],
)
def test_mistakes(words, underlined, message):
    text = f"x = 1  # filter-lsp: {words}"
    [finding] = read_directive(text[7:], 7)
    assert (finding.rule, finding.span.of(text)) == ("invalid-directive", underlined)
    assert message in finding.message


@pytest.mark.parametrize("comment", ["# filter-lsp: a linter for filters", "# Run filter-lsp: ignore-file is next"])
def test_prose_is_no_directive(comment):
    assert list(read_directive(comment, 0)) == []
