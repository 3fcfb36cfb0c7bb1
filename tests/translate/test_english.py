import pytest

import filter_lsp


@pytest.mark.parametrize(
    ("text", "english"),
    [
        ("", "All datasets."),
        ("taxon.commonName in (human, rat)", 'Datasets where the taxon\'s common name is "human" or "rat".'),
        (
            "id not in (1, 2) and troubled = false",
            'Datasets where the ID is neither 1 nor 2 and the "troubled" flag is false.',
        ),
        (
            "lastUpdated >= 2021-06-01T10:00+10:00",
            "Datasets where the last update is no earlier than 1 June 2021 at 00:00 UTC.",
        ),
        ("characteristics.value != a", 'Datasets where at least one characteristic\'s value is not "a".'),
        (
            "all(bioAssays.sequenceReadLength >= 50)",
            "Datasets where every sample's sequence read length is at least 50.",
        ),
        ("none(allCharacteristics.category like dis)", 'Datasets where no annotation\'s category starts with "dis".'),
        (
            "bioAssayCount > 8 and taxon = 1 or name like a",
            "Datasets where both of these hold:\n"
            "- the number of samples is more than 8\n"
            '- either the taxon\'s ID is 1 or the name starts with "a"',
        ),
    ],
)
def test_gemma(text, english):
    assert filter_lsp.explain(text, "gemma").english == english


def test_conditions_on_one_element():
    text = "any(characteristics.category = disease and characteristics.value = asthma)"
    assert filter_lsp.explain(text, "gemma", options={"server-version": 2}).english == (
        'Datasets where for at least one characteristic, its category is "disease" and its value is "asthma".'
    )


def test_the_tree_shows_the_grouping_the_implied_quantifier_and_the_values_as_read():
    explained = filter_lsp.explain("id = 01 and troubled = yes or characteristics.value not like a", "gemma")
    assert (
        explained.tree
        == 'and\n  id = 1\n  or\n    troubled = false\n    any\n      characteristics.value not starts with "a"'
    )


def test_a_filter_that_the_server_cannot_parse_has_no_meaning():
    explained = filter_lsp.explain("(id = 1)", "gemma")
    assert (explained.english, explained.sql, explained.tree, explained.wire) == (None, None, None, "(id = 1)")
