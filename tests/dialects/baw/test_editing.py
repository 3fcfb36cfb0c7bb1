import pytest

from filter_lsp.dialects.baw.dialect import DIALECT
from tests.support.files import document
from tests.support.filters import accepted, at_cursor, expression, fixed, hovered, offered

FILE = "query.tags.baw.json"


def cursor(marked):
    return at_cursor(lambda text: expression("baw", text, "baw/audio_recordings"), marked)


@pytest.mark.parametrize(
    ("marked", "present", "absent"),
    [
        ("{$0", "filter sorting paging projection", "id and"),
        ('{"filter": {}, "$0', "sorting", "filter"),
        ('{"filter_$0', "filter_site_id filter_encoded", "filter_notes"),
        ('{"filter": {"$0', "site_id tags.text or not", "eq notes sites.latitude"),
        ('{"filter": {"id": {"eq": }, "OR": [{"id": {"eq": 1}}, {$0', "id and", "eq"),
        ('{"filter": {"siteId": {$0}}}', "eq lt in range", "contains id less_than"),
        ('{"filter": {"site_id": {"less$0', "less_than", "contains"),
        ('{"filter": {"uuid": {"$0"}}}', "eq contains ieq regex", "lt"),
        ('{"filter": {"tags.retired": {$0', "eq not_eq", "in lt contains"),
        ('{"filter": {"tags.retired": {"eq": $0', "true false null", "eq"),
        ('{"filter": {"status": {"in": ["new", $0', "ready", "new null"),
        ('{"filter": {"id": {"range": {$0', "from to interval", "eq"),
        ('{"filter": {"created_at": {"gt": {$0', "expressions value", "from"),
        ('{"filter": {"created_at": {"gt": {"expressions": [$0', "local_tz time_of_day", "id"),
        ('{"filter": {"tags.created_at": {"gt": {"expressions": [$0', "time_of_day", "local_tz"),
        ('{"sorting": {"order_by": "$0', "recorded_date", "canonical_file_name"),
        ('{"sorting": {"direction": $0', "asc desc", "id"),
        ('{"projection": {"only": ["id", "$0"]}}', "canonical_file_name", "id"),
    ],
)
def test_completion_knows_its_place(marked, present, absent):
    labels = set(offered(*cursor(marked)))
    assert labels >= set(present.split())
    assert not labels & set(absent.split())


@pytest.mark.parametrize("marked", ["{ // $0", "{ /* $0 */ }", '{"filter": {"id"$0}}', '{"paging": {"items": $0'])
def test_nothing_is_offered(marked):
    assert offered(*cursor(marked)) == []


@pytest.mark.parametrize(
    ("marked", "label", "result"),
    [
        ("$0", "filter", '{"filter": {$0}}'),
        ("{fil$0}", "filter", '{"filter": {$0}}'),
        ('{"filter": {"$0"}}', "site_id", '{"filter": {"site_id": {$0}}}'),
        ('{"filter": {"tags.t$0, "id": {}}}', "tags.text", '{"filter": {"tags.text": {$0}, "id": {}}}'),
        ('{"filter": {"si$0te": {"eq": 1}}}', "site_id", '{"filter": {"site_id": {"eq": 1}}}'),
        ('{"filter": {"id": {$0}}}', "in", '{"filter": {"id": {"in": [$0]}}}'),
        ('{"filter": {"status": {"eq": $0}}}', "ready", '{"filter": {"status": {"eq": "ready"}}}'),
        ('{"filter": {"status": {"eq": "r$0"}}}', "ready", '{"filter": {"status": {"eq": "ready"}}}'),
    ],
)
def test_completion_inserts_quotes_and_braces(marked, label, result):
    assert accepted(*cursor(marked), label) == result


@pytest.mark.parametrize(
    ("marked", "said"),
    [
        ('{"filter": {"sampleRate$0Hertz": {"eq": 1}}}', "sample_rate_hertz: integer"),
        ('{"sorting": {"order_by": "recorded_$0date"}}', "When the recording starts."),
        ('{"projection": {"add": ["sites.na$0me"]}}', "sites.name: string"),
        ('{"filter": {"id": {"eq": "12$0a"}}}', "reads this as the number 12"),
        ('{"filter": {"id": {"e$0q": 1}}}', '"audio_recordings"."id" = 1'),
        ('{"filter_encoded": "eyJwYW$0dlIjoyfQ"}', '{"page":2}'),
    ],
)
def test_hover(marked, said):
    assert said in hovered(*cursor(marked))


def test_highlights():
    text = '{"filter": {"not": {"id": {"in": [1]}}}, "order_by": "uuid"}'
    opened = expression("baw", text, "baw/audio_recordings")
    assert [f"{span.of(text)} {role}" for span, role in DIALECT.highlights(opened.filter(opened.snippets[0]))] == [
        "filter keyword",
        "not keyword",
        "id property",
        "in operator",
        "1 number",
        "order_by keyword",
        "uuid property",
    ]


def test_fixes_reach_into_a_string_that_holds_the_body():
    record = '{"dialect": "baw", "schema": "baw/tags", "filter": "{\\"filter\\": {\\"txt\\": {\\"in\\": %s}}}"}'
    assert fixed(document("a.filters.jsonl", record % "4"), unsafe=True) == record.replace("txt", "text") % "[4]"


def test_diagnostics_in_an_editor(editor):
    assert editor.open(FILE, '{"filter": {"text": {"eq": "🦉"}, "retird": {"eq": true}}}') == [
        ("error[unknown-property]", "retird")
    ]


def test_completion_in_an_editor(editor):
    assert editor.accept(FILE, '{"filter": {"type$0}}', "type_of_tag") == '{"filter": {"type_of_tag": {}}}'


def test_hover_in_an_editor(editor):
    assert "Tags where the ID is 1" in editor.hover(FILE, '{"filter": {"id": {"e$0q": 1}}}')


def test_formatting_in_an_editor(editor):
    assert editor.format(FILE, '{\r\n"page":2 // why\r\n}') == '{\r\n  "page": 2 // why\r\n}\r\n'
