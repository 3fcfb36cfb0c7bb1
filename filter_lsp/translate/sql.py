"""A filter as a SQL condition. A dialect overrides the methods where its server's SQL differs."""

import math
from datetime import date, time
from decimal import Decimal

from filter_lsp.analysis.filter import Filter
from filter_lsp.analysis.semantics import Semantics, element_field
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.tree import (
    And,
    Comparison,
    Node,
    Not,
    Operator,
    Or,
    Quantified,
    Quantifier,
    Scalar,
    Spelling,
    Value,
    comparisons,
    operands,
    unwrapped,
)
from filter_lsp.translate.literals import meaning_or_text, moment_text, number_text

_WILDCARDS = {Operator.STARTS_WITH: ("", "%"), Operator.ENDS_WITH: ("%", ""), Operator.CONTAINS: ("%", "%")}
_LIKE_ESCAPES = str.maketrans({"\\": "\\\\", "%": "\\%", "_": "\\_"})


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""').replace(HOLE, "?") + '"'


def string(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


class Sql:
    """A property is a column named by its dotted path. A collection is a table, joined by its `parent_id`."""

    def __init__(self, filter: Filter, semantics: Semantics) -> None:
        self.filter = filter
        self.semantics = semantics
        self.table = identifier(filter.schema.subject or "records")
        self.collection: str | None = None  # set inside a quantifier

    def where(self) -> str:
        return self.condition(self.filter.tree)

    def condition(self, node: Node) -> str:
        node = unwrapped(node)
        if isinstance(node, (And, Or)):
            keyword, empty = (" AND ", "TRUE") if isinstance(node, And) else (" OR ", "FALSE")
            return keyword.join([self.operand(item) for item in operands(node)]) or empty
        if isinstance(node, Not):
            return f"NOT ({self.condition(node.item)})"
        if isinstance(node, Quantified):
            return self.quantified(node.quantifier, node.item)
        if not isinstance(node, Comparison):
            return "?"
        if self.collection is None and self.semantics.implicit_any and node.property and node.property.many:
            return self.quantified(Quantifier.ANY, node)
        return self.comparison(node)

    def operand(self, node: Node) -> str:
        return f"({self.condition(node)})" if isinstance(node, (And, Or)) else self.condition(node)

    def quantified(self, quantifier: Quantifier, item: Node) -> str:
        inside = comparisons(item)
        if not inside:
            return "?"
        property = inside[0].property
        name = self.semantics.collection(property) if property else inside[0].name.rpartition(".")[0] or inside[0].name
        outer, self.collection = self.collection, name
        test = f"NOT ({self.condition(item)})" if quantifier is Quantifier.ALL else self.operand(unwrapped(item))
        self.collection = outer
        table = identifier(name)
        exists = f"EXISTS (SELECT 1 FROM {table} WHERE {table}.parent_id = {self.table}.id AND {test})"
        return exists if quantifier is Quantifier.ANY else f"NOT {exists}"

    def column(self, comparison: Comparison) -> str:
        name = comparison.property.column if comparison.property else comparison.name
        if self.collection is None:
            return identifier(name)
        return f"{identifier(self.collection)}.{identifier(element_field(name, self.collection))}"

    def comparison(self, comparison: Comparison) -> str:
        column, operator = self.column(comparison), comparison.operator
        for function in comparison.transforms:
            column = f"{function}({column})"
        if operator is Operator.IS_NULL:
            return f"{column} IS NOT NULL" if comparison.negated else f"{column} IS NULL"
        values = [self.value(value) for value in comparison.values]
        escape = ""
        if operator in _WILDCARDS and values:
            values[0], escape = self.pattern(comparison.values[0], *_WILDCARDS[operator])
        if comparison.ignore_case:
            column, values = f"UPPER({column})", [f"UPPER({value})" for value in values]
        negation = "NOT " if comparison.negated else ""
        if operator is Operator.IN:
            return f"{column} {negation}IN ({', '.join(values)})"
        first, second, *_ = *values, "?", "?"
        if operator is Operator.BETWEEN:
            return f"{column} {negation}BETWEEN {first} AND {second}"
        if operator is Operator.RANGE:
            return f"{negation}({column} >= {first} AND {column} < {second})"
        if operator in _WILDCARDS or operator is Operator.LIKE:
            return f"{column} {negation}LIKE {first}{escape}"
        if operator is Operator.MATCHES:
            return f"{column} {negation}REGEXP {first}"
        test = f"{column} {'<>' if operator is Operator.NE else operator} {first}"
        return f"NOT ({test})" if negation else test

    def pattern(self, value: Value, before: str, after: str) -> tuple[str, str]:
        """A LIKE pattern in which the value has no wildcards, and the ESCAPE clause that it needs."""
        if value.spelling in (Spelling.PARAMETER, Spelling.HOLE):
            parts = (before and string(before), self.value(value), after and string(after))
            return " || ".join(part for part in parts if part), ""
        escaped = value.text.translate(_LIKE_ESCAPES)
        return string(before + escaped + after), " ESCAPE '\\'" if escaped != value.text else ""

    def value(self, value: Value) -> str:
        if value.spelling is Spelling.PARAMETER:
            return f":{value.text}" if value.text.isidentifier() else "?"
        return "?" if value.spelling is Spelling.HOLE else self.literal(meaning_or_text(value))

    def literal(self, meaning: Scalar) -> str:
        if meaning is None:
            return "NULL"
        if isinstance(meaning, bool):
            return "TRUE" if meaning else "FALSE"
        if isinstance(meaning, float) and math.isinf(meaning):
            return "9e999" if meaning > 0 else "-9e999"
        if isinstance(meaning, (int, float, Decimal)):
            return number_text(meaning)
        return string(moment_text(meaning) if isinstance(meaning, (date, time)) else meaning)
