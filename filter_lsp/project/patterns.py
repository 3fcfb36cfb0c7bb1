"""File patterns as in .gitignore."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from filter_lsp.core.errors import FilterLspError


class Patterns:
    """They apply below one folder, so the names of the folders above it never count."""

    def __init__(self, folder: Path, lines: Iterable[str]) -> None:
        from pathspec import GitIgnoreSpec

        self._prefix = os.path.join(folder, "")
        try:
            self._spec = GitIgnoreSpec.from_lines(re.sub(r"^(!?)\./", r"\1/", line) for line in lines)
        except (ValueError, re.error) as error:
            raise FilterLspError(f"bad file pattern: {error}") from None

    def verdict(self, path: str, *, is_folder: bool = False) -> bool | None:
        """For an absolute path: True if it matches, False if a `!` pattern exempts it, None if no pattern speaks."""
        if not os.path.normcase(path).startswith(os.path.normcase(self._prefix)):
            return None
        verdict: bool | None = self._spec.check_file(path[len(self._prefix) :] + ("/" if is_folder else "")).include
        return verdict
