"""The parts of a script, in whichever shell."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from filter_lsp.core.limits import MAX_FILTER_LENGTH
from filter_lsp.core.sourcemap import MappedText
from filter_lsp.core.spans import Span

_MAX_CHAIN = 20  # of variables that are defined by one another
_MAX_SUBSTITUTED_PIECES = 200_000  # in one script


class Reference(NamedTuple):
    """A variable where it is used."""

    name: str
    span: Span


@dataclass(eq=False)
class Word:
    span: Span
    parts: list[MappedText | Reference]
    quoted: bool = False
    absorbed: bool = False  # into a larger word
    entries: list[tuple["Word", "Word"]] | None = None  # of a hash table
    items: list["Word"] | None = None  # of an array
    splatted: bool = False  # its entries are the arguments of a command
    as_json: bool = False  # it is converted to JSON

    @property
    def plain(self) -> str:
        """The text up to the first variable."""
        first = next((index for index, part in enumerate(self.parts) if isinstance(part, Reference)), None)
        return "".join(part.text for part in self.parts[:first] if isinstance(part, MappedText))

    def without(self, length: int) -> "Word":
        """What follows the first `length` characters, which are all in the first part."""
        first, *rest = self.parts
        kept = [first.slice(length, len(first.text))] if isinstance(first, MappedText) else [first]
        return Word(Span(self.span.start + length, self.span.end), [*kept, *rest], self.quoted)


@dataclass(eq=False)
class Command:
    span: Span
    words: list[Word] = field(default_factory=list)
    input: Word | None = None  # a here-document, or what is piped in

    @property
    def name(self) -> str:
        return self.words[0].plain if self.words else ""


class Variables:
    """A variable that is assigned once has its value. Any other is a hole, as is one left empty to be filled in."""

    def __init__(self) -> None:
        self._assigned: dict[str, list[Word | None]] = {}
        self._values: dict[Word, MappedText] = {}
        self._budget = _MAX_SUBSTITUTED_PIECES

    def assign(self, name: str, value: Word | None) -> None:
        """None is a value that only the run knows."""
        self._assigned.setdefault(name, []).append(value)

    def __contains__(self, name: str) -> bool:
        return name in self._assigned

    def assignments(self) -> Iterator[tuple[str, Word]]:
        return ((name, word) for name, words in self._assigned.items() for word in words if word)

    def definition(self, name: str) -> Word | None:
        assigned = self._assigned.get(name, ())
        return assigned[0] if len(assigned) == 1 else None

    def followed(self, word: Word) -> Word:
        """The word that a lone variable stands for."""
        as_json = word.as_json
        for _ in range(_MAX_CHAIN):
            only = word.parts[0] if len(word.parts) == 1 else None
            if not isinstance(only, Reference) or (definition := self.definition(only.name)) is None:
                break
            word, as_json = definition, as_json or definition.as_json
        return word if as_json == word.as_json else replace(word, as_json=True)

    def value(self, word: Word, depth: int = 0) -> MappedText:
        if word not in self._values:
            self._values[word] = MappedText.hole(word.span)  # for a variable that is defined by itself
            parts = [self._substitute(part, depth) if isinstance(part, Reference) else part for part in word.parts]
            self._values[word] = MappedText.join(parts) if parts else MappedText.hole(word.span)
        return self._values[word]

    def _substitute(self, reference: Reference, depth: int) -> MappedText:
        definition = self.definition(reference.name) if depth < _MAX_CHAIN else None
        if definition:
            value = self.value(definition, depth + 1)
            self._budget -= len(value.pieces) + len(value.text) // 100
            known = value.text and any(piece.quoting for piece in value.pieces)
            if known and self._budget > 0 and len(value.text) <= MAX_FILTER_LENGTH:
                return value
        return MappedText.hole(reference.span)


@dataclass
class Script:
    commands: list[Command] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)  # every one, however deep
    comments: list[Span] = field(default_factory=list)
    variables: Variables = field(default_factory=Variables)
