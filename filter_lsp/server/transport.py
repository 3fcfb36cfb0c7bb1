"""Framed messages on standard input and output."""

import os
import re
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread

_CHUNK = 1 << 20
_HEADERS = re.compile(rb"content-length:[ \t]*(\d{1,9})[ \t]*\r?\n(?:[^\r\n]{1,200}\r?\n){0,9}\r?\n", re.IGNORECASE)
_LONGEST_HEADERS = 4096


class Transport:
    """Takes over both streams. Whatever else prints from then on goes to standard error."""

    def __init__(self) -> None:
        self.closed = False
        self._output = os.dup(sys.stdout.fileno())
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._unread = bytearray()
        Thread(target=self._listen, args=(sys.stdin.fileno(),), daemon=True).start()

    def read(self, timeout: float) -> list[bytes]:
        """The bodies of all the messages that have arrived, after waiting at most `timeout` seconds for input."""
        with suppress(Empty):
            chunk = self._chunks.get(timeout=timeout)
            while chunk:
                self._unread += chunk
                chunk = self._chunks.get_nowait()
            self.close()
        return self._take_bodies()

    def write(self, data: bytes) -> None:
        rest = memoryview(data)
        try:
            while rest:
                rest = rest[os.write(self._output, rest) :]
        except OSError:
            self.close()

    def close(self) -> None:
        self.closed = True

    def _listen(self, descriptor: int) -> None:
        with suppress(OSError):
            while chunk := os.read(descriptor, _CHUNK):
                self._chunks.put(chunk)
        self._chunks.put(b"")

    def _take_bodies(self) -> list[bytes]:
        """Anything before a valid header is skipped, so the stream recovers from garbage."""
        unread = self._unread
        bodies: list[bytes] = []
        while headers := _HEADERS.search(unread):
            end = headers.end() + int(headers[1])
            if end > len(unread):
                return bodies
            bodies.append(bytes(unread[headers.end() : end]))
            del unread[:end]
        del unread[:-_LONGEST_HEADERS]
        return bodies
