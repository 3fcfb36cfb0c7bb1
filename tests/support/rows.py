"""Runs a filter on rows in two ways: its SQL in SQLite, and its tree in a plain evaluator.

A row is a dict of columns; a collection is a list of such dicts. None is NULL.
"""

import operator
import re
import sqlite3
from contextlib import closing
from datetime import date, datetime, time
from decimal import Decimal

from filter_lsp.core.tree import And, Comparison, Group, Not, Operator, Or, Quantifier, comparisons

_TESTS = {
    Operator.EQ: operator.eq,
    Operator.NE: operator.ne,
    Operator.LT: operator.lt,
    Operator.LE: operator.le,
    Operator.GT: operator.gt,
    Operator.GE: operator.ge,
    Operator.STARTS_WITH: str.startswith,
    Operator.ENDS_WITH: str.endswith,
    Operator.CONTAINS: operator.contains,
    Operator.LIKE: lambda text, pattern: bool(re.fullmatch(".*".join(map(re.escape, pattern.split("%"))), text)),
}


def _all(truths):
    truths = list(truths)
    return False if False in truths else None if None in truths else True


def _not(truth):
    return None if truth is None else not truth


def _any(truths):
    return _not(_all(map(_not, truths)))


def _compare(comparison, actual, fold):
    def test(kind, value):
        if actual is None or value.meaning is None:
            return None
        left, right = actual, value.meaning
        if isinstance(left, str) and (fold or comparison.ignore_case):
            left, right = left.lower(), right.lower()
        return _TESTS[kind](left, right)

    kind, values = comparison.operator, comparison.values
    if kind is Operator.IS_NULL:
        truth = actual is None
    elif kind is Operator.IN:
        truth = _any(test(Operator.EQ, value) for value in values)
    elif kind in (Operator.BETWEEN, Operator.RANGE):
        upper = Operator.LE if kind is Operator.BETWEEN else Operator.LT
        truth = _all([test(Operator.GE, values[0]), test(upper, values[1])])
    else:
        truth = test(kind, values[0])
    return _not(truth) if comparison.negated else truth


def evaluate(node, row, dialect, *, fold=False, element=None):
    """True, False or None. `fold` plays a database that ignores letter case."""

    def truth_of(inner, element=element):
        return evaluate(inner, row, dialect, fold=fold, element=element)

    def elements(comparison):
        if not comparison.property.many:
            return [None]
        return row.get(dialect.collection(comparison.property)) or ([{}] if dialect.outer_joins else [])

    if isinstance(node, (And, Or)):
        return (_all if isinstance(node, And) else _any)(map(truth_of, node.items))
    if isinstance(node, (Not, Group)):
        return _not(truth_of(node.item)) if isinstance(node, Not) else truth_of(node.item)
    if not isinstance(node, Comparison):
        truths = [truth_of(node.item, each) for each in elements(comparisons(node)[0])]
        wanted = {
            Quantifier.ANY: True in truths,
            Quantifier.ALL: False not in truths,
            Quantifier.NONE: True not in truths,
        }
        return wanted[node.quantifier]
    column = node.property.column
    if element is not None:
        collection = dialect.collection(node.property)
        return _compare(node, element.get("value" if column == collection else column[len(collection) + 1 :]), fold)
    if node.property.many and dialect.implicit_any:
        return True in [truth_of(node, each) for each in elements(node)]
    return _compare(node, row.get(column), fold)


def matching(tree, rows, dialect, *, fold=False):
    return [index for index, row in enumerate(rows) if evaluate(tree, row, dialect, fold=fold) is True]


def _stored(value):
    if isinstance(value, (date, time)):
        return value.isoformat(" ") if isinstance(value, datetime) else value.isoformat()
    return float(value) if isinstance(value, Decimal) else value


def query(sql, tables):
    """The first column of what the statement selects. `tables` maps a name to its columns and its rows."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("PRAGMA case_sensitive_like = ON")
        for name, (columns, rows) in tables.items():
            quoted = ", ".join(f'"{column}"' for column in columns)
            database.execute(f'CREATE TABLE "{name}" ({quoted})')
            stored = [[_stored(row.get(column)) for column in columns] for row in rows]
            database.executemany(f'INSERT INTO "{name}" VALUES ({", ".join("?" * len(columns))})', stored)
        return [found[0] for found in database.execute(sql)]


def selected(where, table, shape, rows):
    """The indexes of the rows that the condition selects. `shape` is as for `random_rows`."""
    columns = [name for name, kind in shape.items() if not isinstance(kind, dict)]
    tables = {table: (["id", *columns], [{**row, "id": index} for index, row in enumerate(rows)])}
    for name in shape.keys() - columns:
        elements = [{**element, "parent_id": index} for index, row in enumerate(rows) for element in row.get(name, [])]
        tables[name] = (["parent_id", *shape[name]], elements)
    return query(f'SELECT id FROM "{table}" WHERE {where} ORDER BY id', tables)


def random_rows(random, shape, count):
    """`shape` maps each column to its values, and each collection to a shape of its own. NULLs and [] are common."""

    def draw(kind):
        return (
            random_rows(random, kind, random.choice([0, 1, 1, 2, 3]))
            if isinstance(kind, dict)
            else random.choice([None, *kind])
        )

    return [{name: draw(kind) for name, kind in shape.items()} for _ in range(count)]


def as_row(example, schema):
    """An example record from `compare`, with its values typed again."""
    readers = {"datetime": datetime.fromisoformat, "date": date.fromisoformat, "time": time.fromisoformat}

    def typed(name, value):
        if isinstance(value, list):
            return [
                {
                    field: typed(f"{name}.{field}" if schema.get(f"{name}.{field}") else name, item)
                    for field, item in element.items()
                }
                for element in value
            ]
        property = schema.get(name)
        return readers[property.type](value) if property and property.type in readers and value is not None else value

    return {
        (schema.get(name).column if schema.get(name) else name): typed(name, value) for name, value in example.items()
    }
