"""Settings, schemas, folders, and buffers that are not plain files."""

from lsprotocol import types

from filter_lsp.core.limits import MAX_SOURCE_BYTES
from tests.support.files import write

WRONG = [("error[invalid-type]", "x")]
UNKNOWN = [("error[unknown-property]", "price")]
IGNORING = 'ignore = ["invalid-type"]'
SETUP = "import gemmapy\napi = gemmapy.GemmaPy()"


def changed_on_disk(editor, files):
    """As each editor goes about it: VS Code reports the files, and Neovim watches nothing."""
    write(editor.folder, files)
    if any(found.method == types.WORKSPACE_DID_CHANGE_WATCHED_FILES for found in editor.connection.registrations):
        events = [types.FileEvent(editor.uri(name), types.FileChangeType.Changed) for name in files]
        editor.connection.notify(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, types.DidChangeWatchedFilesParams(events))


def test_new_settings_take_effect(editor):
    assert editor.open("deep/a.gemma", "id = x") == WRONG
    refreshes = editor.connection.refreshes["semanticTokens"]
    changed_on_disk(editor, {"filter-lsp.toml": IGNORING})
    editor.await_findings("deep/a.gemma", [])
    editor.connection.until(lambda: editor.connection.refreshes["semanticTokens"] > refreshes)


def test_a_change_that_no_one_reports_is_noticed(editor):
    write(editor.folder, {"pyproject.toml": f"[tool.filter-lsp]\n{IGNORING}"})
    assert editor.open("a.gemma", "id = x") == []
    (editor.folder / "pyproject.toml").unlink()
    editor.await_findings("a.gemma", WRONG)


def test_a_schema_and_the_one_it_extends_take_effect(editor):
    assert editor.open("a.gemma", "# filter-lsp: schema=car.toml\nprice = 1")[0][0] == "error[invalid-schema]"
    changed_on_disk(editor, {"base.toml": "[properties]", "car.toml": 'extends = "base.toml"'})
    editor.await_findings("a.gemma", UNKNOWN)
    write(editor.folder, {"base.toml": '[properties]\nprice = "integer"'})
    saved = types.DidSaveTextDocumentParams(editor.identifier("base.toml"))
    editor.connection.notify(types.TEXT_DOCUMENT_DID_SAVE, saved)
    editor.await_findings("a.gemma", [])


def test_broken_settings_give_one_message_and_the_defaults(editor):
    write(editor.folder, {"filter-lsp.toml": 'ignroe = ["invalid-type"]'})
    assert editor.open("a.gemma", "id = x") == editor.open("sub/b.gemma", "id = x") == WRONG
    changed_on_disk(editor, {"other.toml": ""})
    assert editor.open("a.gemma", "id =  x") == WRONG
    [shown] = editor.messages
    assert "filter-lsp.toml" in shown.message and "Did you mean `ignore`?" in shown.message
    changed_on_disk(editor, {"filter-lsp.toml": IGNORING})
    editor.await_findings("a.gemma", [])


def test_each_folder_has_its_own_settings(editor):
    write(editor.folder, {"one/filter-lsp.toml": IGNORING, "two/filter-lsp.toml": 'exclude = ["vendor/"]'})
    assert editor.open("one/a.gemma", "id = x") == []
    assert editor.open("two/a.gemma", "id = x") == WRONG
    assert editor.open("two/vendor/a.gemma", "id = x") == editor.complete("two/vendor/a.gemma", "$0") == []
    assert editor.format("two/vendor/a.gemma", "id  = 1") == "id  = 1"


def test_an_untitled_buffer_goes_by_its_language_and_the_only_folder(editor):
    assert editor.open("untitled:Untitled-1", "id = x", "gemma") == WRONG
    assert editor.open("untitled:Untitled-2", "id = x", "plaintext") == []
    assert editor.open("untitled:Untitled-3", f"{SETUP}\napi.get_datasets(filter='id = x')", "python") == WRONG
    write(editor.folder, {"filter-lsp.toml": IGNORING})
    folders = [types.WorkspaceFolder(editor.folder.as_uri(), "root")]
    for added, removed, expected in ((folders, [], []), ([], folders, WRONG)):
        params = types.DidChangeWorkspaceFoldersParams(types.WorkspaceFoldersChangeEvent(added, removed))
        editor.connection.notify(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, params)
        editor.await_findings("untitled:Untitled-1", expected)


def test_the_spellings_of_a_windows_uri_are_one_file(editor):
    assert editor.open("file:///c%3A/My%20Data/a.gemma", "id = x") == WRONG
    for spelling in ("file:///C:/My%20Data/a.gemma", "file:///c:/My Data/a.gemma"):
        params = types.HoverParams(types.TextDocumentIdentifier(spelling), types.Position(0, 0))
        assert "id: long" in editor.connection.request(types.TEXT_DOCUMENT_HOVER, params).contents.value


def test_a_file_that_is_not_open_is_not_read(editor):
    write(editor.folder, {"a.gemma": "id = x"})
    params = types.HoverParams(editor.identifier("a.gemma"), types.Position(0, 0))
    assert editor.connection.request(types.TEXT_DOCUMENT_HOVER, params) is None


def test_a_buffer_past_the_size_limit(editor):
    text = f"{SETUP}\napi.get_datasets(filter='id = x')\n#{' ' * MAX_SOURCE_BYTES}"
    editor.show("big.py", text)
    assert [found.code for found in editor.diagnostics("big.py")] == ["input-too-large"]


def test_cells_see_the_cells_above_them(editor):
    notebook = editor.uri("n.ipynb")
    texts = [f"%pip install gemmapy\n{SETUP}", "wanted = 'shortname = a'", "!ls\napi.get_datasets(filter=wanted)"]
    uris = [f"vscode-notebook-cell:{editor.folder}/n.ipynb#{number}" for number in range(3)]
    editor.texts |= dict(zip(uris, texts, strict=True))
    editor.versions |= dict.fromkeys(uris, 1)
    cells = [types.NotebookCell(types.NotebookCellKind.Code, uri) for uri in uris]
    items = [types.TextDocumentItem(uri, "python", 1, editor.texts[uri]) for uri in uris]
    opened = types.DidOpenNotebookDocumentParams(types.NotebookDocument(notebook, "jupyter-notebook", 1, cells), items)
    editor.connection.notify(types.NOTEBOOK_DOCUMENT_DID_OPEN, opened)
    assert [editor.findings(uri) for uri in uris] == [[], [("error[unknown-property]", "shortname")], []]
    assert editor.actions(uris[1], "wanted = 'short$0name = a'")["Write `shortName`"] == "wanted = 'shortName = a'"

    def change(**changes):
        event = types.NotebookDocumentChangeEvent(cells=types.NotebookDocumentCellChanges(**changes))
        params = types.DidChangeNotebookDocumentParams(types.VersionedNotebookDocumentIdentifier(2, notebook), event)
        editor.connection.notify(types.NOTEBOOK_DOCUMENT_DID_CHANGE, params)

    typed = types.TextDocumentContentChangePartial(editor.range(uris[1], 10, 23), "id = x")
    editor.texts[uris[1]], editor.versions[uris[1]] = "wanted = 'id = x'", 9
    content = types.NotebookDocumentCellContentChanges(types.VersionedTextDocumentIdentifier(9, uris[1]), [typed])
    change(text_content=[content])
    assert editor.findings(uris[1]) == WRONG

    deletion = types.NotebookCellArrayChange(2, 1)
    change(structure=types.NotebookDocumentCellChangeStructure(deletion, did_close=[editor.identifier(uris[2])]))
    editor.await_findings(uris[1], [])
    change(
        structure=types.NotebookDocumentCellChangeStructure(types.NotebookCellArrayChange(2, 0, cells[2:]), items[2:])
    )
    editor.await_findings(uris[1], WRONG)

    closed = types.DidCloseNotebookDocumentParams(types.NotebookDocumentIdentifier(notebook), [])
    editor.connection.notify(types.NOTEBOOK_DOCUMENT_DID_CLOSE, closed)
    left = editor.diagnostics if editor.pulls else lambda uri: editor.connection.published[uri].diagnostics
    editor.open("a.gemma", "")
    assert not left(uris[1])
