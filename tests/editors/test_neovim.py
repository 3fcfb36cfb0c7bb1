"""Real Neovim, set up as the manual says and driven by keys."""

import os
from contextlib import suppress

import pynvim
import pytest

from tests.editors import scenes
from tests.editors.tools import TOOLS, eventually, search_path
from tests.support.files import ROOT, write

INIT = f"""
vim.opt.runtimepath:append([[{ROOT}]])
vim.lsp.enable("filter_lsp")
vim.o.completeopt = "menuone"
"""


class Neovim:
    def __init__(self, nvim):
        self.nvim = nvim

    def ask(self, expression):
        return self.nvim.exec_lua(f"return {expression}")

    def enter(self, scene):
        self.nvim.command(f"edit {scene.name}")
        self.nvim.funcs.setcursorcharpos(scene.line, scene.column)
        eventually(lambda: self.ask("vim.bo.omnifunc") == "v:lua.vim.lsp.omnifunc")

    def text(self):
        return "".join(f"{line}\n" for line in self.nvim.current.buffer)

    def underlined(self):
        marks = self.ask("vim.diagnostic.get(0)")
        lines = [line.encode() for line in self.nvim.current.buffer]
        return [(mark["code"], lines[mark["lnum"]][mark["col"] : mark["end_col"]].decode()) for mark in marks]


@pytest.fixture
def neovim(tmp_path, monkeypatch):
    write(tmp_path, scenes.FILES | {"config/nvim/init.lua": INIT, "filter-lsp.toml": ""})
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", search_path(with_server=True))
    for kind in ("config", "data", "state", "cache"):
        monkeypatch.setenv(f"XDG_{kind.upper()}_HOME", str(tmp_path / kind))
    with pynvim.attach("child", argv=[os.fspath(TOOLS / "bin/nvim"), "--embed", "--headless", "-n"]) as nvim:
        yield Neovim(nvim)
        with suppress(EOFError):
            nvim.command("qall!")


@pytest.mark.parametrize("scene", scenes.MISSPELT, ids=scenes.name_of)
def test_a_squiggle_and_its_quick_fix(neovim, scene):
    neovim.enter(scene)
    assert eventually(neovim.underlined) == [("unknown-property", "shortname")]
    neovim.nvim.exec_lua("vim.ui.select = function(actions, _, choose) choose(actions[1]) end")
    neovim.nvim.input("gra")
    eventually(lambda: not neovim.underlined())
    assert neovim.text() == scene.after("shortname", "shortName")


@pytest.mark.parametrize("scene", scenes.HALF_TYPED, ids=scenes.name_of)
def test_a_completion_is_accepted(neovim, scene):
    neovim.enter(scene._replace(column=scene.column - 1))
    neovim.nvim.input("a<C-x><C-o>")
    eventually(neovim.nvim.funcs.pumvisible)
    neovim.nvim.input("<C-y><Esc>")
    eventually(lambda: neovim.nvim.funcs.mode() == "n")
    assert neovim.text() == scene.after("bioAssayC", "bioAssayCount")


@pytest.mark.parametrize("scene", scenes.CORRECT, ids=scenes.name_of)
def test_hover_translates(neovim, scene):
    neovim.enter(scene)
    neovim.nvim.input("K")
    [popup] = eventually(lambda: [window for window in neovim.nvim.windows if window != neovim.nvim.current.window])
    assert scenes.TRANSLATION in "\n".join(popup.buffer)


def test_changed_settings_show_without_an_edit(neovim, tmp_path):
    neovim.enter(scenes.MISSPELT[0])
    eventually(neovim.underlined)
    write(tmp_path, {"filter-lsp.toml": 'ignore = ["unknown-property"]'})
    eventually(lambda: not neovim.underlined())


def test_formatting_is_for_filter_files_only(neovim):
    formatters = "#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/formatting' })"
    neovim.enter(scenes.UNTIDY)
    eventually(lambda: neovim.ask(formatters))
    neovim.nvim.exec_lua("vim.lsp.buf.format({ async = true })")
    eventually(lambda: neovim.text() != scenes.UNTIDY.text)
    assert neovim.text() == scenes.TIDY
    neovim.nvim.command("write")
    neovim.enter(scenes.CORRECT[1])
    assert neovim.ask(formatters) == 0


@pytest.mark.parametrize(
    ("name", "text", "filetype", "comment"),
    [
        ("a.dnn", "contentName = 1", "dnn", "# %s"),
        ("a.redflags", "valeu:1", "redflags", "# %s"),
        ("a.baw.json", '{"filter": {"id": 5}}', "jsonc.baw", "// %s"),
        ("a.dfr.yaml", "conditional-statement:\n  logic-type: BOTH\n  clauses: [a]", "yaml.dfr", "# %s"),
    ],
)
def test_the_other_dialects(neovim, tmp_path, name, text, filetype, comment):
    write(tmp_path, {name: text})
    neovim.nvim.command(f"edit {name}")
    assert (neovim.ask("vim.bo.filetype"), neovim.ask("vim.bo.commentstring")) == (filetype, comment)
    assert eventually(neovim.underlined)
