"""Notices that a file we rely on has changed, with or without the editor's help."""

import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from filter_lsp.core.errors import FilterLspError
from filter_lsp.hosts.base import Neighbours
from filter_lsp.project.project import Project
from filter_lsp.project.settings import FILE_NAMES, Settings
from filter_lsp.schema.model import Schema
from filter_lsp.schema.reader import BUNDLED

WATCHED_SUFFIXES = (".toml", ".java")  # settings, schemas and entity classes
_CHEAP = 0.002  # seconds; a check that takes longer is not made before every message
_REST = 20  # times as long as it took
_Loaded = TypeVar("_Loaded")


class WatchedProject(Project):
    """Remembers what it has read, and looked for in vain."""

    def __init__(self) -> None:
        super().__init__()
        self.neighbours: _NotedNeighbours = _NotedNeighbours(self._note)
        self._stamps: dict[Path, object] = {}
        self._failures: dict[object, tuple[Callable[[Project], object], str]] = {}
        self._next_check = 0.0

    def forget(self) -> None:
        super().forget()
        for remembered in (self._stamps, self._failures, self.neighbours.consulted):
            remembered.clear()

    def settings_for(self, folder: Path) -> Settings:
        for name in FILE_NAMES:
            self._note(folder / name)
        return self._load(folder, partial(Project.settings_for, folder=folder))

    def schema(self, name: str, folder: Path) -> Schema:
        schema = self._load((name, folder), partial(Project.schema, name=name, folder=folder))
        for path in schema.files:
            if path.parent.parent != BUNDLED:
                self._note(path)
        return schema

    def has_changed(self) -> bool:
        """A costly check is skipped if there was one a moment ago."""
        if time.monotonic() < self._next_check:
            return False
        started = time.thread_time()
        changed = any(_stamp(path) != stamp for path, stamp in self._stamps.items()) or any(
            _failure(load) != failure for load, failure in self._failures.values()
        )
        cost = time.thread_time() - started
        self._next_check = time.monotonic() + cost * _REST if cost > _CHEAP else 0.0
        return changed

    def _note(self, path: Path) -> None:
        if path not in self._stamps:
            self._stamps[path] = _stamp(path)

    def _load(self, key: object, load: Callable[[Project], _Loaded]) -> _Loaded:
        try:
            return load(self)
        except FilterLspError as error:
            # The fault may lie in any file that this one names, so it is tried again rather than watched.
            self._failures[key] = load, str(error)
            raise


class _NotedNeighbours(Neighbours):
    def __init__(self, note: Callable[[Path], None]) -> None:
        super().__init__()
        self.consulted: set[Path] = set()
        self._note = note

    def read(self, path: Path) -> str:
        if path not in self.consulted:
            self.consulted.add(path)
            self._note(path)
            self._note(path.parent)  # changes when a file is added there
        return super().read(path)


def _stamp(path: Path) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _failure(load: Callable[[Project], object]) -> str | None:
    try:
        load(Project())
    except Exception as error:  # whatever it is now, it is reported when the file is next used
        return str(error)
    return None
