"""Filters that are given to the functions under `[[calls]]` in the settings."""

import re
from collections.abc import Iterator, Sequence

from filter_lsp.hosts.base import Call, Snippet
from filter_lsp.hosts.code.model import Expression, Invocation, Member, Name, Opaque
from filter_lsp.hosts.code.reader import Reader

_QUALIFIER = re.compile(r":{2,3}|\$|\??\.")


def find_declared_calls(reader: Reader, calls: Sequence[Call]) -> Iterator[Snippet]:
    for declared in calls:
        wanted = _QUALIFIER.split(declared.function)
        for call, _ in reader.holding(wanted[-1]) if wanted[-1] else ():
            if not isinstance(call, Invocation) or not _is_named(reader, call.function, wanted):
                continue
            if filter := _argument(reader, call, declared.argument):
                yield from reader.snippets(filter, declared.dialect, declared.schema, call.span)


def _is_named(reader: Reader, function: Expression, wanted: list[str]) -> bool:
    """As the call writes it, or with the module that it was imported from."""
    if not isinstance(function, Name | Member) or not (function.name or "").endswith(wanted[-1]):
        return False
    written = _QUALIFIER.split(function.span.of(reader.program.text))
    imported = _QUALIFIER.split(f"{reader.values.module_of(function)}.{function.name}")
    # A dot can be part of a name in R.
    whole_name = _QUALIFIER.split(function.name or "")
    return len(wanted) >= len(whole_name) and wanted in (written[-len(wanted) :], imported[-len(wanted) :])


def _argument(reader: Reader, call: Invocation, wanted: str | int) -> Expression | None:
    definition = reader.values.resolve(call.function)
    parameters = list(definition.parameters) if isinstance(definition, Opaque) else []
    if isinstance(wanted, int) and wanted <= len(parameters):
        wanted = parameters[wanted - 1]
    if isinstance(wanted, int):
        leading = call.arguments[:wanted]
        in_order = len(leading) == wanted and not any(entry.key or entry.spread for entry in leading)
        return leading[-1].value if in_order else None
    given = reader.values.arguments(call, parameters)
    if wanted in given or reader.program.has_named_arguments:
        return given.get(wanted)
    options = (reader.values.members(argument) for argument in call.positional)
    return next((members[wanted] for members in options if wanted in members), None)
