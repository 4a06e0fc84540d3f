"""Warns of `for` loops that never run, never repeat, or undo their own work."""

from collections.abc import Iterator, Sequence

from boa_kernel.dialects.bbb.check.flow import Flow, Step, warning
from boa_kernel.dialects.bbb.check.functions import number_written
from boa_kernel.dialects.bbb.check.names import Names, names_stored, reads
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_after, insert_before

_LONGEST_BODY = 60
"""Statements. A longer body is not examined, so that the work stays linear."""


def wrong_direction(loop: tree.For, names: Names) -> Iterator[Diagnostic]:
    start, limit = number_written(loop.start), number_written(loop.limit)
    step = number_written(loop.step) if loop.step else 1
    if limit is None or not step:
        if start in (0, 1) and step and step < 0 and _is_a_size(loop.limit, names):
            yield _never_runs(loop, step)
    elif (
        (limit - start) * step < 0
        if start is not None
        else (limit in (0, 1) and step > 0 and _is_a_size(loop.start, names))
    ):
        yield _never_runs(loop, step)


def _is_a_size(node: tree.Expression, names: Names) -> bool:
    """Whether it is surely meant to be above 1."""
    match node:
        case tree.Binary(operator="-", right=tree.Literal(value=1)):
            return _is_a_size(node.left, names)
        case tree.Variable():
            value = names.only_value(node.name)
            is_large = value is not None and (number_written(value) or 0) > 2
            return is_large or _is_length(value) or names.is_typed_in(node.name)
    return _is_length(node)


def _is_length(node: tree.Expression | None) -> bool:
    return isinstance(node, tree.Call) and node.function == "len"


def _never_runs(loop: tree.For, step: int) -> Diagnostic:
    way, other = ("up", "down") if step > 0 else ("down", "up")
    message = f"this loop counts {way} from beyond its limit, so it never runs"
    fix = Edit(loop.step.span, str(-step)) if loop.step else insert_after(loop.span, " step -1")
    return warning(message, loop, f"To count {other}, write `step {-step}`.", fix=[fix])


def pairing(flow: Flow, *, is_whole: bool) -> Iterator[Diagnostic]:
    """Matches each `for` with its `next`. With `is_whole`, no other lines can close a loop."""
    steps, opened = flow.steps, dict[str, int]()
    nexts = [step.statement for step in steps if isinstance(step.statement, tree.Next)]
    closed = {each.variable.name if each.variable else "" for each in nexts}
    counters = {s.variable.name for _, s, _, _ in steps if isinstance(s, tree.For)}
    last_jump = -1
    for index, step in enumerate(steps):
        statement = step.statement
        if step.is_guarded and isinstance(statement, tree.For | tree.Next):
            last_jump = index
        if index in flow.entered or isinstance(
            statement, tree.Goto | tree.On | tree.Return | tree.End
        ):
            last_jump = index
        if isinstance(statement, tree.For):
            name = statement.variable.name
            if last_jump < (outer := opened.pop(name, -2)) and name in closed:
                message = f"a loop around this one already counts with {wording.code(name)}"
                also = Label(steps[outer].statement.span, "this has had no `next` yet")
                hint = "Give the inner loop another variable, or end the first with `next`."
                yield warning(message, statement.variable, hint, also)
            opened[name] = index
        elif (
            isinstance(statement, tree.Gosub)
            and opened
            and last_jump < next(reversed(opened.values()))
        ):
            yield from _counter_in_subroutine(flow, index, next(reversed(opened)))
        elif isinstance(statement, tree.Next) and opened:
            inner = next(reversed(opened))
            name = statement.variable.name if statement.variable else inner
            is_straight = last_jump < opened[inner]
            if name == inner:
                yield from _body(steps, opened.pop(name), index, is_straight=is_straight)
            elif statement.variable and is_straight and (name in opened or name not in counters):
                yield _wrong_next(statement.variable, inner, steps[index + 1 : index + 2])
                return
    for name, index in opened.items() if is_whole and flow.is_closed else ():
        if not closed & {name, ""} and index + 1 < len(steps):
            message = "this loop has no `next`, so its lines run only once"
            hint = f"Put {wording.code(f'next {name}')} after the last line that is to repeat."
            yield warning(message, steps[index].statement, hint)


def _counter_in_subroutine(flow: Flow, call: int, name: str) -> Iterator[Diagnostic]:
    """Unless the caller puts its counter back, or the subroutine saves it."""
    [start] = flow.targets[call]
    if any(name in names_stored(each.statement) for each in flow.steps[call + 1 : call + 2]):
        return
    for _, each, is_guarded, _ in flow.steps[start : start + _LONGEST_BODY] if start >= 0 else ():
        if isinstance(each, tree.Return | tree.Goto | tree.End | tree.On) or is_guarded:
            return
        if isinstance(each, tree.Let) and each.value.span.text.lower() == name:
            return
        if isinstance(each, tree.For) and each.variable.name == name:
            message = f"a loop that calls this subroutine also counts with {wording.code(name)}"
            hint = "A subroutine shares all variables, so give its loop another."
            yield warning(
                message, each.variable, hint, Label(flow.steps[call].statement.span, "called here")
            )
            return


def _wrong_next(written: tree.Variable, inner: str, following: Sequence[Step]) -> Diagnostic:
    fix = [Edit(written.span, inner)]
    match following:
        case [Step(statement=tree.Next(variable=tree.Variable() as second))] if (
            second.name == inner
        ):
            fix.append(Edit(second.span, written.span.text))
    message = f"the innermost loop here counts with {wording.code(inner)}"
    hint = "Each loop needs a `next` of its own, and the inner loop's comes first."
    if written.name != inner and not fix[1:] and following:
        hint = f"{hint}\nIf this ends an outer loop, put `next {inner}` before it."
    return warning(message, written, hint, fix=fix)


def _body(
    steps: Sequence[Step], first: int, last: int, *, is_straight: bool
) -> Iterator[Diagnostic]:
    loop, final = steps[first].statement, steps[last - 1]
    assert isinstance(loop, tree.For)
    name = loop.variable.name
    match final.statement:
        case tree.Let(
            variable=tree.Variable() as changed,
            value=tree.Binary(
                left=tree.Variable() as old, operator="+", right=tree.Literal(value=1)
            ),
        ) if (
            changed.name == old.name == name and is_straight and not (final.is_guarded or loop.step)
        ):
            message = (
                f"`next` already adds 1 to {wording.code(name)}, so this skips every other value"
            )
            hint = "Remove this statement. To count in twos, write `step 2`."
            yield warning(message, final.statement, hint)
    if is_straight and last - first <= _LONGEST_BODY:
        yield from _restarted_total(steps[first + 1 : last])
        yield from _replaced_each_pass(steps[first + 1 : last], name)


def _replaced_each_pass(body: Sequence[Step], counter: str) -> Iterator[Diagnostic]:
    match [step.statement for step in body]:
        case [tree.Let(variable=tree.Variable(name="sum" | "total" as name)) as only]:
            if name not in (names := {each.name for each in reads(only)}) and counter in names:
                message = f"each pass replaces `{name}`, so only the last value is kept"
                fix = [insert_before(only.value.span, f"{name} + ")]
                yield warning(message, only, "Add to its old value.", fix=fix)
        case [tree.Dim(arrays=[array]) as dim, tree.Let(variable=tree.Element() as element)]:
            if array.array.name == element.array.name:
                message = "this `dim` empties the array on every pass of the loop"
                yield warning(message, dim, "Move it above the `for`.")


def _restarted_total(body: Sequence[Step]) -> Iterator[Diagnostic]:
    """`s = 0` and then `s = s + i`, in a loop where nothing else uses `s`."""
    if any(isinstance(step.statement, tree.For | tree.Gosub) for step in body):
        return
    for step in body:
        match step.statement:
            case tree.Let(variable=tree.Variable(name=name), value=tree.Literal()) as start:
                uses = [
                    each
                    for _, each, _, _ in body
                    if name in names_stored(each) or any(n.name == name for n in reads(each))
                ]
                if not step.is_guarded and len(uses) == 2 and uses[0] is start:
                    is_read = any(each.name == name for each in reads(uses[1]))
                    if is_read and names_stored(uses[1]) == [name]:
                        message = f"this sets {wording.code(name)} back on every pass of the loop"
                        yield warning(message, start, "Move it above the `for`.")
