"""Where words stand in a text. After a keystroke in a long one, only the changed stretch is searched again."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from filter_lsp.core.edits import shared_ends

_WORTH_REUSING = 10_000  # characters
_WORD_CHARACTER = re.compile(r"\w")


@dataclass
class _Index:
    text: str = ""
    offsets: dict[str, list[int]] = field(default_factory=dict)

    def of(self, word: str) -> list[int]:
        if word not in self.offsets:
            self.offsets[word] = _search(word, self.text, 0, len(self.text))
        return self.offsets[word]

    def move_to(self, text: str) -> None:
        start, tail = shared_ends(self.text, text)
        old_end, end = len(self.text) - tail, len(text) - tail
        earlier = self.offsets if (start + tail) * 2 > len(text) else {}
        self.text, self.offsets = text, {}
        for word, offsets in earlier.items():
            first = max(start - len(word) + 1, 0)
            self.offsets[word] = [
                *(offset for offset in offsets if offset < first),
                *_search(word, text, first, end + len(word) - 1),
                *(offset + end - old_end for offset in offsets if offset >= old_end),
            ]


_LATEST = _Index()


def offsets_of(words: Iterable[str], text: str) -> list[int]:
    """Where the words start, in order. This is many times faster than one regular expression."""
    index = _LATEST if len(text) >= _WORTH_REUSING else _Index(text)
    if index.text != text:
        index.move_to(text)
    return sorted({offset for word in words for offset in index.of(word)})


def whole_words(word: str, text: str, start: int, end: int) -> list[int]:
    return [
        offset
        for offset in _search(word, text, start, end)
        if not _WORD_CHARACTER.search(text[offset - 1 : offset] + text[offset + len(word) : offset + len(word) + 1])
    ]


def _search(word: str, text: str, start: int, end: int) -> list[int]:
    offsets = []
    while word and (start := text.find(word, start, end)) >= 0:
        offsets.append(start)
        start += 1
    return offsets
