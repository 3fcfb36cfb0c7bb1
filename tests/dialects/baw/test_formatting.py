import json
import re

from hypothesis import given
from hypothesis import strategies as st

from filter_lsp import format_filter
from filter_lsp.core.edits import apply_edits
from filter_lsp.project.formatting import format_edits
from tests.support.files import document


def test_a_short_body_takes_one_line():
    assert format_filter(' { "filter":{"id" :{"in":[ 1 ,2]},"id":{ }} }', "baw") == (
        '{"filter": {"id": {"in": [1, 2]}, "id": {}}}'
    )


def test_comments_blank_lines_and_opened_objects_stay():
    text = (
        '// why\r\n{"filter":{\r\n"b":{"eq":1.50}, // one\r\n\r\n\r\n/* two */\r\n"a":{"eq":"\\u00e9"}},"page":2}\r\n'
    )
    assert format_filter(text, "baw").split("\r\n") == [
        "// why",
        "{",
        '  "filter": {',
        '    "b": {"eq": 1.50}, // one',
        "",
        "    /* two */",
        '    "a": {"eq": "\\u00e9"}',
        "  },",
        '  "page": 2',
        "}",
        "",
    ]


def test_a_long_list_fills_its_lines():
    lines = format_filter(json.dumps({"filter": {"id": {"in": list(range(100, 150))}}}), "baw").split("\n")
    assert [line.count(",") for line in lines[4:7]] == [18, 18, 13]


def test_a_body_that_does_not_parse_is_left_alone():
    assert format_filter('{ "page":2, }', "baw") == '{ "page":2, }'


def test_an_inline_body_gains_no_line_break():
    body = {"filter": {"id": {"in": list(range(100))}}}
    text = json.dumps({"dialect": "baw", "filter": json.dumps(body, separators=(",", ":"))})
    formatted = apply_edits(text, format_edits(document("a.filters.jsonl", text)))
    assert json.loads(formatted)["filter"] == json.dumps(body)


TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|//[^\r\n]*|/\*.*?\*/|[^\s",:{}\[\]/]+|\S', re.DOTALL)
GAPS = st.sampled_from(["", "", "", " ", "\t ", "\n", "\n\n\n", "\r\n", " // a, b\n", "/* c */", "\n/* d\n e */ "])
KEYS = st.sampled_from(["filter", "or", "id", "eq", "in", "a // b", "x" * 60])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | KEYS,
    lambda inner: st.lists(inner, max_size=5) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=12,
)


@given(JSON, st.lists(GAPS, min_size=1, max_size=13))
def test_formatting_is_idempotent_and_changes_only_white_space(value, gaps):
    tokens = ["", *TOKEN.findall(json.dumps(value))]
    text = "".join(token + gaps[index % len(gaps)] for index, token in enumerate(tokens))
    once = format_filter(text, "baw")
    assert TOKEN.findall(once) == TOKEN.findall(text)
    assert format_filter(once, "baw") == once
