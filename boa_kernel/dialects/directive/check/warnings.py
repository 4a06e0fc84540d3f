"""Runs the rules for legal code that is almost surely wrong, and keeps one warning for each."""

from dataclasses import replace
from itertools import chain, islice

from boa_kernel.dialects.directive.check import dropped, misuse, omissions, values
from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.shared_warnings import shared_warnings
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit

_MOST_FROM_ONE_RULE = 20
_RULES = (
    misuse.missing_values,
    values.odd_literals,
    misuse.misused_directives,
    dropped.dropped_values,
    values.tokens_as_values,
    values.odd_operations,
    shared_warnings,
    values.hidden_variables,
    values.odd_loops,
    dropped.unreachable,
    omissions.missing_return,
    omissions.forgotten_else,
    omissions.divisor_never_counted,
)
"""Causes come before their symptoms."""


def warnings(main: Scope, code: tree.Lambda) -> list[Diagnostic]:
    """In the order of the text. No two are about one line, or make the same edit."""
    found = Findings(main, code)
    by_line: dict[int, Diagnostic] = {}
    edits: set[Edit] = set()
    for warning in chain(*[islice(rule(found), _MOST_FROM_ONE_RULE) for rule in _RULES]):
        line = warning.labels[0].span.position.line
        earlier = by_line.get(line)
        if edits.isdisjoint(warning.fix) and (not earlier or earlier.hint == warning.hint):
            by_line[line] = replace(earlier, fix=earlier.fix + warning.fix) if earlier else warning
            edits.update(warning.fix)
    return [by_line[line] for line in sorted(by_line)]
