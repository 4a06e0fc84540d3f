"""Runs the rules over a survey, and keeps one warning for each mistake."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from boa_kernel.dialects.mistakes.rules import (
    arithmetic,
    branches,
    conditions,
    counters,
    functions,
    loops,
    strings,
    values,
    variables,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic

Rule = Callable[[Survey], Iterator[Diagnostic]]

_MOST_FROM_ONE_RULE = 20

EXPRESSION_RULES: tuple[Rule, ...] = (
    conditions.same_on_both_sides,
    conditions.foregone_combination,
    conditions.foregone_comparison,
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
    loops.single_turn,
    branches.unreachable_code,
    counters.counting_mistakes,
    loops.unchanging_condition,
    loops.skipped_step,
    loops.reset_in_loop,
    loops.lost_total,
    functions.endless_recursion,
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
                found.append(warning)
    return sorted(found, key=lambda warning: warning.labels[0].span.start)
