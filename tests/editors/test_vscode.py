import base64
import gzip
import json

import pytest
from playwright.sync_api import expect

from tests.editors import scenes
from tests.editors.tools import eventually
from tests.editors.vscode import vs_code
from tests.support.files import write

CELL = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
NOTEBOOK = {
    "nbformat": 4,
    "nbformat_minor": 4,
    "metadata": {"language_info": {"name": "python"}},
    "cells": [
        CELL | {"source": "import gemmapy\napi = gemmapy.GemmaPy()"},
        CELL | {"source": 'api.get_datasets(filter="shortname = GSE2018")'},
    ],
}
URL = "https://gemma.msl.ubc.ca/rest/v2/datasets?filter=shortname%20%3D%20GSE2018"
WITH_A_MISTAKE = {
    "body.baw.json": '{"filter": {"id": 5}}\n',
    "fence.md": "Plain words\n\n```gemma\nshortname like GSE2018\n```\n\nMore prose\n",
    "notes.txt": f"See {URL}\n",
    "request.http": f"GET {URL}\n",
    "stored.filters.jsonl": '{"dialect": "gemma", "filter": "shortname = GSE2018"}\n',
}
OTHERS = {
    "study.ipynb": json.dumps(NOTEBOOK),
    "commands.gemma": "id < 100\n  and taxon = 1\n# The end\n",
    "client.ts": f'class Declared {{}}\nclass Used {{}}\nconst all = [Used];\nfetch("{URL}");\n',
}


@pytest.fixture(scope="module")
def shared_window(tmp_path_factory):
    workspace = tmp_path_factory.mktemp("workspace")
    write(workspace, scenes.FILES | WITH_A_MISTAKE | OTHERS)
    with vs_code(tmp_path_factory.mktemp("profile"), workspace) as window:
        window.open("stored.filters.jsonl")
        expect(window.squiggles).to_have_count(1)
        yield window


@pytest.fixture
def window(shared_window, tmp_path):
    yield shared_window
    shared_window.page.screenshot(path=tmp_path / "last-seen.png")
    shared_window.press("Escape", "Escape")


def enter(window, scene):
    window.open(scene.name)
    window.put_cursor(scene.line, scene.column)


@pytest.mark.parametrize("scene", scenes.MISSPELT, ids=scenes.name_of)
def test_a_squiggle_and_its_quick_fix(window, scene):
    enter(window, scene)
    expect(window.squiggles).to_have_count(1)
    expect(window.hover("unknown-property").locator(".marker")).to_have_count(1)
    window.quick_fix("shortName")
    expect(window.squiggles).to_have_count(0)
    assert window.saved(scene.name) == scene.after("shortname", "shortName")


@pytest.mark.parametrize("scene", scenes.HALF_TYPED, ids=scenes.name_of)
def test_a_completion_is_accepted(window, scene):
    enter(window, scene)
    window.complete("bioAssayCount")
    window.shows("bioAssayCount")
    assert window.saved(scene.name) == scene.after("bioAssayC", "bioAssayCount")


@pytest.mark.parametrize("scene", scenes.CORRECT, ids=scenes.name_of)
def test_hover_translates(window, scene):
    enter(window, scene)
    expect(window.hover(scenes.TRANSLATION)).to_contain_text(">= 10")


def test_formatting(window):
    enter(window, scenes.UNTIDY)
    window.run("Format Document")
    window.shows("(1, 2)")
    assert window.saved(scenes.UNTIDY.name) == scenes.TIDY


def test_it_is_no_formatter_for_python(window):
    window.open("correct.py")
    window.run("Format Document")
    dialog = window.page.locator(".monaco-dialog-box")
    expect(dialog).to_contain_text("There is no formatter for 'python' files installed")
    dialog.get_by_role("button", name="Cancel").click()


@pytest.mark.parametrize("name", WITH_A_MISTAKE)
def test_other_kinds_of_file(window, name):
    window.open(name)
    expect(window.squiggles).to_have_count(1)


def test_a_notebook_cell(window):
    window.open("study.ipynb")
    cell = window.page.locator(".notebookOverlay .monaco-editor", has_text="get_datasets")
    expect(cell.locator(".squiggly-error")).to_have_count(1)


def test_a_markdown_fence_is_coloured_up_to_its_end(window):
    window.open("fence.md")
    eventually(lambda: len({window.colour_of(text) for text in ("shortname", "GSE2018", "Plain")}) == 3)
    assert window.colour_of("More") == window.colour_of("Plain")


def test_typescript_keeps_its_semantic_colours(window):
    """Only TypeScript's own tokens give a class its colour where it is used."""
    window.open("client.ts")
    used = window.editor.locator(".view-line", has_text="all").get_by_text("Used", exact=True)
    expect(window.squiggles).to_have_count(1)
    eventually(lambda: used.evaluate("piece => getComputedStyle(piece).color") == window.colour_of("Declared"))


def test_a_stored_filter_gets_semantic_colours(window):
    """To the file's own grammar, the filter is all one string."""
    window.open("stored.filters.jsonl")
    eventually(lambda: window.colour_of("shortname") != window.colour_of("GSE2018"))


def test_an_untitled_buffer_with_snippets_and_comments(window):
    window.run("File: New Untitled Text File")
    expect(window.editor.locator(".tab.active")).to_contain_text("Untitled")
    window.run("Change Language Mode")
    window.pick("Select Language Mode", "gemma", "Gemma Filter")
    expect(window.page.locator("#status\\.editor\\.mode")).to_have_text("Gemma Filter")
    window.run("Snippets: Insert Snippet")
    window.pick("Select a snippet", "oneof", "oneof")
    window.shows("taxon.commonName in (human, mouse)")
    window.page.keyboard.type("id")
    expect(window.squiggles).to_have_count(2)
    window.run("Toggle Line Comment")
    window.shows("# id in")
    expect(window.squiggles).to_have_count(0)


class TestCommands:
    @pytest.fixture(autouse=True)
    def on_a_filter(self, window):
        window.open("commands.gemma")
        window.put_cursor(1, 2)

    def test_copy_as_sent_and_encoded(self, window):
        sent = "id < 100 and taxon = 1"
        window.run("Filter LSP: Copy Filter as Sent")
        eventually(lambda: window.clipboard() == sent)
        window.run("Filter LSP: Copy Filter Encoded")
        eventually(lambda: window.clipboard() != sent)
        assert gzip.decompress(base64.b64decode(window.clipboard())).decode() == sent

    def test_away_from_a_filter(self, window):
        window.put_cursor(3, 4)
        window.run("Filter LSP: Copy Filter as Sent")
        expect(window.notifications).to_contain_text("There is no filter at the cursor.")

    def test_explain(self, window):
        window.run("Filter LSP: Explain Filter at Cursor")
        beside = window.page.locator(".editor-group-container").nth(1)
        expect(beside).to_contain_text("less than 100")
        expect(beside).to_contain_text("## SQL")
        window.run("View: Close Editors in Other Groups")
