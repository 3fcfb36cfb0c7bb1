"""`filter-lsp lint`."""

import sys
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import click

from filter_lsp.cli.inputs import Inputs, input_options, overrides_from
from filter_lsp.cli.output import CLEAN, FAILED, FINDINGS, note, write_exactly
from filter_lsp.cli.reporters.base import FORMATS, open_reporter
from filter_lsp.cli.rewriting import Delivery, deliver
from filter_lsp.cli.running import Outcome, available_cores, run
from filter_lsp.core.findings import Severity
from filter_lsp.core.wording import counted, series
from filter_lsp.project.document import Document
from filter_lsp.project.fixing import fix_document
from filter_lsp.project.results import report
from filter_lsp.project.settings import known_rules
from filter_lsp.project.tasks import Task


@dataclass(frozen=True)
class _Lint:
    delivery: Delivery | None  # None: fix nothing
    unsafe: bool

    def __call__(self, task: Task, document: Document, outcome: Outcome) -> None:
        try:
            if self.delivery:
                fixed, count = fix_document(document, unsafe=self.unsafe)
                deliver(task, fixed.source.text, self.delivery, outcome)
                outcome.changed = count
                document = fixed if self.delivery is Delivery.SAVE else document
        finally:
            # A file that could not be written still has its findings.
            outcome.reports = [
                report(document, problem, task.file.shown, task.lines_above) for problem in document.problems
            ]


@dataclass
class _Tally:
    filters: int = 0
    files: set[str] = field(default_factory=set)
    severities: Counter[str] = field(default_factory=Counter)
    fixable: Counter[bool] = field(default_factory=Counter)  # by whether the fix is safe
    fixed: int = 0

    def add(self, outcome: Outcome) -> None:
        self.filters += outcome.filters
        self.fixed += outcome.changed
        if outcome.filters:
            self.files.add(outcome.shown)
        for diagnostic, *_ in outcome.reports:
            self.severities[diagnostic.severity] += 1
            if diagnostic.fix:
                self.fixable[diagnostic.fix.safe] += 1

    def summary(self, inputs: Inputs, delivery: Delivery | None) -> str:
        found = [counted(self.severities[severity], severity) for severity in Severity if self.severities[severity]]
        where = "" if inputs.piped else f" in {counted(len(self.files) or len(inputs.files), 'file')}"
        checked = f"Checked {counted(self.filters, 'filter')}{where}" if self.filters else f"Found no filters{where}"
        sentences = [
            f"{checked}: {series(found, 'and')}." if found else f"{checked}{': no problems' * bool(self.filters)}."
        ]
        if self.fixed:
            fixes = f"{self.fixed:,} {'fix' if self.fixed == 1 else 'fixes'}"
            sentences.append(f"Applied {fixes}." if delivery is Delivery.SAVE else f"Would apply {fixes}.")
        if self.fixable[True] and not delivery:
            sentences.append(f"--fix mends {self.fixable[True]:,}.")
        if self.fixable[False] and delivery is not Delivery.DIFF:
            sentences.append(
                f"--fix --unsafe-fixes guesses at {self.fixable[False]:,}{' more' * bool(self.fixable[True])}."
            )
        return " ".join(sentences)


def _rule_names(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> frozenset[str]:
    return frozenset(known_rules([name for names in given for name in names.replace(",", " ").split()]))


@click.command("lint", short_help="Report what the server would refuse or misread.")
@input_options
@click.option("--fix", is_flag=True, help="Apply the safe fixes.")
@click.option("--unsafe-fixes", is_flag=True, help="With --fix or --diff, also apply the fixes that guess.")
@click.option("--diff", is_flag=True, help="Show the fixes as a diff, and write nothing.")
@click.option("--select", metavar="RULES", multiple=True, callback=_rule_names, help="Report only these rules (a,b).")
@click.option("--ignore", metavar="RULES", multiple=True, callback=_rule_names, help="Do not report these rules (a,b).")
@click.option(
    "--fail-on",
    type=click.Choice(["error", "warning"]),
    default="warning",
    show_default=True,
    help="The least severity that fails the run.",
)
@click.option(
    "--jobs", "-j", metavar="N", type=click.IntRange(1, 256), help="Use at most N processes.  [default: one a core]"
)
@click.option(
    "--output-format",
    type=click.Choice(list(FORMATS)),
    default="full",
    show_default=True,
    help="How to print the findings.",
)
def command(
    paths: tuple[str, ...],
    expressions: tuple[str, ...],
    stdin_filename: str | None,
    fix: bool,
    unsafe_fixes: bool,
    diff: bool,
    select: frozenset[str],
    ignore: frozenset[str],
    fail_on: str,
    jobs: int | None,
    output_format: str,
    **project: Any,
) -> None:
    """Check the filters in files and folders (by default, this folder), in standard input (-), or given with -e.

    Exits with 0 if nothing reaches --fail-on, 1 if something does, and 2 for wrong usage, bad settings or a file that
    cannot be read or written.
    """
    inputs = Inputs(
        paths, expressions, stdin_filename, replace(overrides_from(**project), select=select, ignore=ignore)
    )
    delivery = Delivery.DIFF if diff else Delivery.SAVE if fix else None
    failing = (Severity.ERROR, Severity.WARNING) if fail_on == "warning" else (Severity.ERROR,)
    # Where standard output carries the text, the findings step aside.
    stream = sys.stderr if fix and inputs.piped else sys.stdout
    reporter = None if diff else open_reporter(output_format, stream, failing)
    tally = _Tally()
    for outcome in run(inputs, _Lint(delivery, unsafe_fixes), jobs=jobs or available_cores(), rewriting=bool(delivery)):
        tally.add(outcome)
        if outcome.output:
            write_exactly(outcome.output, outcome.encoded)
        if reporter and (outcome.filters or outcome.reports):
            reporter.add(outcome.shown, outcome.reports)
    if reporter:
        reporter.finish()
    if inputs.files or not inputs.failed:
        note(tally.summary(inputs, delivery))
    sys.exit(FAILED if inputs.failed else FINDINGS if any(tally.severities[level] for level in failing) else CLEAN)
