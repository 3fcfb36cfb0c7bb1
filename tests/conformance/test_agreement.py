"""Our verdict on each case beside the real server's. docs/accuracy.md says where the cases come from."""

import json
from functools import cache
from pathlib import Path

import pytest

import filter_lsp

CASES = Path(__file__).parent / "cases"
FILES = sorted(path.stem for path in CASES.glob("*.jsonl"))
RULE_OF_KIND = {
    "cnf": "broken-cnf",
    "unknown-property": "unknown-property",
    "type": "invalid-type",
    "date": "invalid-date",
}


def schema_of(case):
    return CASES / case["schema"] if case["schema"].endswith(".toml") else case["schema"]


@cache
def results(name):
    with (CASES / f"{name}.jsonl").open(encoding="utf-8", newline="\n") as lines:
        cases = [json.loads(line) for line in lines]
    return [(case, filter_lsp.lint(case["filter"], case["dialect"], schema=schema_of(case))) for case in cases]


def verdict(diagnostics):
    if any(diagnostic.rule == "internal-error" for diagnostic in diagnostics):
        return "crash"
    severities = {diagnostic.severity for diagnostic in diagnostics}
    return "error" if "error" in severities else "warning" if "warning" in severities else "clean"


@pytest.mark.parametrize("name", FILES)
def test_every_refusal_is_caught_and_there_is_no_false_alarm(name):
    allowed = {"error": {"error"}, "clean": {"clean"}, "warning": {"warning", "clean"}, "ok": {"warning", "clean"}}
    assert [case["id"] for case, found in results(name) if verdict(found) not in allowed[case["expect"]]] == []


@pytest.mark.parametrize("name", [name for name in FILES if "sweep" not in name])
def test_misreads_are_caught(name):
    # These labels are model-labelled, so they leave room for disagreement.
    misreads = [(case["id"], verdict(found)) for case, found in results(name) if case["expect"] == "warning"]
    missed = [case for case, found in misreads if found != "warning"]
    assert misreads
    assert len(missed) <= 0.05 * len(misreads), missed


@pytest.mark.parametrize("name", [name for name in FILES if "sweep" not in name])
def test_errors_come_under_the_matching_rule(name):
    rules = RULE_OF_KIND | ({"limit": "too-many-clauses"} if name == "gemma" else {})
    named = [(case, found) for case, found in results(name) if case["expect"] == "error" and case["kind"] in rules]
    missed = [case["id"] for case, found in named if rules[case["kind"]] not in {item.rule for item in found}]
    assert named
    assert len(missed) <= 0.15 * len(named), missed


def test_dnn_translates_to_the_expected_odata():
    cases = [case for case, _ in results("dnn") if "odata" in case]
    explained = [filter_lsp.explain(case["filter"], "dnn", schema=schema_of(case)) for case in cases]
    assert cases
    assert [(e.odata, e.details["params"]) for e in explained] == [(case["odata"], case["params"]) for case in cases]
