"""Reads and writes the user's files. A write changes nothing but the edited characters, or nothing at all."""

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from filter_lsp.core.decoding import Encoding
from filter_lsp.core.errors import FilterLspError


def create(path: Path, text: str, *, replacing: bool) -> None:
    """A new file in UTF-8. One that is there already is only replaced on request."""
    try:
        if replacing and path.is_file():
            write_back(path, str(path), path.read_bytes(), text, Encoding())
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(text.encode())
    except OSError as error:
        cause = "it exists; pass `--force` to replace it" if os.path.isfile(path) else error.strerror
        raise FilterLspError(f"cannot write {path}: {error.strerror if replacing else cause}") from None


def encoded(shown: str, text: str, encoding: Encoding) -> bytes:
    try:
        return encoding.encode(text)
    except UnicodeEncodeError as error:
        character = ascii(error.object[error.start])
        raise FilterLspError(f"cannot write {shown}: its encoding, {encoding.name}, has no {character}") from None


def write_back(path: Path, shown: str, original: bytes, text: str, encoding: Encoding) -> None:
    """Write a sibling file and swap it in, unless the file no longer holds `original`."""
    import tempfile

    data = encoded(shown, text, encoding)
    target = path.resolve()
    sibling = None
    try:
        status = target.stat()
        if not status.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(target, os.W_OK):
            raise FilterLspError(f"cannot write {shown}: it is read-only")
        descriptor, sibling = tempfile.mkstemp(dir=target.parent, prefix=".filter-lsp-", suffix=".tmp")
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        with suppress(OSError, AttributeError):  # only some users may, and Windows cannot
            os.chown(sibling, status.st_uid, status.st_gid)
        shutil.copymode(target, sibling)
        if target.read_bytes() != original:
            raise FilterLspError(f"cannot write {shown}: it has changed since it was read")
        os.replace(sibling, target)
        sibling = None
    except OSError as error:
        raise FilterLspError(f"cannot write {shown}: {error.strerror}") from None
    finally:
        if sibling:
            with suppress(OSError):
                os.unlink(sibling)
