"""JSON-RPC on pygls, made strict: every request gets an answer, and no message stops the server."""

import logging
from collections.abc import Callable
from enum import Enum, auto
from itertools import count
from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInternalError,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import JsonRPCProtocol

from filter_lsp.core.wording import code
from filter_lsp.server.backlog import Message
from filter_lsp.server.params import mended, position

logger = logging.getLogger(__name__)


class Phase(Enum):
    STARTING = auto()
    RUNNING = auto()
    SHUT_DOWN = auto()


class Connection(JsonRPCProtocol):
    """pygls's own `LanguageServerProtocol` is not used: its text synchronisation miscounts lines and columns."""

    phase = Phase.STARTING

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._handlers: dict[str, tuple[Callable[[Any], object], Any]] = {}
        self._ids = count(1)
        self._converter.register_structure_hook(types.Position, position)

    def on(self, method: str, handler: Callable[[Any], object], params: type | None = None) -> None:
        """`params` is the type of the parameters, if not the protocol's; `dict` leaves them as plain data."""
        # Clients spell the empty parameters of `initialized` in several ways.
        declared = None if params or method == types.INITIALIZED else types.METHOD_TO_TYPES[method][2]
        self._handlers[method] = handler, params or declared

    def ask(self, method: str, params: object = None) -> None:
        """Nothing depends on the answer, so nothing is kept for it, and a client need never give one."""
        self._send(id=f"server-{next(self._ids)}", method=method, **({} if params is None else {"params": params}))

    def notify(self, method: str, params: Any = None) -> None:
        self._send(method=method, params=params)

    def receive(self, message: Message) -> None:
        if message.refusal:
            self._refuse(message, message.refusal)
        elif message.method is not None:
            self._handle(message, message.method)

    def _handle(self, message: Message, method: str) -> None:
        try:
            result = self._call(method, message.params)
        except JsonRpcException as error:
            if message.id is not None:
                self._refuse(message, error)
            elif isinstance(error, JsonRpcInvalidParams):
                logger.error("%s", error.message)
        else:
            if message.id is not None:
                self._send(id=message.id, result=result)

    def _call(self, method: str, raw_params: Any) -> object:
        if self.phase is Phase.SHUT_DOWN:
            raise JsonRpcInvalidRequest("The server has been shut down")
        if self.phase is Phase.STARTING and method != types.INITIALIZE:
            raise JsonRpcServerNotInitialized("Send `initialize` first")
        if self.phase is Phase.RUNNING and method == types.INITIALIZE:
            raise JsonRpcInvalidRequest("The server is already initialized")
        if method not in self._handlers:
            raise JsonRpcMethodNotFound(f"There is no method {code(method)}")
        handler, params_type = self._handlers[method]
        try:
            params = self._converter.structure(mended(method, raw_params), params_type) if params_type else None
        except Exception:
            raise JsonRpcInvalidParams(f"The parameters of {code(method)} do not follow the protocol") from None
        try:
            return handler(params)
        except Exception:
            logger.exception("%s failed", method)
            raise JsonRpcInternalError(f"filter-lsp failed on {code(method)}; its log has the cause") from None

    def _refuse(self, message: Message, error: JsonRpcException) -> None:
        self._send(id=message.id, error={"code": error.code, "message": error.message})

    def _send(self, **members: object) -> None:
        """Plain data goes straight to the JSON encoder, where pygls would first copy it piece by piece."""
        self._send_data({"jsonrpc": self.VERSION, **members})
