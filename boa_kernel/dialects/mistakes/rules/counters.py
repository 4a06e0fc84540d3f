"""Counting loops that go the wrong way, too far, or not at all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from boa_kernel.dialects.mistakes import logic
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    number,
    same,
    starting_number,
    store_before,
    update_of,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import operator_of, put_before, quoted, remove, warning
from boa_kernel.dialects.mistakes.survey import Survey, any_within, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_after


@dataclass
class _Counter:
    """Of a loop that compares a variable with a bound, and steps it in one place."""

    loop: o.Loop
    test: o.Binary
    """The variable is on its left, and the bound on its right."""
    name: o.Variable
    store: o.Store
    step: float
    start: o.Store | None


def counting_mistakes(survey: Survey) -> Iterator[Diagnostic]:
    for loop in survey.all(o.Loop):
        test = loop.condition
        if not (isinstance(test, o.Binary) and test.operator in o.COMPARISONS):
            continue
        name = variable(test.left)
        if not name or not logic.is_short(test) or survey.may_change_unseen(name, loop.repeated):
            continue
        stores = within(survey.stores[name], loop.repeated)
        if len(stores) > 1:
            found = _stepped_twice(survey, loop, stores)
        elif stores and (step := _step_of(stores[0])):
            counter = _Counter(loop, test, name, stores[0], step, store_before(survey, name, loop))
            found = _past_the_end(survey, counter) or _against_fixed_bound(survey, counter)
        else:
            continue
        if found:
            yield found


def _against_fixed_bound(survey: Survey, counter: _Counter) -> Diagnostic | None:
    loop, found = counter.loop, _wrong_way(survey, counter) or _used_up(survey, counter)
    if not found or (survey.has_exit(loop) and not loop.steps):
        return None
    return found if survey.is_steady(counter.test.right, loop.repeated) else None


def _step_of(store: o.Store) -> float | None:
    update = update_of(store)
    if update is None or update.operator not in ("+", "-") or not (size := number(update.amount)):
        return None
    return size if update.operator == "+" else -size


def _wrong_way(survey: Survey, counter: _Counter) -> Diagnostic | None:
    test, step = counter.test, counter.step
    first = starting_number(counter.start) if counter.start else None
    bound, symbol = number(test.right), test.operator
    is_known = first is not None and bound is not None
    if symbol in ("==", "!="):
        return _missed_bound(counter, first, bound) if counter.name.sort is Sort.INTEGER else None
    tests_up, steps_up = symbol in ("<", "<="), step > 0
    if first is not None and bound is not None and first != bound:
        wants_up = bound > first
    elif tests_up == steps_up or is_known:
        return None
    else:
        # A count from a literal to a variable goes up, and one to a literal comes down.
        wants_up = tests_up if first is None and bound is None else first is not None
    if wants_up == tests_up == steps_up or (counter.loop.tests_last and tests_up == steps_up):
        return None
    word = wording.code(counter.name.name)
    fix = [Edit(operator_of(test), logic.MIRRORED[symbol])] * (tests_up != wants_up)
    fix += [Edit(counter.store.span, survey.spelling.step(counter.name.name, -step))] * (
        steps_up != wants_up
    )
    if is_known and tests_up != wants_up:
        message = f"{quoted(test)} is false from the start, since {word} begins at {first}"
    else:
        way = "up" if steps_up else "down"
        message = f"{word} goes {way}, so the loop either never starts or never reaches its end"
    advice = "To count up, test with `<` or `<=`, and add."
    if not wants_up:
        advice = "To count down, test with `>` or `>=`, and subtract."
    hint = f"The loop runs while its condition is true. {advice}"
    return warning(message, test.span, hint, fix, Label(counter.store.span, "the step"))


def _missed_bound(counter: _Counter, first: float | None, bound: float | None) -> Diagnostic | None:
    test, step = counter.test, counter.step
    towards = "<" if step > 0 else ">"
    fix = Edit(operator_of(test), towards)
    if test.operator == "==":
        if not counter.loop.steps and (first is None or bound is None or first == bound):
            return None
        message = f"this loop runs while {quoted(test)}, and not until then"
        return warning(message, test.span, f"To count as far as that, write `{towards}`.", fix)
    if (
        first is None
        or bound is None
        or ((bound - first) % step == 0 and (bound - first) * step >= 0)
    ):
        return None
    message = f"{quoted(test.left)} goes from {first} in steps of {step}, so it is never {bound}"
    if (bound - first) * step < 0:
        return warning(message, test.span, "Step the other way.", also=Label(counter.store.span))
    return warning(message, test.span, f"To stop once it is past, write `{towards}`.", fix)


def _past_the_end(survey: Survey, counter: _Counter) -> Diagnostic | None:
    """Such as `i <= length(a)` with `a[i]`, or counting down from `length(a)`."""
    loop, test, start = counter.loop, counter.test, counter.start
    if counter.step == 1 and test.operator == "<=":
        last = test.right
    elif counter.step < 0 and test.operator in (">", ">=") and start and start.value:
        last = start.value
    else:
        return None
    if not any_within(survey.all(o.Element), loop.span):
        return None
    element = _first_use_as_index(survey, counter)
    if element is None or not _is_size(last, element) or survey.has_exit(loop):
        return None
    since = start.span.after() if start and counter.step < 0 else loop.repeated
    if not survey.is_steady(last, since._replace(end=element.span.start)):
        return None
    message = f"{quoted(test.left)} reaches {quoted(last)}, which is past the last element"
    hint = "Elements are numbered from 0, so the last is one less than the length."
    if counter.step > 0:
        fix = [Edit(operator_of(test), "<")]
        if start and start.value and number(start.value) == 1:
            fix.append(Edit(start.value.span, "0"))
    else:
        fix = [insert_after(last.span, " - 1")]
        if test.operator == ">" and number(test.right) == 0:
            fix.append(Edit(operator_of(test), ">="))
    span = test.span if counter.step > 0 else last.span
    return warning(message, span, hint, fix, Label(element.span, "this then fails"))


def _first_use_as_index(survey: Survey, counter: _Counter) -> o.Element | None:
    """None if the body compares the counter first, which may guard the element."""
    body = counter.loop.body.span
    before_step = body if counter.loop.steps else body._replace(end=counter.store.span.start)
    for read in within(survey.reads[counter.name], before_step):
        parent = survey.parent[read]
        if isinstance(parent, o.Binary) and parent.operator in o.COMPARISONS:
            return None
        if isinstance(parent, o.Element) and parent.index is read:
            return parent
    return None


def _is_size(value: o.Expression, element: o.Element) -> bool:
    if isinstance(value, o.Call) and value.name == "length":
        return same(value.arguments[0], element.whole)
    if isinstance(element.size, o.Expression):
        return same(value, element.size)
    name = variable(value)
    return element.size is not None and element.size == (name.constant if name else number(value))


def _used_up(survey: Survey, counter: _Counter) -> Diagnostic | None:
    """An inner loop whose counter is not set back, and so runs on the first outer turn only."""
    loop, name = counter.loop, counter.name
    outer = next(survey.loops_around(loop), None)
    if outer is None or counter.start or survey.has_exit(loop) or loop.tests_last:
        return None
    if survey.parent[loop] is not outer.body or outer.span.contains(name.span):
        return None
    is_only = within(survey.stores[name], outer.repeated) == [counter.store]
    if not is_only or not survey.is_steady(counter.test.right, outer.repeated):
        return None
    if survey.may_change_unseen(name, outer.span) or (
        outer.condition and any_within(survey.reads[name], outer.condition.span)
    ):
        return None
    word, start = wording.code(name.name), store_before(survey, name, outer)
    first = starting_number(start) if start else None
    message = f"{word} is never set back, so this inner loop runs on the first outer turn only"
    can_insert = first is not None and outer.body.has_braces
    fix = put_before(loop, f"{name.name} = {first}") if can_insert else None
    return warning(message, counter.test.span, f"Set {word} just before the inner loop.", fix)


def _stepped_twice(survey: Survey, loop: o.Loop, stores: Sequence[o.Store]) -> Diagnostic | None:
    first, second, *others = stores
    if first not in loop.steps or not _step_of(first):
        return None
    parent, word = survey.parent[second], quoted(first.target)
    also = Label(first.span, "the loop steps it here")
    if isinstance(parent, o.Loop) and second in parent.start:
        message = f"both loops count with {word}, so the inner one upsets the outer"
        return warning(message, second.span, "Give the inner loop its own variable.", also=also)
    if parent is not loop.body or others or _step_of(second) != _step_of(first):
        return None
    message = f"{word} is stepped twice on each turn, so every other value is skipped"
    hint = "Remove this step. To go in twos, say so in the loop's first line."
    fix = remove(second) if loop.body.has_braces else None
    return warning(message, second.span, hint, fix, also)


def counter_left_at_its_end(survey: Survey) -> Iterator[Diagnostic]:
    """A second loop with the condition that has just ended the first."""
    for block in survey.all(o.Block):
        loops = [each for each in block.statements if isinstance(each, o.Loop)]
        for first, second in pairwise(loops):
            test, again = first.condition, second.condition
            if not (isinstance(test, o.Binary) and again and same(test, again)):
                continue
            gap = block.span._replace(start=first.span.end, end=again.span.start)
            if second.tests_last or survey.has_exit(first) or not survey.is_steady(again, gap):
                continue
            name = variable(test.left)
            start = store_before(survey, name, first) if name else None
            value = starting_number(start) if start else None
            fix = None if value is None else put_before(second, f"{test.left.span.text} = {value}")
            message = f"this loop never runs, since {quoted(again)} is still false"
            also = Label(test.span, "this loop ran until it was")
            yield warning(message, again.span, f"Set {quoted(test.left)} back first.", fix, also)
