"""The editors' lists of languages, and the snippets, keep up with the package."""

import json
import re

import pytest

from filter_lsp import __version__
from filter_lsp.dialects.registry import DIALECTS
from filter_lsp.hosts.registry import KINDS, filter_file
from tests.support.files import ROOT, check_file

EXTENSION = ROOT / "vscode-extension"
MANIFEST = json.loads((EXTENSION / "package.json").read_text())
VS_CODE = {event.removeprefix("onLanguage:") for event in MANIFEST["activationEvents"]}
NEOVIM = set(re.findall(r'"(?:\w+\.)?(\w+)"', (ROOT / "lsp/filter_lsp.lua").read_text()))


def test_the_versions_agree():
    assert MANIFEST["version"] == __version__


def test_each_dialect_is_a_language():
    declared = {language["id"]: tuple(language["extensions"]) for language in MANIFEST["contributes"]["languages"]}
    assert declared == {dialect: filter_file(dialect).suffixes for dialect in DIALECTS}
    assert DIALECTS.keys() <= VS_CODE & NEOVIM


def test_each_host_language_is_attached():
    hosts = [set(kind.languages) for kind in KINDS if kind.languages]
    assert [names for names in hosts if not (names & VS_CODE and names & NEOVIM)] == []
    assert set().union(*hosts) <= VS_CODE | NEOVIM


@pytest.mark.parametrize("dialect", DIALECTS)
def test_snippets_are_correct_filters(dialect):
    for snippet in json.loads((EXTENSION / f"snippets/{dialect}.json").read_text()).values():
        text = expanded(snippet["body"])
        if not text.startswith("#"):
            framed = f'{{"filter": {{{text}}}}}' if text.startswith('"') else text
            check_file(f"snippet{filter_file(dialect).suffixes[0]}", framed)


def expanded(body):
    text = (body if isinstance(body, str) else "\n".join(body)).replace("$CURRENT_YEAR", "2024")
    for stop in re.finditer(r"\$\{(\d)[:|]([^,}]*)[^}]*\}", text):
        text = text.replace(stop[0], stop[2]).replace(f"${stop[1]}", stop[2])
    return text
