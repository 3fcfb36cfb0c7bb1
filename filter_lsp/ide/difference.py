"""Small edits from one text to another, so that the cursor, marks and folds stay where they are."""

import re
from itertools import accumulate, takewhile

from filter_lsp.core.edits import Edit
from filter_lsp.core.spans import Span

_LINE = re.compile(r"[^\r\n]*+(?:\r\n|\r|\n)|[^\r\n]+")
_CHARACTER = re.compile(r"\r\n|.", re.DOTALL)  # no edit may start or end inside a CRLF


def edits_between(old: str, new: str) -> list[Edit]:
    from rapidfuzz.distance import Levenshtein

    before, after = _LINE.findall(old), _LINE.findall(new)
    starts = [0, *accumulate(map(len, before))]
    edits: list[Edit] = []
    for tag, first, last, new_first, new_last in Levenshtein.opcodes(before, after).as_list():
        if tag == "replace":
            edits += map(_trimmed, starts[first:last], before[first:last], after[new_first:new_last])
        elif tag != "equal":
            edits.append(Edit(Span(starts[first], starts[last]), "".join(after[new_first:new_last])))
    return edits


def _trimmed(start: int, old: str, new: str) -> Edit:
    before, after = _CHARACTER.findall(old), _CHARACTER.findall(new)
    lead = _shared_start(before, after)
    tail = _shared_start(before[len(lead) :][::-1], after[len(lead) :][::-1])
    same_start, same_end = sum(map(len, lead)), sum(map(len, tail))
    return Edit(Span(same_start, len(old) - same_end).shifted(start), new[same_start : len(new) - same_end])


def _shared_start(first: list[str], second: list[str]) -> list[str]:
    return [pair[0] for pair in takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))]
