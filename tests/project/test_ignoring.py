from tests.support.files import check_file, document
from tests.support.filters import findings


def test_ignore_covers_the_next_filter_only_and_says_when_it_is_unused():
    check_file(
        "a.gemma",
        """
        # filter-lsp: ignore[unknown-property, invalid-date] our server has it
        #                                      ^^^^^^^^^^^^ hint[unused-ignore]

        idd = 1
          and nope = 2 and id = x
        #                       ^ error[invalid-type]
        idd = 2
        ^^^ error[unknown-property]
        """,
    )


def test_ignore_covers_the_filter_on_its_line_before_the_next():
    check_file(
        "a.yaml",
        """
        # filter-lsp: dialect=gemma
        a:
          - idd = 1  # filter-lsp: ignore[unknown-property]
          - idd = 2
        #   ^^^ error[unknown-property]
          - >-  # filter-lsp: ignore[unknown-property]
            idd = 3
        """,
    )


def test_ignore_file_holds_wherever_it_stands():
    assert findings(document("a.gemma", "idd = 1\n# filter-lsp: ignore-file\n")) == []
