"""`filter-lsp rule`."""

import textwrap

import click

from filter_lsp.core.rules import RULES
from filter_lsp.project.settings import known_rules

_WIDTH = 100


@click.command("rule", short_help="List the rules, or explain one.")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the rules, or explain the rule NAME with an example."""
    if name is None:
        width = max(map(len, RULES))
        for rule in RULES.values():
            print(f"{rule.name:{width}}  {rule.summary}")
        return
    known_rules([name])
    rule = RULES[name]
    print(f"{rule.name}: {rule.summary}\n\n{textwrap.fill(rule.explanation, _WIDTH)}")
    if rule.example:
        print(f"\nIn a *{rule.example.file} file, instead of\n{textwrap.indent(rule.example.bad, '    ')}")
        print(f"write\n{textwrap.indent(rule.example.good, '    ')}")
