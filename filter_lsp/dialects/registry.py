"""The dialects by name. Each is imported on first use, since its grammar costs time."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from filter_lsp.core.errors import FilterLspError
from filter_lsp.core.wording import code, did_you_mean

if TYPE_CHECKING:
    from filter_lsp.dialects.base import Dialect


class Registration(NamedTuple):
    load: Callable[[], "Dialect"]
    suffix: str | None = None  # of its files with one filter a line


def _packaged(name: str, suffix: str | None = None) -> Registration:
    @cache
    def load() -> "Dialect":
        dialect: Dialect = import_module(f"filter_lsp.dialects.{name}.dialect").DIALECT
        return dialect

    return Registration(load, suffix)


DIALECTS = {
    "gemma": _packaged("gemma", ".gemma"),
    "baw": _packaged("baw"),
    "dnn": _packaged("dnn", ".dnn"),
    "redflags": _packaged("redflags", ".redflags"),
    "dfr": _packaged("dfr"),
}


def unknown_dialect(name: str) -> str:
    return f"there is no dialect {code(name)}. {did_you_mean(name, DIALECTS)}"


def get_dialect(name: str) -> "Dialect":
    if name not in DIALECTS:
        raise FilterLspError(unknown_dialect(name))
    return DIALECTS[name].load()


def exports(module: str, name: str) -> dict[str, Any]:
    """By dialect, what each one's optional module exports. Such a module is light data and imports no grammar."""
    found = {}
    for dialect in DIALECTS:
        path = f"filter_lsp.dialects.{dialect}.{module}"
        try:
            found[dialect] = getattr(import_module(path), name)
        except ModuleNotFoundError as error:
            if not path.startswith(error.name or ""):
                raise
    return found
