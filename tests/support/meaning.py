"""What must hold between a dialect's SQL, its logic findings, `compare` and the plain evaluator, on given rows."""

from collections import Counter
from dataclasses import dataclass

import filter_lsp
from filter_lsp.core.tree import And, Or, unwrapped, walk
from filter_lsp.dialects.registry import get_dialect
from tests.support.filters import expression
from tests.support.rows import as_row, evaluate, matching, selected

FOLDS = (False, True)


@dataclass
class Table:
    dialect: str
    name: str
    shape: dict
    rows: list
    schema: object = None

    def analysed(self, text):
        document = expression(self.dialect, text, self.schema)
        return document.filter(document.snippets[0])

    def matching(self, tree, rows=None, *, fold=False):
        return matching(tree, rows or self.rows, get_dialect(self.dialect), fold=fold)

    def selected(self, text):
        return selected(
            filter_lsp.explain(text, self.dialect, schema=self.schema).sql, self.name, self.shape, self.rows
        )

    def check_logic(self, text):
        """The rules of the findings that were checked. Each is a claim about the nodes that it points at."""
        filter = self.analysed(text)
        seen = Counter()
        for finding in filter.findings:
            spans = [finding.span, *(related.span for related in finding.related)]
            nodes = [_node_at(filter.tree, span) for span in spans]
            if finding.rule == "never-matches":
                assert not any(self.matching(And(finding.span, nodes, []), fold=fold) for fold in FOLDS), text
            elif finding.rule == "always-matches":
                either, dialect = Or(finding.span, nodes, []), get_dialect(self.dialect)
                assert False not in {evaluate(either, row, dialect, fold=fold) for row in self.rows for fold in FOLDS}
            elif finding.rule == "redundant-condition":
                without = self.analysed(text).tree
                _remove(without, finding.span)
                for fold in FOLDS:
                    assert self.matching(without, fold=fold) == self.matching(filter.tree, fold=fold), text
            seen[finding.rule] += 1
        return seen

    def check_compare(self, old, new):
        result = filter_lsp.compare(old, new, self.dialect, schema=self.schema)
        filters = self.analysed(old), self.analysed(new)
        for fold in FOLDS:
            before, after = (set(self.matching(filter.tree, fold=fold)) for filter in filters)
            holds = {"equivalent": before == after, "narrower": before >= after, "wider": before <= after}
            assert holds.get(result.relation, True), (old, new)
        assert result.only_old is not None or result.relation not in ("narrower", "different")
        assert result.only_new is not None or result.relation not in ("wider", "different")
        for example, expected in ((result.only_old, [True, False]), (result.only_new, [False, True])):
            for fold in FOLDS if example is not None else ():
                row = as_row(example, filters[0].schema)
                assert [bool(self.matching(it.tree, [row], fold=fold)) for it in filters] == expected, (old, new, row)
        return result.relation


def _node_at(tree, span):
    """The outermost node with that span; failing that, the innermost one around it."""
    around = [node for node in walk(tree) if node.span.start <= span.start and span.end <= node.span.end]
    return next((node for node in around if node.span == span), around[-1])


def _remove(tree, span):
    for node in walk(tree):
        if isinstance(node, (And, Or)):
            kept = [item for item in node.items if span not in (item.span, unwrapped(item).span)]
            if len(kept) < len(node.items):
                node.items[:] = kept
                return
    raise AssertionError("the finding points at no operand")
