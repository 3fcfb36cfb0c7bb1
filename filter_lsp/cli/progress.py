"""A progress bar on a terminal, for runs that take over a second."""

import os
import sys
import time
from bisect import bisect_left
from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from filter_lsp.core.wording import clip, visible

if TYPE_CHECKING:
    import rich.progress

_QUIET_SECONDS = 1.0
_SECONDS_A_FRAME = 0.1
_NAME_WIDTH = 40


class Progress:
    def __init__(self, files: Sequence[str]) -> None:
        """`files` are sorted, and are reached in that order."""
        self._files = files
        self._enabled = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._next_frame = time.monotonic() + _QUIET_SECONDS
        self._bar: rich.progress.Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._hide()

    def reached(self, file: str, *, about_to_print: bool) -> None:
        if not self._enabled:
            return
        if about_to_print and sys.stdout.isatty():
            self._hide()
        elif time.monotonic() >= self._next_frame:
            self._next_frame = time.monotonic() + _SECONDS_A_FRAME
            bar = self._bar or self._show()
            name = clip(visible(os.path.basename(file)), _NAME_WIDTH)
            bar.update(bar.task_ids[0], completed=bisect_left(self._files, file), description=name, refresh=True)

    def _show(self) -> "rich.progress.Progress":
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn

        columns = (
            SpinnerColumn(),
            BarColumn(),
            MofNCompleteColumn(),
            TextColumn("files, at {task.description}", markup=False),
        )
        self._bar = Progress(
            *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
        )
        self._bar.add_task("", total=len(self._files))
        sys.stdout.flush()
        self._bar.start()
        return self._bar

    def _hide(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None
