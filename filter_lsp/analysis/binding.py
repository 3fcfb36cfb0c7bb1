"""Gives each comparison its property and each value its meaning, as the server would."""

from filter_lsp.analysis.filter import Filter
from filter_lsp.analysis.semantics import Semantics
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.tree import Operator, Spelling, comparisons

_FILLED_IN_LATER = (Spelling.HOLE, Spelling.PARAMETER)


def bind(filter: Filter, semantics: Semantics) -> None:
    filter.comparisons = comparisons(filter.tree)
    for comparison in filter.comparisons:
        if filter.saturated:
            return
        property = comparison.property = None if HOLE in comparison.name else semantics.resolve(filter, comparison)
        if property and comparison.operator is not Operator.UNKNOWN:
            semantics.check_operator(filter, comparison, property)
        for value in comparison.values:
            if HOLE in value.text:
                value.spelling = Spelling.HOLE
            if value.spelling in _FILLED_IN_LATER or filter.saturated:
                continue
            if property:
                value.meaning = semantics.read_value(filter, comparison, property, value)
            else:
                semantics.read_untyped(filter, comparison, value)
