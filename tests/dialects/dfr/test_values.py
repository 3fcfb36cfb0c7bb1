"""Paths, and the conversion of defaults and constants."""

from datetime import date, datetime, time
from decimal import Decimal

import pytest

from tests.support.dfr import annotation, clause
from tests.support.filters import findings, fixed, messages


def constant(path, value, format=None):
    return clause(path, more=f'constantValues = "{value}"' + (f', format = "{format}"' if format else ""))


def comparison(text):
    document = annotation(text)
    assert findings(document) == []
    return document.filter(document.snippets[0]).comparisons[0]


@pytest.mark.parametrize("path", ["employer.name", "employerName", "employer_name", "Employer.Name", "employer.name."])
def test_spellings_of_a_path(path):
    assert comparison(clause(path)).property.name == "employer.name"


@pytest.mark.parametrize(
    ("bad", "good"),
    [
        ("nmae", "name"),
        ("Person.name", "name"),
        ("addresses[0].street", "addresses.street"),
        ("street", "addresses.street"),
        ("name.length", "name"),
        ("registered_at", "registeredAt"),
    ],
)
def test_the_nearest_path(bad, good):
    assert findings(annotation(clause(bad))) == [("error[unknown-property]", bad)]
    assert fixed(annotation(clause(bad)), unsafe=True) == clause(good)


def test_without_a_schema_only_the_shape_of_a_path_is_checked():
    assert findings(annotation(clause("anything.atAll"), schema=None)) == []
    assert findings(annotation(clause("a..b"), schema=None)) == [("error[unknown-property]", "a..b")]


def test_a_schema_file_need_not_list_an_association_or_what_is_behind_it(tmp_path):
    (tmp_path / "s.toml").write_text('[properties]\n"owner.name" = "string"\nbank = "reference"')
    for path, expected in [("ownerName", 0), ("bank.name", 0), ("owner.age", 1)]:
        assert len(findings(annotation(clause(path), tmp_path / "s.toml"))) == expected


@pytest.mark.parametrize(
    ("path", "text", "format", "meaning"),
    [
        ("age", "#1E", None, 30),
        ("age", "-0x1e", None, -30),
        ("age", "+1 000", None, 1000),
        ("salary", "2.5e3", None, Decimal(2500)),
        ("score", "1.5f", None, 1.5),
        ("verified", "On", None, True),
        ("status", " ACTIVE ", None, "ACTIVE"),
        ("birthday", "01/02/2003", None, date(2003, 2, 1)),
        ("birthday", "20030201+0200", None, date(2003, 2, 1)),
        ("birthday", "1.2.03", "d.M.yy", date(2003, 2, 1)),
        ("shiftStart", "24:00", None, time(0)),
        ("registeredAt", "2003-02-01", None, datetime(2003, 2, 1)),
        ("registeredAt", "2003/02/01-24:00", None, datetime(2003, 2, 2)),
        ("registeredAt", "2003-02-01 09", "yyyy-MM-dd HH[:mm]", datetime(2003, 2, 1, 9)),
    ],
)
def test_reading(path, text, format, meaning):
    assert comparison(constant(path, text, format)).values[0].meaning == meaning


@pytest.mark.parametrize(
    ("path", "text", "format", "finding"),
    [
        ("age", "2147483648", None, "error[invalid-type]"),
        ("age", "9" * 20_000, None, "error[invalid-type]"),
        ("age", "1e3", None, "error[invalid-type]"),
        ("age", "", None, "warning[misread-value]"),
        ("age", "1", "#,##0", "warning[ignored-input]"),
        ("salary", "1.5d", None, "error[invalid-type]"),
        ("verified", " true", None, "error[invalid-type]"),
        ("employer", "1", None, "warning[suspicious-comparison]"),
        ("birthday", "", None, "error[invalid-date]"),
        ("birthday", "2021-02-31", None, "warning[invalid-date]"),
        ("birthday", "2021-02/03", None, "error[invalid-date]"),
        ("birthday", "2021-02-03", "dd MMM yyyy", "error[invalid-date]"),
        ("birthday", "2021-02-03", "yyyy-MM-DD", "error[invalid-date]"),
        ("birthday", "2021-02", "yyyy-MM", "error[invalid-date]"),
        ("shiftStart", "24:01", None, "error[invalid-date]"),
        ("registeredAt", "2021-02-03T09:00+02:00", None, "warning[invalid-date]"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults(path, text, format, finding):
    assert [rule for rule, _ in findings(annotation(constant(path, text, format)))] == [finding]


@pytest.mark.parametrize(
    ("path", "bad", "good"),
    [
        ("status", "active", "ACTIVE"),
        ("visits", "10L", "10"),
        ("salary", "1250,75", "1250.75"),
        ("birthday", "12/31/1999", "1999-12-31"),
        ("birthday", "1999-1-5T10:00", "1999-01-05"),
        ("birthday", "01.02.1999", "01.02.1999"),
        ("shiftStart", "8:30", "08:30:00"),
        ("registeredAt", "2021-03-15T09:00:00.250", "2021-03-15T09:00:00.250000000"),
    ],
)
def test_respelling(path, bad, good):
    assert fixed(annotation(constant(path, bad)), unsafe=True) == constant(path, good)


@pytest.mark.parametrize(
    "bad", ["YYYY-MM-dd'T'HH:mm", "yyyy-mm-dd'T'HH:mm", "yyyy-MM-ddTHH:mm", "yyyy-MM-dd'T'hh:mm", "yyyy-MM-dd'T'HH:MM"]
)
def test_patterns_are_mended(bad):
    with_format = clause("registeredAt", more='format = "{}"').format
    assert fixed(annotation(with_format(bad)), unsafe=True) == with_format("yyyy-MM-dd'T'HH:mm")


def test_a_day_past_the_months_end_says_where_it_lands():
    assert "moves it back to 2005-04-30" in messages(annotation(constant("birthday", "31/04/2005")))[0]
