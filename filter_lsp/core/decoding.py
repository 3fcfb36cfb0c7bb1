"""Bytes to text and back, in the encodings that people save files in."""

import codecs
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from filter_lsp.core.errors import FilterLspError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 4096
_BLOCK = 1 << 20
_UNKNOWN_ENCODING = "it is binary, or text in another encoding than UTF-8, UTF-16 or Windows-1252"


class Encoding(NamedTuple):
    name: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.name)


class NotTextError(FilterLspError):
    """The bytes are binary, or in no encoding that we read."""


def decode(data: bytes) -> tuple[str, Encoding]:
    """The text without its byte order mark, line ends untouched, and the encoding that gives the same bytes back."""
    for encoding in _candidates(data):
        try:
            text = data[len(encoding.mark) :].decode(encoding.name)
        except UnicodeDecodeError:
            continue
        _refuse_binary(text)
        return text, encoding
    raise NotTextError(_UNKNOWN_ENCODING)


def detect_encoding(path: Path) -> Encoding:
    """As `decode` would, for a file that is too large to hold in memory."""
    with path.open("rb") as file:
        for encoding in _candidates(file.read(_SAMPLE)):
            file.seek(len(encoding.mark))
            blocks = codecs.iterdecode(iter(lambda: file.read(_BLOCK), b""), encoding.name)
            with suppress(UnicodeDecodeError):
                _refuse_binary(next(blocks, ""))
                deque(blocks, maxlen=0)
                return encoding
    raise NotTextError(_UNKNOWN_ENCODING)


def _refuse_binary(text: str) -> None:
    if "\0" in text[:_SAMPLE]:
        raise NotTextError("it is a binary file")


def _candidates(data: bytes) -> list[Encoding]:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return [Encoding(name, mark)]
    sample = data[:_SAMPLE]
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    for zeros, others, name in ((sample[1::2], sample[::2], "utf-16-le"), (sample[::2], sample[1::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros) and not others.count(0):
            return [Encoding(name)]
    return [Encoding(), Encoding("cp1252")]


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes())[0]
    except OSError as error:
        raise FilterLspError(f"cannot read {path}: {error.strerror}") from None
    except (NotTextError, ValueError) as error:
        raise FilterLspError(f"cannot read {path}: {error}") from None


def read_toml(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(read_text(path).replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise FilterLspError(f"{path} is not valid TOML: {error}") from None
