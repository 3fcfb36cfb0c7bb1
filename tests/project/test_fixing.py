"""Fixes that would never converge. The dialect is made to offer one that adds a space to the filter's end."""

import pytest

from filter_lsp.core.edits import Fix, insert
from filter_lsp.core.rules import SYNTAX_ERROR
from filter_lsp.dialects.gemma.dialect import Gemma
from tests.support.files import document
from tests.support.filters import expression, fixed


@pytest.fixture
def complain_unless(monkeypatch):
    def install(is_mended):
        def check(self, filter):
            if not is_mended(filter.text):
                fix = Fix("Add a space", (insert(len(filter.text), " "),), safe=True)
                filter.report(SYNTAX_ERROR.error(filter.span, "A space is missing", fix=fix))

        monkeypatch.setattr(Gemma, "check", check)

    return install


def test_a_fix_that_does_not_mend_its_finding_is_not_offered(complain_unless):
    complain_unless(lambda text: False)
    assert [finding.fix for finding, _ in expression("gemma", "id = 1").problems] == [None]


def test_a_fix_that_lands_outside_its_filter_is_not_made(complain_unless):
    complain_unless(lambda text: text.endswith(" "))
    assert fixed(expression("gemma", "id = 1")) == "id = 1 "
    assert fixed(document("a.gemma", "id = 1\n")) == "id = 1\n"
