"""`*.dfr.yaml`: one `conditional-statement` tree."""

import re
from collections.abc import Iterator

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.hosts.base import Found, Host, Snippet, Source
from filter_lsp.hosts.directives import MARKER, read_directive

_COMMENT = re.compile(r"(?<!\S)#[^\r\n]*")


class StatementHost(Host):
    own_format = True

    def find(self, source: Source) -> Iterator[Found]:
        for comment in _COMMENT.finditer(source.text) if MARKER in source.text else ():
            yield from read_directive(comment[0], comment.start())
        yield Snippet(MappedText.verbatim(source.text), "dfr", inline=False)


HOST = StatementHost()
