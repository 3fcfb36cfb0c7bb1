"""The manual stays true: its examples give what they show."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from filter_lsp.core.rules import RULES
from tests.docs.rules_page import opened, page
from tests.support.files import ROOT, lint_json

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
_SESSION = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
COMMANDS = [
    pytest.param(command, shown, id=f"{path.stem}: {command[:60]}")
    for path in PAGES
    for session in _SESSION.findall(path.read_text("utf-8"))
    for command, shown in _COMMAND.findall(session)
]


def test_the_rules_page_is_current():
    assert (ROOT / "docs/rules.md").read_text("utf-8") == page(), "run `make docs`"


@pytest.mark.parametrize("rule", [rule for rule in RULES.values() if rule.example], ids=lambda rule: rule.name)
def test_a_rule_reports_its_bad_example_and_not_its_good_one(rule):
    bad, good = ([f.rule for f, _ in opened(rule.example, text).problems] for text in rule.example[1:])
    assert (rule.name in bad, good) == (True, [])


@pytest.mark.parametrize(("command", "shown"), COMMANDS)
def test_a_command_prints_what_is_shown(command, shown):
    environment = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", "PYTHONUTF8": "1"}
    done = subprocess.run(["bash", "-c", command], cwd=ROOT, env=environment, capture_output=True, check=False)
    assert (done.stdout + done.stderr).decode().strip() == shown.strip()


def test_the_python_examples_give_what_is_shown():
    text = (ROOT / "docs/api.md").read_text("utf-8").replace("```", "")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "api", None, 0))
    assert (failed, attempted > 0) == (0, True)


def test_the_filters_in_the_docs_are_correct():
    assert [found for found in lint_json("--isolated", *PAGES) if found["severity"] != "hint"] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", path.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", text)
    assert [target for target in targets if not (path.parent / target).exists()] == []
