"""What the search for filters needs from a language."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span
from filter_lsp.hosts.code.model import Expression, Invocation, Member, Name
from filter_lsp.hosts.code.occurrences import offsets_of

if TYPE_CHECKING:
    from filter_lsp.hosts.code.values import Values


class Change(NamedTuple):
    """`name[key][key] = value`. A key is None if it is computed, or stands for whatever a method adds."""

    path: tuple[str | None, ...]
    value: Expression


class Request(NamedTuple):
    """An HTTP call."""

    address: Sequence[Expression | None]  # a base, then paths
    parameters: Sequence[Expression | None] = ()
    json: Expression | None = None
    data: Expression | None = None  # a form if it is a table, otherwise the body as it is sent


class Typed(NamedTuple):
    """A value that is declared as `type<model>`."""

    type: Name
    model: str
    value: Expression


class Program:
    """One file's code. It is parsed when `root` or a method is first used."""

    language: ClassVar[str]
    request_words: ClassVar[tuple[str, ...]]
    """Each HTTP call's text holds one of them."""
    json_spellings: ClassVar[Mapping[str, str]] = {}
    """The words and marks of JSON that a literal spells otherwise."""
    has_named_arguments: ClassVar[bool] = True

    def __init__(self, text: str) -> None:
        self.text = text

    def comments(self, words: Iterable[str]) -> Iterator[Span]:
        """Those that hold one of the words."""
        done = 0
        for offset in offsets_of(words, self.text):
            if offset >= done and (comment := self.comment_at(offset)):
                done = comment.end
                yield comment

    @property
    def root(self) -> Expression:
        raise NotImplementedError

    def assignments(self, name: Name) -> Sequence[Expression]:
        """Every value that the variable is given in its scope; none if the file does not define it."""
        raise NotImplementedError

    def changes(self, name: Name) -> Sequence[Change]:
        """What is done to the contents of the variable."""
        raise NotImplementedError

    def attribute(self, member: Member) -> Expression | None:
        """The value of an attribute of one of the file's classes, if it is given only one."""
        return None

    def comment_at(self, offset: int) -> Span | None:
        raise NotImplementedError

    def request(self, call: Invocation, values: "Values") -> Request | None:
        raise NotImplementedError

    def is_import(self, before: str, after: str) -> bool:
        """Whether a line imports a package, given what stands before its name and the next two characters."""
        return False

    def examples(self, words: Iterable[str]) -> Iterable[MappedText]:
        """The code in each piece of documentation that holds one of the words."""
        return ()

    def typed(self, offset: int) -> Iterable[Typed]:
        """The values of the generic type whose name starts at the offset."""
        return ()

    def mended(self) -> MappedText | None:
        """If the code is half-typed, a reading of it that parses better."""
        return None


def code_lines(text: str, lines: Sequence[Span]) -> MappedText:
    """Lines of code, each behind a prompt or a comment mark. An edit that removes a line break removes that too."""
    parts = []
    for index, line in enumerate(lines):
        if index:
            parts.append(MappedText.standing_for("\n", Span(lines[index - 1].end, line.start), _on_one_line))
        parts.append(MappedText.verbatim(line.of(text), line.start, _on_one_line))
    return MappedText.join(parts)


def _on_one_line(text: str) -> str | None:
    return None if "\n" in text or "\r" in text else text
