import pytest

from tests.support.filters import expression, fixed, messages


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("id=1 And name Like a", "id = 1 and name like a"),
        ("id = 1 && taxon = 2", "id = 1 and taxon = 2"),
        ("name = 'liver'", 'name = "liver"'),
        ("name = ‘Mus musculus’", 'name = "Mus musculus"'),
        ("name = Mus musculus and id = 1", 'name = "Mus musculus" and id = 1'),
        ("name in (a, b\n      )", "name in (a, b)"),
        ("name = a\n      and id = 1", "name = a and id = 1"),
        ("name in (a, b\n)", "name in (a, b)"),
        ("id = 1 and\n    taxon = 2\n", "id = 1 and taxon = 2"),
        ("id in [1, 2]", "id in (1, 2)"),
        ("id in c(1, 2)", "id in (1, 2)"),
        ("id in (1, 2,)", "id in (1, 2)"),
        ("(taxon = 1 or taxon = 2)and id < 9", "taxon = 1 or taxon = 2 and id < 9"),
        ("(taxon = 1 and id < 100) or taxon = 2", "taxon = 1 or taxon = 2 and id < 100 or taxon = 2"),
        ("not (id < 5 or name like a)", "id >= 5 and name not like a"),
        ("not (characteristics.value = a)", "none(characteristics.value = a)"),
        ("not all(bioAssays.id > 3)", "any(bioAssays.id <= 3)"),
        ("(id = $? or taxon = 1) and name = a", "id = $? or taxon = 1 and name = a"),
        (" or ".join(f"id = {n}" for n in range(51)), f"id in ({', '.join(map(str, range(51)))})"),
    ],
)
def test_safe_fixes(text, mended):
    assert fixed(expression("gemma", text)) == mended


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("shortnam = a", "shortName = a"),
        ("id == 1", "id = 1"),
        ("batchEffect = NO_BACTH_INFO", "batchEffect = NO_BATCH_INFO"),
        ("needsAttention = yes", "needsAttention = true"),
        ("lastUpdated > 2021/6/1", "lastUpdated > 2021-06-01"),
        ("lastUpdated > 26.08.2009", "lastUpdated > 2009-08-26"),
        ("name like liver%", "name like liver"),
        ("(id = 1) and taxon = 1 or taxon = 2", "id = 1 and taxon = 1 or taxon = 2"),
    ],
)
def test_a_guess_is_unsafe(text, mended):
    assert fixed(expression("gemma", text)) == text
    assert fixed(expression("gemma", text), unsafe=True) == mended


@pytest.mark.parametrize(
    "text",
    [
        "lastUpdated > 01/06/2021",
        "taxn = human",  # `taxon` would refuse the value
        "not (allCharacteristics.object = a)",  # `none` is not its opposite
        "(id = $? and taxon = 1) or name = a",  # the hole would have to be written twice
    ],
)
def test_there_is_no_fix_where_none_is_right(text):
    assert messages(expression("gemma", text))
    assert fixed(expression("gemma", text), unsafe=True) == text


def test_a_rewriting_past_the_limit_is_not_offered_and_the_message_says_why():
    text = " or ".join(f"(id = {n} and taxon = {n})" for n in range(30))
    assert fixed(expression("gemma", text), unsafe=True) == text
    assert "would pass the limit of 50 predicates" in messages(expression("gemma", text))[0]
