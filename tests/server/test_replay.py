"""Random incremental edits end with the diagnostics that `lint` gives for the final text."""

import json
import random

import pytest

from tests.support.files import document

LINES = ["id = x", "name = é and id > 4", "  and id < 5", "# filter-lsp: ignore[invalid-type]", "", "shortname = 😀"]
LONG = f"name = {'a' * 2400}"
SEEDS = {
    "a.gemma": "\r\n".join(LINES),
    "long.gemma": "\n".join(["# filter-lsp: schema=gemma/platforms", *[*LINES, LONG, "technologyType = x"] * 30]),
    "long.filters.jsonl": "".join(
        json.dumps({"dialect": "gemma", "filter": line}) + "\n" for line in [LONG, "id>1"] * 30
    ),
    "long.filters.csv": "dialect,filter\r\n" + f"gemma,{LONG}\r\ngemma,id = x\r\n" * 30,
    "a.py": "import gemmapy\napi = gemmapy.GemmaPy()\n" + 'api.get_datasets(filter=f"id = x and name = {é}")\n' * 6,
    "a.baw.json": '{\n "filter": {"id": {"gtt": 1}, "name": {"eq": "😀"}},\n "sort": {}\n}\n',
    "a.md": "# Notes\n\n```gemma\nid = x\n```\n\n```redflags\nvalue:1.5\n```\n" * 3,
}
INSERTED = ["", "", "x", " ", "1", "\n", "\r\n", "\r", "😀", "é", "\f", "\u2028", '"', "(", " and ", "id = y", "#"]


@pytest.mark.parametrize("name", SEEDS)
def test_edits_end_where_lint_does(editor, name):
    chance = random.Random(name)
    editor.show(name, SEEDS[name])
    compared = 0
    for step in range(1, 61):
        text = editor.texts[name]
        start = chance.randrange(len(text) // 4, len(text) + 1)
        end = min(start + chance.choice([0, 0, 1, 2, 9]), len(text))
        # No position lies inside a CRLF.
        start, end = (offset - (text[offset - 1 : offset + 1] == "\r\n") for offset in (start, end))
        editor.edit(name, start, end, chance.choice(INSERTED))
        if step % 20 == 0:
            shown = [(found.code, found.range, found.message) for found in editor.diagnostics(name)]
            problems = document(editor.folder / name, editor.texts[name]).problems
            assert shown == [(found.rule, editor.range(name, *found.span), found.message) for found, _ in problems]
            compared += len(shown)
        elif step % 3 == 0:
            editor.diagnostics(name)
    assert compared
