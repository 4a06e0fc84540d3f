"""Runs the rules over a survey, and keeps one warning for each mistake."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice

from boa_kernel.dialects.mistakes.rules import (
    arithmetic,
    branches,
    conditions,
    counters,
    functions,
    loops,
    strings,
    totals,
    values,
    variables,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic

Rule = Callable[[Survey], Iterator[Diagnostic]]

_MOST_FROM_ONE_RULE = 20

EXPRESSION_RULES: tuple[Rule, ...] = (
    conditions.same_on_both_sides,
    conditions.constant_combination,
    conditions.constant_comparison,
    arithmetic.mean_without_brackets,
    arithmetic.division_too_early,
    arithmetic.fraction_that_is_zero,
    values.self_assignment,
    values.lost_in_next_store,
)
"""These need to know nothing of control flow, so they also suit a language of jumps."""

RULES: tuple[Rule, ...] = (
    conditions.assignment_as_condition,
    conditions.chained_comparison,
    conditions.negated_left_side,
    *EXPRESSION_RULES,
    arithmetic.divisor_without_brackets,
    arithmetic.reversed_operator,
    arithmetic.exact_comparison_of_floats,
    arithmetic.angle_in_degrees,
    arithmetic.random_rounded_down,
    arithmetic.comma_in_number,
    strings.wrong_case,
    strings.placeholder,
    strings.slash_for_backslash,
    strings.substring_with_count,
    variables.declared_again,
    variables.changed_copy,
    variables.used_before_set,
    values.dropped_value,
    branches.shadowed_arm,
    branches.identical_branches,
    branches.forgotten_else,
    loops.single_turn,
    branches.unreachable_code,
    counters.counting_mistakes,
    counters.counter_left_at_its_end,
    loops.unchanging_condition,
    loops.skipped_step,
    arithmetic.divisor_never_counted,
    totals.reset_in_loop,
    totals.lost_total,
    totals.first_factor_is_zero,
    totals.search_that_loses_its_result,
    functions.endless_recursion,
    functions.product_from_zero,
    functions.missing_return,
    functions.main_not_called,
    variables.ignored_parameter,
    variables.unused_result,
)
"""Causes come before their symptoms: `i + 1;` before the endless loop that it makes."""


def find_mistakes(survey: Survey, rules: Iterable[Rule]) -> list[Diagnostic]:
    """In the order of the text. Of two warnings about one place, the earlier rule's is kept."""
    found = []
    for rule in rules:
        for warning in islice(rule(survey), _MOST_FROM_ONE_RULE):
            if not survey.has_warning(warning.labels[0].span):
                survey.warned.append(warning.labels[0].span)
                found.append(warning if _keeps_brackets(warning) else replace(warning, fix=()))
    return sorted(found, key=lambda warning: warning.labels[0].span.start)


def _keeps_brackets(warning: Diagnostic) -> bool:
    """A comment just inside a bracket can hide it from a rule, whose fix then drops it."""

    def opened(text: str) -> int:
        return text.count("(") - text.count(")")

    return sum(opened(edit.text) - opened(edit.span.text) for edit in warning.fix) == 0
