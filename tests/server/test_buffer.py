import re

from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types

from filter_lsp.server.buffer import Buffer

TEXTS = st.text("a\r\n\f\u2028é€😀", max_size=8)
POSITIONS = st.builds(types.Position, st.integers(0, 5), st.integers(0, 9))


@given(TEXTS, st.lists(st.tuples(POSITIONS, POSITIONS, TEXTS), max_size=5), st.sampled_from(["utf-8", "utf-16"]))
def test_after_any_edits_every_place_is_as_the_codec_counts(text, edits, encoding):
    buffer = Buffer("", text, encoding)
    for start, end, inserted in edits:
        buffer.apply(types.TextDocumentContentChangePartial(types.Range(start, end), inserted))
    for offset in range(len(buffer.text) + 1):
        if not buffer.text[:offset].endswith("\r") or not buffer.text.startswith("\n", offset):
            *above, line = re.split("\r\n|\r|\n", buffer.text[:offset])
            place = len(above), len(line.encode()) if encoding == "utf-8" else len(line.encode("utf-16-le")) // 2
            assert buffer.place(offset) == place
            assert buffer.offset(types.Position(*place)) == offset


def test_a_position_inside_a_character_means_its_start():
    assert Buffer("", "a😀b", "utf-16").offset(types.Position(0, 2)) == 1
