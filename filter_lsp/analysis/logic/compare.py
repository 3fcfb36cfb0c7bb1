"""How the rows that two filters select relate, with an example of each difference."""

from typing import Literal, NamedTuple

from filter_lsp.analysis.filter import Filter
from filter_lsp.analysis.logic.model import IS_TRUE, Model
from filter_lsp.analysis.logic.solver import OutOfBudgetError, Row, Solver
from filter_lsp.analysis.semantics import Semantics, element_field
from filter_lsp.core.tree import Node, Scalar

Relation = Literal["equivalent", "narrower", "wider", "different", "unknown"]
Record = dict[str, "Scalar | list[Record]"]

_BUDGET = 1_000_000


class Difference(NamedTuple):
    """The rows that one filter matches and the other does not."""

    proved_empty: bool = False
    example: Record | None = None


def compare_filters(old: Filter, new: Filter, semantics: Semantics) -> tuple[Relation, Record | None, Record | None]:
    """The relation, said of the new filter; a record that only the old one matches; one that only the new one does."""
    if old.refused or new.refused:
        return "unknown", None, None
    if old.content.text == new.content.text:
        return "equivalent", None, None
    old_tree, new_tree = semantics.selection(old.content), semantics.selection(new.content)
    lost, gained = _difference(old_tree, new_tree, semantics), _difference(new_tree, old_tree, semantics)
    relation: Relation = "unknown"
    if lost.proved_empty and gained.proved_empty:
        relation = "equivalent"
    elif lost.example is not None and gained.example is not None:
        relation = "different"
    elif lost.example is not None and gained.proved_empty:
        relation = "narrower"
    elif gained.example is not None and lost.proved_empty:
        relation = "wider"
    only_old, only_new = (
        None if found.example is None else semantics.example(found.example, old.schema) for found in (lost, gained)
    )
    return relation, only_old, only_new


def _difference(matching: Node, other: Node, semantics: Semantics) -> Difference:
    solver = Solver(_BUDGET)

    def search(model: Model, *, with_values: bool = False) -> Row | None:
        wanted = [model.formula(matching, IS_TRUE), model.formula(other, IS_TRUE.denied)]
        return solver.solve(*wanted, *(model.plausible() if with_values else ()))

    try:
        if not search(Model([matching, other], semantics, solver)):
            return Difference(proved_empty=True)
        model = Model([matching, other], semantics, solver, proving=False)
        row = search(model, with_values=True) or search(model)
        return Difference(example=_record(row, model, None) if row else None)
    except OutOfBudgetError:
        return Difference()


def _record(row: Row, model: Model, collection: str | None) -> Record:
    record: Record = {}
    for column, (comparison, *_) in model.columns.items():
        home = model.home(comparison)
        if column[1]:
            continue
        if home == collection:
            values = model.domain(column).values
            allowed = [value for index, value in enumerate(values) if row.masks.get(column, -1) >> index & 1]
            name = comparison.name if home is None else element_field(column[0], home)
            record[name] = min(allowed, key=_oddness)
        elif collection is None and home is not None and home not in record:
            elements = [_record(element, model, home) for element in row.elements.get(home, ())]
            record[home] = [element for index, element in enumerate(elements) if element not in elements[:index]]
    return record


def _oddness(value: Scalar) -> int:
    return 2 if value is None else isinstance(value, int) and value < 0
