"""What an importer gives, and how one of several things in a file is chosen."""

from collections.abc import Collection, Sequence, Set
from typing import NamedTuple

from filter_lsp.core.errors import FilterLspError
from filter_lsp.core.properties import FRACTIONS, NUMBERS, Property, Type
from filter_lsp.core.wording import code, did_you_mean, series

MAX_PROPERTIES = 20_000


class Imported(NamedTuple):
    properties: Sequence[Property]
    extends: str | None = None
    without: Sequence[str] = ()  # what it does not inherit
    notes: Sequence[str] = ()  # for the user, beside the result


def choose(name: str | None, names: Collection[str], noun: str) -> str:
    """The one that `--name` gives, in any letter case, or the only one."""
    if name is None:
        if len(names) == 1:
            return next(iter(names))
        raise FilterLspError(f"choose one {noun} with `--name`: {series(map(code, names))}")
    if name in names:
        return name
    if other_case := next((known for known in names if known.casefold() == name.casefold()), None):
        return other_case
    raise FilterLspError(f"there is no {noun} {code(name)}. {did_you_mean(name, names)}".rstrip())


def widest(types: Set[Type]) -> Type:
    """The one type that refuses no value of any of these."""
    if len(types) == 1:
        return next(iter(types))
    if not types or not types.isdisjoint({Type.JSON, Type.REFERENCE}):
        return Type.JSON
    if types <= NUMBERS:
        return Type.LONG if types.isdisjoint(FRACTIONS) else Type.DOUBLE
    return Type.DATETIME if types == {Type.DATE, Type.DATETIME} else Type.STRING
