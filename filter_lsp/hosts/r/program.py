"""An R file as the search for filters sees it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.hosts.code.model import Expression, Invocation, Name
from filter_lsp.hosts.code.occurrences import offsets_of
from filter_lsp.hosts.code.program import Change, Program, Request, code_lines
from filter_lsp.hosts.code.values import Values
from filter_lsp.hosts.r import http
from filter_lsp.hosts.r.parser import Parser
from filter_lsp.hosts.r.scopes import Scope

_CODE = re.compile(r"\s*+(?:#+')?[^#]*+")
_LOADS = re.compile(r"\b(?:library|require|requireNamespace|p_load|use)\s*\(|@import")
_ROXYGEN = r"[ \t]*+#++'"
_EXAMPLES = re.compile(rf"#' *+@examples[^\r\n]*+(?:(?:\r\n?|\n){_ROXYGEN}(?![ \t]*+@)[^\r\n]*+)*+")
_EXAMPLE_LINE = re.compile(rf"(?:@examples(?!If)|[\r\n]{_ROXYGEN}) ?([^\r\n]*)")


class RProgram(Program):
    language = "r"
    request_words = http.WORDS
    json_spellings: ClassVar = {
        "true": "TRUE",
        "false": "FALSE",
        "null": "NA",
        ":": " =",
        **dict.fromkeys("{[", "list("),
        **dict.fromkeys("}]", ")"),
    }

    @cached_property
    def _parsed(self) -> Parser:
        return Parser(self.text)

    @property
    def root(self) -> Expression:
        return self._parsed.root

    def assignments(self, name: Name) -> Sequence[Expression]:
        scope = self._scope_of(name)
        return scope.values[name.name] if scope else ()

    def changes(self, name: Name) -> Sequence[Change]:
        scope = self._scope_of(name)
        return scope.changes[name.name] if scope else ()

    def comment_at(self, offset: int) -> Span | None:
        comments = self._parsed.comments
        index = bisect_right(comments, offset, key=lambda comment: comment.start) - 1
        return comments[index] if index >= 0 and offset < comments[index].end else None

    def request(self, call: Invocation, values: Values) -> Request | None:
        return http.request(call, values)

    def is_import(self, before: str, after: str) -> bool:
        return bool(_CODE.fullmatch(before) and (after == "::" or _LOADS.search(before)))

    def examples(self, words: Iterable[str]) -> Iterator[MappedText]:
        offsets = offsets_of(words, self.text)
        for block in _EXAMPLES.finditer(self.text):
            if bisect_left(offsets, block.start()) < bisect_left(offsets, block.end()):
                lines = [Span(*line.span(1)) for line in _EXAMPLE_LINE.finditer(self.text, *block.span())]
                if lines and self.comment_at(block.start()):
                    yield code_lines(self.text, lines)

    def _scope_of(self, name: Name) -> Scope | None:
        scopes = self._parsed.scopes
        return scopes[bisect_right(scopes, name.span.start, key=lambda scope: scope.start) - 1].declaring(name)
