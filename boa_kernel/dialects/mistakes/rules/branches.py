"""Branches and statements that can never run, or that make no difference."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import logic
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.flow import completes
from boa_kernel.dialects.mistakes.opposites import are_opposites
from boa_kernel.dialects.mistakes.patterns import neighbours, number, same, text
from boa_kernel.dialects.mistakes.rewriting import keyword_of, quoted, warning, with_terminator
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_LONGEST_LADDER = 16
"""Each pair of arms is compared, so in a longer `if` only repeats are looked for."""
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|\'.\'|\w+|[^\s;]')


def shadowed_arm(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `score >= 90` after `score >= 50`."""
    for statement in survey.all(o.If):
        if len(statement.arms) < 2:
            continue
        by_text: dict[str, o.Arm] = {}
        wide: list[o.Arm] = []
        for arm in statement.arms:
            condition = arm.condition
            if not survey.is_pure(condition) or not logic.is_short(condition):
                break
            if earlier := by_text.get(condition.span.text):
                yield _repeated(arm, earlier)
            elif earlier := next((e for e in wide if logic.implies(condition, e.condition)), None):
                is_repeat = logic.implies(earlier.condition, condition)
                yield _repeated(arm, earlier) if is_repeat else _too_late(statement, arm, earlier)
                break
            by_text[condition.span.text] = arm
            if len(statement.arms) <= _LONGEST_LADDER and not _picks_one_value(condition):
                wide.append(arm)


def _picks_one_value(condition: o.Expression) -> bool:
    is_equality = isinstance(condition, o.Binary) and condition.operator == "=="
    return is_equality and isinstance(condition.parts[0], o.Name)


def _repeated(arm: o.Arm, earlier: o.Arm) -> Diagnostic:
    message = f"this branch never runs, since {quoted(arm.condition)} was tested already"
    also = Label(earlier.condition.span, "the same test")
    return warning(message, arm.condition.span, "Change one of the two conditions.", also=also)


def _too_late(statement: o.If, arm: o.Arm, earlier: o.Arm) -> Diagnostic:
    message = f"this branch never runs, since {quoted(earlier.condition)} takes all its cases"
    hint = "Only the first branch whose condition holds is run, so put the narrowest test first."
    also = Label(earlier.condition.span, "this is tested first")
    return warning(message, arm.condition.span, hint, _narrowest_first(statement), also)


def _narrowest_first(statement: o.If) -> list[Edit]:
    """Moves each arm above the first one that takes all its cases."""
    arms = statement.arms
    if not all(logic.is_short(arm.condition) for arm in arms):
        return []
    order: list[o.Arm] = []
    for arm in arms:
        wider = (n for n, each in enumerate(order) if logic.implies(arm.condition, each.condition))
        order.insert(next(wider, len(order)), arm)
    pairs = zip(arms, order, strict=True)
    return [Edit(old.span, new.span.text) for old, new in pairs if old is not new]


def identical_branches(survey: Survey) -> Iterator[Diagnostic]:
    hint = "Change one of them, or remove the test."
    for statement in survey.all(o.If):
        [first, *others], second = statement.arms, statement.otherwise
        if not others and second and _have_same_text(first.body, second):
            also = Label(first.body.statements[0].span, "the same as this")
            message = "both branches do the same, so the condition makes no difference"
            yield warning(message, second.statements[0].span, hint, also=also)
    for choice in survey.all(o.Choice):
        if same(choice.if_true, choice.if_false):
            yield warning(f"both choices are {quoted(choice.if_true)}", choice.span, hint)


def _have_same_text(first: o.Block, second: o.Block) -> bool:
    if not first.statements or len(first.statements) != len(second.statements):
        return False
    spans = [b.statements[0].span.through(b.statements[-1].span) for b in (first, second)]
    one, other = (_TOKEN.finditer(each.source.text, each.start, each.end) for each in spans)
    if any(a[0] != b[0] for a, b in zip(one, other, strict=False)):
        return False
    return _TOKEN.findall(spans[0].text) == _TOKEN.findall(spans[1].text)


def unreachable_code(survey: Survey) -> Iterator[Diagnostic]:
    known: dict[o.Node, bool] = {}
    for before, statement in neighbours(survey):
        if completes(survey, before, known) or isinstance(statement, o.Function | o.Definitions):
            continue
        is_jump = isinstance(before, o.Return | o.Break | o.Continue)
        # A last `return(0)` may be there only because Boa wants every function to have one.
        is_formality = isinstance(statement, o.Return) and number(statement.value) is not None
        if isinstance(before, o.Call) or (is_formality and not is_jump):
            continue
        word = keyword_of(before)
        if is_jump:
            reason = f"`{word.text}` leaves at once"
        elif isinstance(before, o.Loop):
            reason = "this loop is never left for the next statement"
        else:
            reason = "every branch of this leaves"
        hint = f"Move it above the `{word.text}`, or remove it."
        span = with_terminator(statement)
        yield warning("this statement can never run", span, hint, also=Label(word, reason))


def forgotten_else(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `if (c) { print("even"); } print("odd");`."""
    for branch, after in neighbours(survey):
        if not isinstance(branch, o.If) or (branch.otherwise and branch.otherwise.statements):
            continue
        inside = branch.arms[-1].body.statements
        if not inside or isinstance(inside[-1], o.Return):
            continue
        if are_opposites(_printed(inside[-1]), _printed(after)):
            yield both_printed(inside[-1].span, after.span, "Move it into an `else`.")


def _printed(statement: o.Node) -> str:
    """The fixed text that the statement prints, if it prints."""
    if isinstance(statement, o.Return) and statement.value:
        statement = statement.value  # A cell's last statement.
    if not (isinstance(statement, o.Call) and statement.name == "print"):
        return ""
    return " ".join(text(each) or "" for each in statement.arguments)


def both_printed(first: Span, second: Span, hint: str) -> Diagnostic:
    message = "this is printed either way, even after the opposite message"
    return warning(message, second, hint, also=Label(first, "the opposite message"))
