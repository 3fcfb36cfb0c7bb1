"""Turns trees into formulas for the solver.

What is not known about a comparison is resolved against the claim being made. For a proof that no row exists, a
comparison may turn out any way that it possibly can; for an example row, only the way that it certainly does.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from filter_lsp.analysis.logic.domains import NULL, Domain, Test, domain
from filter_lsp.analysis.logic.solver import FALSE, TRUE, Conjunction, Disjunction, Elements, Formula, OneOf, Solver
from filter_lsp.analysis.semantics import Certainty, Semantics
from filter_lsp.core.properties import Property, Type
from filter_lsp.core.tree import (
    UNREAD,
    And,
    Comparison,
    Group,
    Node,
    Not,
    Operator,
    Or,
    Quantified,
    Quantifier,
    Spelling,
    Unknown,
    children,
    comparisons,
    walk,
)

Column = tuple[str, tuple[str, ...]]
_BOUNDS = {Operator.BETWEEN: (Operator.GE, Operator.LE), Operator.RANGE: (Operator.GE, Operator.LT)}
_YES, _NO, _NEITHER = 1, 2, 4


class Claim(NamedTuple):
    """That a condition is, or is not, true or false. There are four, because NULL is neither."""

    truth: bool
    holds: bool

    @property
    def denied(self) -> "Claim":
        return Claim(self.truth, not self.holds)

    @property
    def through_not(self) -> "Claim":
        return Claim(not self.truth, self.holds)

    @property
    def leans_true(self) -> bool:
        return self.truth == self.holds


IS_TRUE, IS_FALSE = Claim(truth=True, holds=True), Claim(truth=False, holds=True)


def column_of(comparison: Comparison) -> Column:
    return comparison.property.column if comparison.property else comparison.name, comparison.transforms


class Model:
    def __init__(
        self,
        trees: Iterable[Node],
        semantics: Semantics,
        solver: Solver,
        *,
        proving: bool = True,
        distrusted: Callable[[Comparison], bool] = lambda comparison: False,
    ) -> None:
        self._semantics = semantics
        self._solver = solver
        self._proving = proving
        self._distrusted = distrusted
        self._formulas: dict[tuple[Node, Claim], Formula] = {}
        self._tests: dict[Comparison, list[Test]] = {}
        self._domains: dict[Column, Domain] = {}
        self.columns: dict[Column, list[Comparison]] = defaultdict(list)
        self._quantified_ones: set[Comparison] = set()
        for node in (node for tree in trees for node in walk(tree)):
            if isinstance(node, Quantified):
                self._quantified_ones.update(comparisons(node))
            elif isinstance(node, Comparison) and self._certainty(node) in (Certainty.EXACT, Certainty.WIDENED):
                self._tests[node] = self._split(node)
                self.columns[column_of(node)].append(node)

    def domain(self, column: Column) -> Domain:
        if column not in self._domains:
            tests = [test for found in self.columns[column] for test in self._tests[found] if test.value is not None]
            self._solver.spend(len(tests) ** 2 // 16)
            property = self.columns[column][0].property
            assert property is not None
            # A function of a property may be of any type.
            typed = Property(property.name, Type.JSON) if column[1] else property
            if self._semantics.open_choices:
                typed = replace(typed, values={})
            loose = self._semantics.text_may_ignore_case
            self._domains[column] = domain(typed, tests, may_ignore_case=loose, proving=self._proving)
        return self._domains[column]

    def home(self, comparison: Comparison) -> str | None:
        """The collection whose elements the comparison looks at; None for the row itself."""
        property = comparison.property
        in_element = (
            property and property.many and (self._semantics.implicit_any or comparison in self._quantified_ones)
        )
        return self._semantics.collection(property) if property and in_element else None

    def plausible(self) -> list[Formula]:
        """That no property is NULL, and no count or ID negative: the best kind of example, where there is one."""
        wishes: list[Formula] = []
        for column, (comparison, *_) in self.columns.items():
            wish = OneOf(column, self.domain(column).where(lambda value: not isinstance(value, int) or value >= 0))
            home = self.home(comparison)
            wishes.append(wish if home is None else Elements(home, True, wish))
        return wishes

    def formula(self, node: Node, claim: Claim, *, in_element: bool = False) -> Formula:
        if (found := self._formulas.get((node, claim))) is None:
            self._solver.spend(1)
            found = self._formulas[node, claim] = self._build(node, claim, in_element)
        return found

    def _build(self, node: Node, claim: Claim, in_element: bool) -> Formula:
        if isinstance(node, Comparison):
            if self._semantics.implicit_any and not in_element and node.property and node.property.many:
                return self._quantified(Quantified(node.span, Quantifier.ANY, node, node.span), claim)
            return self._comparison(node, claim)
        if isinstance(node, (And, Or)):
            parts = [self.formula(item, claim, in_element=in_element) for item in node.items]
            return _junction(parts, every=isinstance(node, And) == claim.leans_true)
        if isinstance(node, (Not, Group)):
            return self.formula(node.item, claim.through_not if isinstance(node, Not) else claim, in_element=in_element)
        return self._quantified(node, claim) if isinstance(node, Quantified) and not in_element else self._unknown()

    def _quantified(self, node: Quantified, claim: Claim) -> Formula:
        inside = comparisons(node.item)
        if not inside or not all(comparison in self._tests for comparison in inside):
            return self._opaque(node, claim)
        collections = {self.home(comparison) for comparison in inside}
        if len(collections) > 1:
            return self._opaque(node, claim)
        collection = collections.pop()
        sought = IS_FALSE if node.quantifier is Quantifier.ALL else IS_TRUE
        exists = claim.leans_true == (node.quantifier is Quantifier.ANY)
        formula = self._build(node.item, sought if exists else sought.denied, in_element=True)
        if collection is None:
            return formula
        demand = Elements(collection, not exists, formula)
        return Conjunction([demand, Elements(collection, False, TRUE)]) if self._semantics.outer_joins else demand

    def _comparison(self, comparison: Comparison, claim: Claim) -> Formula:
        if comparison not in self._tests:
            return self._opaque(comparison, claim)
        column = column_of(comparison)
        if column[1] and not self._proving:
            return FALSE
        values = self.domain(column)
        if comparison.negated != (comparison.operator is Operator.NE):
            claim = claim.through_not
        if comparison.operator is Operator.IS_NULL:
            return OneOf(column, NULL if claim.leans_true else values.present)
        parts = [self._test(column, values, test, claim) for test in self._tests[comparison]]
        return _junction(parts, every=(comparison.operator in _BOUNDS) == claim.leans_true)

    def _test(self, column: Column, values: Domain, test: Test, claim: Claim) -> Formula:
        if test.value is None:
            return FALSE if claim.holds else TRUE
        true, unsure = values.outcome(test)
        certain = (true if claim.leans_true else values.present & ~true & ~unsure) | (0 if claim.holds else NULL)
        if not unsure or not self._proving:
            return OneOf(column, certain)
        guess = OneOf((column, test), _YES if claim.leans_true else _NO)
        return Disjunction([OneOf(column, certain), Conjunction([OneOf(column, unsure), guess])])

    def _opaque(self, node: Node, claim: Claim) -> Formula:
        """A condition of which we know only that it turns out the same wherever it is repeated."""
        unknowable = (
            isinstance(part, Unknown) or (isinstance(part, Comparison) and self._certainty(part) is Certainty.NONE)
            for part in walk(node)
        )
        if not self._proving or any(unknowable):
            return self._unknown()
        outcome = _YES if claim.leans_true else _NO
        return OneOf(_shape(node), outcome if claim.holds else outcome | _NEITHER)

    def _unknown(self) -> Formula:
        return TRUE if self._proving else FALSE

    def _certainty(self, comparison: Comparison) -> Certainty:
        holes = any(value.spelling is Spelling.HOLE for value in comparison.values)
        if holes or comparison.operator is Operator.UNKNOWN or self._distrusted(comparison):
            return Certainty.NONE
        certainty = self._semantics.certainty(comparison)
        wanted = 2 if comparison.operator in _BOUNDS else 0 if comparison.operator is Operator.IS_NULL else 1
        shaped = comparison.operator is Operator.IN or len(comparison.values) == wanted
        read = comparison.property and shaped and all(value.meaning is not UNREAD for value in comparison.values)
        return certainty if read or certainty is Certainty.NONE else Certainty.REPEATABLE

    def _split(self, comparison: Comparison) -> list[Test]:
        operator = Operator.EQ if comparison.operator in (Operator.NE, Operator.IN) else comparison.operator
        operators = _BOUNDS.get(operator) or [operator] * len(comparison.values)
        widened = operator is Operator.EQ and self._semantics.certainty(comparison) is Certainty.WIDENED
        self._solver.spend(len(operators))
        return [
            Test(kind, value.meaning, comparison.ignore_case, widened)
            for kind, value in zip(operators, comparison.values, strict=True)
            if value.meaning is not UNREAD
        ]


def _junction(parts: list[Formula], *, every: bool) -> Formula:
    """Parts on one variable are merged, which spares the solver most of its choices."""
    merged: dict[Hashable, OneOf] = {}
    others = []
    for part in parts:
        if not isinstance(part, OneOf):
            others.append(part)
        elif earlier := merged.get(part.variable):
            merged[part.variable] = replace(part, mask=earlier.mask & part.mask if every else earlier.mask | part.mask)
        else:
            merged[part.variable] = part
    parts = [*merged.values(), *others]
    return parts[0] if len(parts) == 1 else Conjunction(parts) if every else Disjunction(parts)


def _shape(node: Node) -> Hashable:
    if isinstance(node, Comparison):
        values = tuple((v.spelling is Spelling.PARAMETER, v.spelling is Spelling.STRING, v.text) for v in node.values)
        return column_of(node), node.operator, node.negated, node.ignore_case, values
    kind = node.quantifier if isinstance(node, Quantified) else type(node).__name__
    return kind, *map(_shape, children(node))
