from hypothesis import given
from hypothesis import strategies as st

from filter_lsp.core.edits import Edit, apply_edits
from filter_lsp.core.spans import Span
from filter_lsp.ide.difference import edits_between

TEXTS = st.text("ab\r\n", max_size=12)


@given(TEXTS, TEXTS)
def test_the_edits_give_the_new_text_and_split_no_crlf(old, new):
    edits = edits_between(old, new)
    assert apply_edits(old, edits) == new
    assert not any(offset and old[offset - 1 : offset + 1] == "\r\n" for edit in edits for offset in edit.span)


def test_only_what_differs_is_replaced():
    assert edits_between("a\nid>1\nb\n", "a\nid > 1\nb\n") == [Edit(Span(4, 5), " > ")]
