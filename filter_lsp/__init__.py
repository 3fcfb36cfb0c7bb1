"""A language server and linter for API filter expressions. `__all__` is the public API; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filter_lsp.api import (
        Comparison,
        Diagnostic,
        Edit,
        Explanation,
        FilterLspError,
        Fix,
        compare,
        explain,
        format_filter,
        lint,
    )

__version__ = "0.1.0"
__all__ = [
    "Comparison",
    "Diagnostic",
    "Edit",
    "Explanation",
    "FilterLspError",
    "Fix",
    "compare",
    "explain",
    "format_filter",
    "lint",
]


def __getattr__(name: str) -> object:
    # The command line imports this package too, and should not wait for what it does not use.
    if name in __all__:
        return getattr(import_module("filter_lsp.api"), name)
    raise AttributeError(f"module 'filter_lsp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
