"""Conditions that do not test what they seem to."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from boa_kernel.dialects.mistakes import logic
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import number, run_of, same, update_of, variable
from boa_kernel.dialects.mistakes.rewriting import (
    between,
    is_bracketed,
    operator_of,
    quoted,
    warning,
    with_brackets,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit

_OTHER_CONNECTIVE = {"and": "or", "or": "and"}
_MOST_OPERANDS = 12
_WITH_ITSELF = {
    **dict.fromkeys(("==", "<=", ">="), "is always true"),
    **dict.fromkeys(("!=", "<", ">"), "is always false"),
    **dict.fromkeys(("-", "mod"), "is always 0"),
    **dict.fromkeys(("/", "//"), "is always 1"),
}


def assignment_as_condition(survey: Survey) -> Iterator[Diagnostic]:
    returned = [each.value for each in survey.all(o.Return) if _sets_local_to_literal(each.value)]
    for store in (*survey.tested, *returned):
        if not isinstance(store, o.Store) or store.is_declaration or not store.value:
            continue
        if update_of(store) or not survey.is_pure(store.value):
            continue
        sign = between(store.target, store.value)
        message = f"this changes {quoted(store.target)}, and does not compare it"
        hint = "To compare, write `==`. To assign, do so in a statement of its own."
        yield warning(message, store.span, hint, Edit(sign, "=="))


def _sets_local_to_literal(value: o.Expression | None) -> bool:
    name = variable(value.target) if isinstance(value, o.Store) else None
    return bool(value and name and not name.is_global and isinstance(value.parts[-1], o.Literal))


def chained_comparison(survey: Survey) -> Iterator[Diagnostic]:
    spelling = survey.spelling
    for outer in survey.operations(*o.COMPARISONS):
        inner, parent = outer.left, survey.parent[outer]
        if not _is_comparison(inner) or is_bracketed(inner):
            continue
        if _is_comparison(parent) and not is_bracketed(outer):
            continue
        operands = run_of(outer, *o.COMPARISONS)
        # `a < b == true` and `a < b == c < d` compare two truth values on purpose.
        if operands[-1].sort is Sort.TRUTH and operands[-2].sort is not Sort.TRUTH:
            continue
        # The checker has already said that `a < b and c < d` needs brackets.
        if any(_is_bare_connective(each) for each in operands):
            continue
        links = [
            spelling.comparison.format(with_brackets(left).through(with_brackets(right)).text)
            for left, right in pairwise(operands)
        ]
        word = spelling.operator("and")
        message = f"this compares the result of {quoted(inner)} with {quoted(outer.right)}"
        hint = (
            f"Comparisons do not chain: join them with `{word}`.\n"
            "To compare the first one's result, put it in brackets."
        )
        yield warning(message, outer.span, hint, Edit(outer.span, f" {word} ".join(links)))


def _is_comparison(value: o.Node) -> bool:
    return isinstance(value, o.Binary) and value.operator in o.COMPARISONS


def _is_bare_connective(value: o.Expression) -> bool:
    is_connective = isinstance(value, o.Binary) and value.operator in (*o.CONNECTIVES, "xor")
    return is_connective and not is_bracketed(value)


def same_on_both_sides(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations(*_WITH_ITSELF):
        left = each.left
        if type(left) is not type(each.right) or number(left) is not None:
            continue
        # `x != x` is how to test for `nan`.
        is_nan_test = left.sort is Sort.REAL and each.operator in ("==", "!=")
        is_variable = isinstance(left, o.Name | o.Member | o.Element | o.Call)
        if is_variable and not is_nan_test and same(left, each.right) and survey.is_pure(each):
            message = f"{quoted(left)} is on both sides, so this {_WITH_ITSELF[each.operator]}"
            yield warning(message, each.span, "Change one side to the value that you meant.")


def constant_combination(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `x != 1 or x != 2`."""
    for whole in survey.operations(*o.CONNECTIVES):
        parent, connective = survey.parent[whole], whole.operator
        # Inside a comparison, it has been grouped wrongly, and the checker has said so.
        is_inner = isinstance(parent, o.Binary) and parent.operator in (connective, *o.COMPARISONS)
        if (is_inner and not is_bracketed(whole)) or not logic.is_short(whole):
            continue
        operands = run_of(whole, connective)[:_MOST_OPERANDS]
        if survey.is_pure(whole) and (found := _foregone(survey, whole, operands)):
            yield found


def _foregone(survey: Survey, whole: o.Binary, operands: list[o.Expression]) -> Diagnostic | None:
    connective, other = whole.operator, _OTHER_CONNECTIVE[whole.operator]
    tests = [logic.as_test(each) for each in operands]
    for (first, one), (second, two) in combinations(zip(operands, tests, strict=True), 2):
        both = logic.combined(connective, [one, two])
        if both is None:
            continue
        if same(first, second):
            message = f"{quoted(second)} is tested twice"
            return warning(message, second.span, "Change one of the two, or remove it.")
        if logic.verdict(both) is not (connective == "or"):
            continue
        if connective == "or":
            message = f"this is always true, since {quoted(first)} or {quoted(second)} must hold"
        else:
            message = f"this is never true, since {quoted(first)} rules out {quoted(second)}"
        flipped, word = logic.combined(other, tests), survey.spelling.operator(other)
        if flipped is None or logic.verdict(flipped) is not None:
            return warning(message, whole.span, "Correct one of the two comparisons.")
        wanted = "all of them hold" if other == "and" else "any of them holds"
        fix = [Edit(between(left, right), word) for left, right in pairwise(operands)]
        return warning(message, whole.span, f"To test whether {wanted}, write `{word}`.", fix)
    return None


def constant_comparison(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `length(s) < 0`."""
    for each in survey.operations(*o.COMPARISONS):
        if not isinstance(each.left, o.Call | o.Binary) or number(each.right) is None:
            continue
        low, high = logic.bounds(each.left)
        if low == -high == -float("inf") or each.left.sort is Sort.TRUTH:
            continue
        if (result := logic.verdict(logic.as_test(each))) is not None:
            extent = "never negative" if high == float("inf") else f"from {low} to {high}"
            message = f"this is {'always' if result else 'never'} true"
            hint = f"{quoted(each.left)} is {extent}. Correct the comparison, or remove it."
            yield warning(f"{message}, whatever the program does", each.span, hint)


def negated_left_side(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `!x == 5`."""
    for each in survey.operations(*o.COMPARISONS):
        left = each.left
        if not (isinstance(left, o.Unary) and left.operator == "not") or is_bracketed(left):
            continue
        if left.operand.sort is Sort.TRUTH:
            continue
        message = f"`!` applies only to {quoted(left.operand)}, before `{operator_of(each).text}`"
        hint = "To negate the comparison, put it in brackets. Otherwise, write `(!x)`."
        yield warning(message, left.span, hint, Edit(each.span, f"!({each.span.skip(1).text})"))
