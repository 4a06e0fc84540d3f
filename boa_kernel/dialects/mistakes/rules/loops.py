"""Loops that never end, or never repeat."""

from collections.abc import Iterator

from boa_kernel.dialects.mistakes import logic
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.flow import completes, is_unconditional
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    is_call,
    number,
    store_before,
    update_of,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import (
    bare_text,
    keyword_of,
    put_after,
    put_before,
    put_last,
    quoted,
    remove,
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey, any_within, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_DIRECTIONS = {"<": 1, "<=": 1, ">": -1, ">=": -1}


def _tested_loops(survey: Survey) -> Iterator[tuple[o.Loop, o.Expression]]:
    for loop in survey.all(o.Loop):
        condition = loop.condition
        if (
            condition
            and logic.is_short(condition)
            and any_within(survey.all(o.Name), condition.span)
        ):
            yield loop, condition


def _stays_true(survey: Survey, condition: o.Expression, during: Span) -> bool:
    if isinstance(condition, o.Binary) and condition.operator in ("<", "<="):
        # Storing into an array can lengthen it, but never shorten it.
        name = variable(condition.right.parts[0]) if is_call(condition.right, "length") else None
        if name and name.sort is Sort.ARRAY and not survey.may_change_unseen(name, during):
            stores = within(survey.stores[name], during)
            if all(isinstance(each.target, o.Element) for each in stores):
                return survey.is_steady(condition.left, during)
    return survey.is_steady(condition, during)


def unchanging_condition(survey: Survey) -> Iterator[Diagnostic]:
    for loop, condition in _tested_loops(survey):
        if not _stays_true(survey, condition, loop.repeated) or survey.has_exit(loop):
            continue
        names = within(survey.all(o.Name), condition.span)
        if survey.has_warning(loop.span) or all(n.variable.constant is not None for n in names):
            continue
        message = f"nothing in this loop changes {quoted(condition)}, so once begun it never ends"
        hint, fix = _way_to_advance(survey, loop, condition)
        hint += "\nFor a loop that is meant to run until it is interrupted, test a constant."
        yield warning(message, condition.span, hint, fix)


def _way_to_advance(
    survey: Survey, loop: o.Loop, condition: o.Expression
) -> tuple[str, list[Edit]]:
    tested = condition.left if isinstance(condition, o.Binary) else condition
    name = variable(tested)
    if not (name and isinstance(condition, o.Binary)):
        return "Change what it tests inside the loop. To test only once, write `if`.", []
    stepped = [variable(each.target) for each in loop.steps if isinstance(each, o.Store)]
    declared = [variable(each.target) for each in loop.start if isinstance(each, o.Store)]
    if len(stepped) == len(declared) == 1 and stepped[0] and stepped[0] is not name:
        word, other = wording.code(name.name), stepped[0].name
        hint = f"It tests {word}, but steps {wording.code(other)}. Use one variable for both."
        if declared[0] is not name:
            return hint, [Edit(tested.span, other)]
        uses = within(survey.all(o.Name), loop.steps[0].span)
        return hint, [Edit(each.span, name.name) for each in uses if each.variable is stepped[0]]
    direction = _DIRECTIONS.get(condition.operator)
    start = store_before(survey, name, loop)
    is_read_in = start and any(c.name == "input" for c in within(survey.all(o.Call), start.span))
    if start and is_read_in and start.value and loop.body.statements:
        again = f"{name.name} = {start.value.span.text}"
        return "Ask again at the end of the loop.", put_last(loop.body, again)
    if direction and name.sort is Sort.INTEGER and loop.body.statements and not loop.steps:
        step = survey.spelling.step(name.name, direction)
        hint = f"Change {quoted(tested)} on each turn, as with {wording.code(step)}."
        return hint, put_last(loop.body, step)
    return f"Change {quoted(tested)} inside the loop. To test only once, write `if`.", []


def skipped_step(survey: Survey) -> Iterator[Diagnostic]:
    """A turn can end with nothing changed that would make the next one go differently."""
    for loop, condition in _tested_loops(survey):
        if loop.steps or loop.tests_last:
            continue
        for branch in loop.body.statements:
            if not isinstance(branch, o.If) or len(branch.arms) > 1:
                continue
            if not logic.is_short(test := branch.arms[0].condition):
                continue
            if found := _stuck_at(survey, loop, condition, branch, test):
                yield found
                break


def _stuck_at(
    survey: Survey, loop: o.Loop, condition: o.Expression, branch: o.If, test: o.Expression
) -> Diagnostic | None:
    def is_steady(*spans: Span) -> bool:
        return all(survey.is_steady(e, span) for e in (condition, test) for span in spans)

    body, tested = branch.arms[0].body, variable(condition.parts[0] if condition.parts else None)
    steps = within(survey.stores[tested], loop.span) if tested else ()
    if len(steps) != 1 or not survey.is_statement(step := steps[0]):
        return None
    if body.statements and isinstance(jump := body.statements[-1], o.Continue):
        before = loop.span._replace(end=jump.span.start)
        if is_steady(before) and not _can_leave(survey, before):
            message = f"this `continue` skips {quoted(step)}, so the same turn repeats for ever"
            fix = [put_before(jump, bare_text(step))]
            if not body.has_braces:
                fix = [Edit(body.span, f"{{ {bare_text(step)}; continue; }}")]
            hint = "Take the step before `continue` too, or use a `for` loop."
            return warning(message, jump.span, hint, fix, Label(step.span, "this is skipped"))
    block = survey.parent[step]
    if block not in (body, branch.otherwise) or survey.has_exit(loop) or not update_of(step):
        return None
    outside = loop.span._replace(end=block.span.start), loop.span._replace(start=block.span.end)
    if not is_steady(*outside) or logic.implies(condition, test):
        return None
    message = f"{quoted(step)} is in only one branch, so the loop is stuck if it takes the other"
    can_move = loop.body.has_braces and isinstance(block, o.Block) and block.has_braces
    fix = [remove(step), put_after(branch, bare_text(step))] if can_move else []
    return warning(message, step.span, "Move it below the `if`, so that every turn runs it.", fix)


def _can_leave(survey: Survey, span: Span) -> bool:
    return any_within(survey.all(o.Return), span) or any_within(survey.all(o.Break), span)


def single_turn(survey: Survey) -> Iterator[Diagnostic]:
    known: dict[o.Node, bool] = {}
    for loop in survey.all(o.Loop):
        if is_unconditional(loop) or number(loop.condition) is not None:
            continue
        if completes(survey, loop.body, known) or survey.has_warning(loop.span):
            continue
        jumps = survey.jumps_of(loop)
        exits = [*jumps, *within(survey.all(o.Return), loop.span)]
        if not exits or any(isinstance(each, o.Continue) for each in jumps):
            continue
        last = max(exits, key=lambda each: each.span.start)
        word = keyword_of(last).text
        message = f"this `{word}` ends the loop on its first turn, so it never repeats"
        hint = "Leave only under a condition. For a single test, write `if` in place of the loop."
        fix: list[Edit] = []
        if isinstance(last, o.Return):
            hint = "Move it below the loop, to where every turn has been tried."
            fix = _moved_below(survey, last, loop)
            if len(fix) == 1:
                hint = "Remove it. The same `return` stands below the loop, after every turn."
        yield warning(message, keyword_of(last), hint, fix, Label(keyword_of(loop), "this loop"))


def _moved_below(survey: Survey, statement: o.Return, loop: o.Loop) -> list[Edit]:
    around, block = survey.parent[loop], survey.parent[statement]
    names = within(survey.all(o.Name), statement.span)
    if any(loop.span.contains(each.variable.span) for each in names):
        return []
    if not (isinstance(around, o.Block) and around.has_braces):
        return []
    has_braces = isinstance(block, o.Block) and block.has_braces
    removal = remove(statement) if has_braces else Edit(block.span, "{}")
    if around.statements[-1] is loop:
        return [removal, put_after(loop, bare_text(statement))]
    is_there_already = bare_text(around.statements[-1]) == bare_text(statement)
    return [removal] if is_there_already else []
