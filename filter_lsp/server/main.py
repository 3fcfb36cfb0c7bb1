"""The server's loop. One thread does all the work, so no answer can be about another text than the editor's."""

import gc
import logging
from contextlib import suppress
from typing import cast

from lsprotocol import types
from pygls.protocol import default_converter
from pygls.server import JsonRPCServer

from filter_lsp.server.backlog import Backlog, parse_message
from filter_lsp.server.connection import Connection, Phase
from filter_lsp.server.session import Session
from filter_lsp.server.transport import Transport

_IDLE = 1.0  # seconds between looks at the files and the client's process while no message comes
_ALLOCATIONS_A_COLLECTION = 100_000


def serve() -> int:
    """Run until the client says `exit` or is gone. The exit code is 0 only if it asked for `shutdown` first."""
    logging.basicConfig(format="filter-lsp: %(message)s")
    # The trees of a long file live long and hold no cycles; frequent collections would only delay keystrokes.
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_A_COLLECTION)
    transport = Transport()
    connection = cast(Connection, JsonRPCServer(Connection, default_converter).protocol)
    connection.set_writer(transport)
    with suppress(KeyboardInterrupt):
        _run(transport, connection, Session(connection))
    return 0 if connection.phase is Phase.SHUT_DOWN else 1


def _run(transport: Transport, connection: Connection, session: Session) -> None:
    backlog = Backlog()
    busy = False
    while backlog or not transport.closed:
        bodies = transport.read(0 if busy or backlog else _IDLE)
        for body in bodies:
            backlog.add(parse_message(body))
        if bodies or not (busy or backlog):
            if session.client.is_gone:
                return
            session.check_files()
        if not backlog:
            busy = session.catch_up()
            continue
        message = backlog.take()
        if message.method == types.EXIT:
            return
        connection.receive(message)
        busy = True
