"""Filters that are given to the functions of a server's client library."""

import re
from collections.abc import Iterator, Mapping, Sequence

from filter_lsp.core.findings import Finding
from filter_lsp.core.rules import SYNTAX_ERROR
from filter_lsp.core.wording import code
from filter_lsp.dialects.clients import Clients, Function, Library, all_clients
from filter_lsp.hosts.base import Snippet
from filter_lsp.hosts.code.model import (
    Choice,
    Expression,
    Imported,
    Invocation,
    Items,
    Member,
    Name,
    Opaque,
    Scalar,
    Text,
)
from filter_lsp.hosts.code.occurrences import offsets_of
from filter_lsp.hosts.code.program import Program
from filter_lsp.hosts.code.reader import Reader

_LONGEST_IMPORT = 300
_SEVERAL_WORDS = re.compile(r'[^" ]++ [^",]*+')


def find_library_calls(reader: Reader, surroundings: str) -> Iterator[Snippet | Finding]:
    """`surroundings` is the text that may import the library: the file, even if the program is an example in it."""
    for dialect, clients in all_clients().items():
        for library in clients.libraries:
            if library.language == reader.program.language:
                imported = _imports(reader.program, surroundings, library.package)
                declared = imported or bool(clients.host and clients.host in surroundings)
                for call, _ in reader.holding(*library.words):
                    if isinstance(call, Invocation):
                        yield from _in_call(reader, call, dialect, clients, library, declared=declared)


def _imports(program: Program, text: str, package: str) -> bool:
    for offset in offsets_of([package], text):
        before = re.split(r"[\r\n]", text[max(offset - _LONGEST_IMPORT, 0) : offset])[-1]
        after = text[offset + len(package) :][:2]
        if not after[:1].isalnum() and after[:1] != "_" and program.is_import(before, after):
            return True
    return False


def _in_call(
    reader: Reader, call: Invocation, dialect: str, clients: Clients, library: Library, *, declared: bool
) -> Iterator[Snippet | Finding]:
    forwarded = call.name in library.forwarders
    candidates = [entry.value for entry in call.arguments] if forwarded else [call.function]
    target = next((value for value in candidates if any(word in (_name(value) or "") for word in library.words)), None)
    if target is None:
        return
    origin = reader.values.origin(target)
    function = _function(library, origin)
    if function is None or _is_foreign(reader, library, origin):
        return
    arguments = reader.values.arguments(call, () if forwarded else function.parameters)
    appended = {
        name: reader.values.resolve(arguments[name])
        for name in library.appending
        if name in function.parameters and name in arguments and _is_given(reader, arguments[name])
    }
    filter = arguments.get(library.argument)
    snippets = list(reader.snippets(filter, dialect, function.schema, call.span, len(appended))) if filter else []
    in_shape = any(name in snippet.body.text for name in clients.own_names for snippet in snippets)
    if declared or in_shape or any(_name(link) in library.classes for link in origin):
        findings = list(_unquoted_values(library, appended))
        for snippet in snippets:
            snippet.findings = findings
        yield from snippets or findings


def _name(link: Expression) -> str | None:
    return link.name if isinstance(link, Name | Member) else None


def _function(library: Library, origin: Sequence[Expression]) -> Function | None:
    path = ".".join(filter(None, map(_name, origin)))
    owner = r"(?:.*\.)?" if library.classes else ""
    return next((function for function in library.functions if re.fullmatch(owner + function.path, path)), None)


def _is_foreign(reader: Reader, library: Library, origin: Sequence[Expression]) -> bool:
    """Whether the function only shares a name with the library's."""
    start = origin[0]
    if isinstance(start, Imported):
        return start.module != library.package
    if not library.classes:
        return not isinstance(start, Name) or len(origin) > 1
    if not any(isinstance(link, Member) for link in origin):
        return True
    made_by = [link.name or "" for link in origin if isinstance(link, Invocation)]
    if any(name[:1].isupper() and name not in library.classes for name in made_by):
        return True
    is_own_method = isinstance(start, Opaque) and len(origin) == 3 and _name(origin[1]) in ("self", "cls")
    return is_own_method and f"def {_name(origin[2])}(" in reader.program.text


def _is_given(reader: Reader, argument: Expression) -> bool:
    """A conditional, or a variable that cannot be followed, may be null."""
    value = reader.values.resolve(argument)
    if isinstance(value, Choice) or (isinstance(value, Opaque) and value is not argument):
        return False
    if isinstance(value, Scalar):
        return value.json != "null"
    return bool(value.entries) if isinstance(value, Items) else not isinstance(value, Name | Member)


def _unquoted_values(library: Library, appended: Mapping[str, Expression]) -> Iterator[Finding]:
    for name, given in appended.items():
        for value in [entry.value for entry in given.entries] if isinstance(given, Items) else [given]:
            if isinstance(value, Text) and _SEVERAL_WORDS.fullmatch(value.content.text.strip(" ")):
                yield SYNTAX_ERROR.error(
                    value.content.extent,
                    f"{code(value.content.text)} breaks the filter that {library.package} builds",
                    f"It adds each value of `{name}` without quotes, so the server refuses the request. "
                    f"Use a value of one word, or test it in `{library.argument}`, in double quotes.",
                )
