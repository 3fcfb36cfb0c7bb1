"""Puts one text through lint, fix, format, explain, hover and completion, and checks what must always hold."""

import json
import tomllib
from functools import cache
from pathlib import Path

from filter_lsp.core.edits import apply_edits
from filter_lsp.ide.completion import complete
from filter_lsp.ide.hover import hover
from filter_lsp.project.checking import brings_an_error
from filter_lsp.project.fixing import fix_document
from filter_lsp.project.formatting import format_edits
from filter_lsp.project.opening import plan_expression, plan_file
from filter_lsp.project.project import Overrides, Project
from filter_lsp.project.results import explanation, report
from filter_lsp.project.settings import DEFAULTS, read_settings

HERE = Path(__file__).parent
CASES = HERE.parent / "conformance/cases"
TARGETS = ("gemma", "baw", "dnn", "redflags", "dfr", "hosts")


@cache
def seeds(target):
    """Each is a setting and a text: for a dialect the setting is a schema, for the hosts a file name."""
    if target == "hosts":
        return [
            (name, text)
            for name, texts in tomllib.loads((HERE / "hosts.toml").read_text("utf-8")).items()
            for text in texts
        ]
    cases = map(json.loads, filter(None, (CASES / f"{target}.jsonl").read_text("utf-8").split("\n")))
    return [
        (str(CASES / case["schema"]) if "toml" in case["schema"] else case["schema"], case["filter"]) for case in cases
    ]


@cache
def _plan(target, setting):
    if target == "hosts":
        settings = read_settings(HERE / "settings.toml")
        return plan_file(Project(), settings, setting, HERE / "imaginary" / setting, named=True)
    return plan_expression(Project(Overrides(schema=setting)), DEFAULTS, target)


def _assert_inside(span, text):
    assert 0 <= span.start <= span.end <= len(text), span


def _assert_apart(edits, text):
    spans = sorted(edit.span for edit in edits)
    for index, span in enumerate(spans):
        _assert_inside(span, text)
        assert not index or spans[index - 1].end <= span.start, spans


def _assert_sound(document):
    text = document.source.text
    for problem in document.problems:
        finding = problem.finding
        assert finding.rule != "internal-error", finding.message
        assert len(finding.message) < 1000, finding.message
        for span in (finding.span, *(related.span for related in finding.related)):
            _assert_inside(span, text)
        _assert_apart(finding.fix.edits if finding.fix else (), text)
        report(document, problem, "")


def _assert_no_new_error(before, after):
    _assert_sound(after)
    assert len(after.snippets) == len(before.snippets)
    for old, new in zip(before.snippets, after.snippets, strict=True):
        assert not brings_an_error(before.filter(old), after.filter(new)), new.body.text


def exercise(target, setting, text, random):
    document = _plan(target, setting).open(text)
    _assert_sound(document)
    for snippet in document.snippets:
        explanation(document, snippet, "")

    fixed, _ = fix_document(document, unsafe=random.random() < 0.5)
    _assert_no_new_error(document, fixed)
    assert fix_document(fixed)[0].source.text == fixed.source.text

    edits = format_edits(document)
    _assert_apart(edits, text)
    formatted = document.with_text(apply_edits(text, edits))
    _assert_no_new_error(document, formatted)
    assert apply_edits(formatted.source.text, format_edits(formatted)) == formatted.source.text

    inside = [snippet.body.extent for snippet in document.snippets]
    for start, end in [(0, len(text)), *random.sample(inside, min(len(inside), 2))]:
        offset = random.randint(start, end)
        if shown := hover(document, offset):
            _assert_inside(shown.span, text)
        for suggestion in complete(document, offset):
            _assert_inside(suggestion.span, text)
