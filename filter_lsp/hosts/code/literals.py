"""Object literals whose declared type says that they are filters."""

import re
from collections.abc import Iterator

from filter_lsp.dialects.clients import Clients, LiteralType, all_clients
from filter_lsp.hosts import rendering
from filter_lsp.hosts.base import Snippet
from filter_lsp.hosts.code.model import Table
from filter_lsp.hosts.code.occurrences import offsets_of
from filter_lsp.hosts.code.program import Typed
from filter_lsp.hosts.code.reader import Reader


def find_typed_literals(reader: Reader) -> Iterator[Snippet]:
    for dialect, clients in all_clients().items():
        seen = set()
        for literal_type in clients.types:
            for offset in offsets_of([f"{literal_type.name}<"], reader.program.text):
                for typed in reader.program.typed(offset):
                    for value in reader.values.alternatives(typed.value):
                        if isinstance(value, Table) and value.span not in seen:
                            seen.add(value.span)
                            yield from _snippet(reader, typed._replace(value=value), dialect, clients, literal_type)


def _snippet(
    reader: Reader, typed: Typed, dialect: str, clients: Clients, literal_type: LiteralType
) -> Iterator[Snippet]:
    module = reader.values.module_of(typed.type) or ""
    imported = clients.own_module and re.search(clients.own_module, module)
    nested = any(isinstance(value, Table) for value in reader.values.members(typed.value).values())
    in_shape = nested and clients.own_models and re.fullmatch(clients.own_models, typed.model)
    if typed.type.name == literal_type.name and (imported or in_shape):
        body = reader.objects.json(typed.value)
        whole = rendering.wrapped(literal_type.key, body) if literal_type.key else body
        yield Snippet(whole, dialect, clients.models.get(typed.model, "none"), formattable=False)
