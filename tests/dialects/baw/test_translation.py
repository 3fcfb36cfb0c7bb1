import json
import sqlite3

import pytest

import filter_lsp
from filter_lsp.dialects.baw.joins import route, table_of
from filter_lsp.schema.reader import bundled_names, bundled_schema

SCHEMA = "baw/audio_events"
ROWS = """
create table audio_events (id, channel, score, created_at);
insert into audio_events values (1, 1, 0.2, '2021-03-04 05:00:00'), (2, 2, 0.9, '2021-03-04 07:00:00'),
  (3, null, 0.5, null);
create table audio_events_tags (audio_event_id, tag_id);
insert into audio_events_tags values (1, 10), (1, 20), (2, 20);
create table tags (id, text, notes);
insert into tags values (10, 'Owl', '{"a":1}'), (20, '50% o''clock', '"x"');
"""


def explain(conditions, schema=SCHEMA):
    return filter_lsp.explain(json.dumps({"filter": conditions}), "baw", schema=schema)


@pytest.mark.parametrize(
    ("conditions", "selected"),
    [
        ({}, [1, 2, 3]),
        ({"or": [{"channel": {"eq": 1}, "score": {"gt": 0.8}}, {"id": {"eq": 9}}]}, [1, 2]),
        ({"not": {"id": {"eq": 1}, "score": {"eq": 0.9}}}, [3]),
        ({"not": {"and": {"id": {"eq": 1}, "score": {"eq": 0.9}}}}, [1, 2, 3]),
        ({"channel": {"eq": None}}, [3]),
        ({"channel": {"not_eq": "none"}}, []),
        ({"channel": {"not_in": []}}, [1, 2, 3]),
        ({"id": {"eq": 1.7}}, [1]),
        ({"id": {"range": {"from": 1, "to": 3}}}, [1, 2]),
        ({"id": {"range": {"interval": "(1,3]"}}}, [1, 2, 3]),
        ({"created_at": {"lt": "2021-03-04T16:00:00+10:00"}}, [1]),
        ({"created_at": {"gt": {"expressions": ["time_of_day"], "value": "06:00"}}}, [2]),
        ({"tags.id": {"eq": None}}, [3]),
        ({"tags.id": {"not_eq": 20}}, [1]),
        ({"not": {"tags.id": {"eq": 10}}}, [2, 3]),
        ({"or": {"tags.id": {"gt": 10, "lt": 20}}}, []),
        ([{"tags.id": {"eq": 10}}, {"tags.id": {"eq": 20}}], [1]),
        ({"tags.text": {"iin": ["OWL"]}}, [1]),
        ({"tags.text": {"contains": "% O'"}}, [1, 2]),
        ({"tags.text": {"starts_with": "_"}}, []),
        ({"tags.notes": {"eq": {"A": 1}}}, [1]),
        ({"tags.notes": {"eq": "x"}}, [1, 2]),
    ],
)
def test_the_sql_selects_what_the_server_would(conditions, selected):
    database = sqlite3.connect(":memory:")
    database.executescript(ROWS)
    found = database.execute(f"select id from audio_events where {explain(conditions).sql} order by id").fetchall()
    database.close()
    assert [row[0] for row in found] == selected


def test_every_related_table_has_its_joins():
    schemas = [bundled_schema(name) for name in bundled_names() if name.startswith("baw/")]
    assert len(schemas) == 27
    for schema in schemas:
        for table in {name.partition(".")[0] for name in schema.properties if "." in name}:
            joins = route(schema, table)
            assert (joins[0].source, joins[-1].table) == (table_of(schema), table)
            assert joins[-1].column != "parent_id"


def test_english():
    text = (
        '{"filter": {"sites.name": {"eq": "Dry"}, "tags.id": {"eq": 4}}, "order_by": "channels", "direction": "desc"}'
    )
    assert filter_lsp.explain(text, "baw", schema="baw/audio_recordings").english == (
        "Audio recordings where the site's name is \"Dry\" and at least one tag's ID is 4. "
        "Except for administrators, only those that are ready. Sorted by the number of channels, descending."
    )


def test_english_for_rows_without_related_ones():
    untagged = {"tags.id": {"eq": None}}
    assert explain(untagged).english == "Audio events where there is no tag."
    assert explain({"not": untagged}).english == "Audio events where there is at least one tag."


def test_a_filter_that_the_server_cannot_build_has_no_translation():
    assert explain({"id": 4}).sql is None


@pytest.mark.parametrize(
    ("old", "new", "relation"),
    [
        ({"id": {"gteq": 1, "lt": 5}}, {"id": {"range": {"interval": "(1,4]"}}}, "equivalent"),
        (
            {"not": {"id": {"eq": 1}, "channels": {"eq": 2}}},
            {"not": {"and": {"id": {"eq": 1}, "channels": {"eq": 2}}}},
            "wider",
        ),
        ({"tags.id": {"not_eq": 1}}, {"not": {"tags.id": {"eq": 1}}}, "different"),
        ({}, {"status": {"eq": "ready"}}, "equivalent"),
        ({}, {"status": {"in": ["ready", "corrupt"]}}, "equivalent"),
        ({}, {"status": {"eq": "corrupt"}}, "different"),
        ({}, {"status": None}, "wider"),
    ],
)
def test_compare(old, new, relation):
    texts = (json.dumps({"filter": conditions}) for conditions in (old, new))
    assert filter_lsp.compare(*texts, "baw", schema="baw/audio_recordings").relation == relation
