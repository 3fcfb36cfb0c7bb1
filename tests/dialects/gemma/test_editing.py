from functools import partial

import pytest

from tests.support.filters import accepted, at_cursor, expression, hovered, offered

gemma = partial(expression, "gemma")


def offers(marked, **context):
    return offered(*at_cursor(partial(gemma, **context), marked))


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("curationDetails.$0", ["lastUpdated", "needsAttention", "troubled"]),
        ("id = = x and curationDetails.trou$0 = true", ["lastUpdated", "needsAttention", "troubled"]),
        ("id $0", ["=", "!=", "<", "<=", ">", ">=", "in", "not in"]),
        ("name $0", ["=", "!=", "like", "not like", "in", "not in"]),
        ("troubled $0", ["=", "!="]),
        ("any(bioAssays.isOutlier = $0", ["true", "false"]),
        (
            "taxon.externalDatabase.type in (OTHER, G$0)",
            ["ONTOLOGY", "SEQUENCE", "LITERATURE", "EXPRESSION", "GENOME", "OTHER", "PROTEIN"],
        ),
        ("id = 1 $0", ["and", "or"]),
        ("any(bioAssays.id in (1)) a$0", ["and", "or"]),
        ("any(bioAssays.id = 1 $0)", []),
        ("id in (1 $0)", []),
        ("id = $0", []),
        ('name = "a $0', []),
    ],
)
def test_what_is_offered(marked, expected):
    assert offers(marked) == expected


def test_quantifiers_are_offered_only_where_they_work():
    assert {"any", "all", "none", "id", "characteristics"} <= set(offers("id = 1 and $0"))
    assert set(offers("any($0)")) == {"allCharacteristics", "bioAssays", "characteristics", "experimentalDesign"}
    assert "size" not in offers("any(bioAssays.$0)")
    assert "any" not in offers("$0", schema="gemma/resultSets")


@pytest.mark.parametrize(
    ("marked", "label", "result"),
    [
        ("cura$0", "curationDetails", "curationDetails."),
        ("tax$0.id = 1", "curationDetails", "curationDetails.id = 1"),
        ("taxon.com$0mon = a", "commonName", "taxon.commonName = a"),
        ("name not l$0", "not like", "name not like"),
        ("id i$0", "in", "id in ($0)"),
        ("no$0", "none", "none($0)"),
        ('batchEffect = "NO$0"', "NO_BATCH_INFO", 'batchEffect = "NO_BATCH_INFO"'),
    ],
)
def test_what_is_inserted(marked, label, result):
    assert accepted(*at_cursor(gemma, marked), label) == result


@pytest.mark.parametrize(
    ("marked", "said"),
    [
        ("bioAss$0ayCount > 1", "bioAssayCount: integer\nNumber of samples."),
        ("troubled = y$0es", "Gemma reads this as false."),
        ("id = 0$007", "Gemma reads this as the number 7."),
        ("name = '$0a'", "Gemma reads this as the text \"'a'\"."),
        ("lastUpdated > 2021-$002-30", "Gemma reads this as 2 March 2021 at 00:00 UTC."),
        (
            "id $0> 1 and name like a",
            'the ID is more than 1 and the name starts with "a".\n"id" > 1 AND "name" LIKE \'a%\'',
        ),
        ("H4sIAAAAAAACA8tMUbBT$0MFUAAAyfAGAHAAAA", "id > 5 \nDatasets where the ID is more than 5."),
    ],
)
def test_hover(marked, said):
    assert said in hovered(*at_cursor(gemma, marked))
