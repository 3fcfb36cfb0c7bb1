"""Sections as Markdown or plain text. The user's text stays text: it makes no link, image, tag or emphasis."""

import re
from collections.abc import Iterable

from lsprotocol import types

from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.spans import LINE_BREAK
from filter_lsp.core.wording import clip, visible
from filter_lsp.dialects.base import Section

_LONGEST_SECTION = 10_000
# Inline code is kept. Anything else that could start markup, a bare link included, is escaped.
_MARKUP = re.compile(
    r"(?P<code>(?<!`)`[^`]+`(?!`))|[\\`*\[\]<>&~|$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", re.IGNORECASE
)
_BLOCK_START = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")
_AFTER_A_LIST = re.compile(r"^( *- .*)  \n(?=[^ -])", re.MULTILINE)  # or the line would join the last item
_BULLET = re.compile(r" *(?:- )?")


def markup(sections: Iterable[Section], *, markdown: bool) -> types.MarkupContent:
    kind, render = (types.MarkupKind.Markdown, _markdown) if markdown else (types.MarkupKind.PlainText, _plain)
    return types.MarkupContent(kind, "\n\n".join(map(render, sections)))


def _plain(section: Section) -> str:
    return "\n".join([f"{section.heading}:", *_lines(section)] if section.heading else _lines(section))


def _markdown(section: Section) -> str:
    heading = f"**{_escaped(section.heading)}**\n\n" if section.heading else ""
    if section.language is None:
        return heading + _AFTER_A_LIST.sub(r"\1\n\n", "  \n".join(map(_prose, _lines(section))))
    text = "\n".join(_lines(section))
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{heading}{fence}{section.language}\n{text}\n{fence}"


def _lines(section: Section) -> list[str]:
    text = clip(section.text, _LONGEST_SECTION).replace(HOLE, "…")
    return [visible(line.expandtabs(4)) for line in LINE_BREAK.split(text)]


def _prose(line: str) -> str:
    """A translation may be laid out as a nested list."""
    bullet = match[0] if (match := _BULLET.match(line)) else ""
    return bullet + _BLOCK_START.sub(r"\1\\\2", _escaped(line[len(bullet) :]))


def _escaped(text: str) -> str:
    return _MARKUP.sub(lambda match: match["code"] or f"\\{match[0]}", text)
