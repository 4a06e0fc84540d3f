"""Loops that lose what they are meant to gather."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    number,
    starting_number,
    store_before,
    text,
    update_of,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import (
    bare_text,
    between,
    put_before,
    remove,
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey, any_within, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit

_TOTAL = re.compile("sum|total|product", re.IGNORECASE)
_LEAST = re.compile("^min|small|lowest|least|shortest", re.IGNORECASE)


def reset_in_loop(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `total = 0; total = total + n;` in a loop's body."""
    for loop in survey.all(o.Loop):
        for reset in loop.body.statements:
            if not (isinstance(reset, o.Store) and (name := variable(reset.target))):
                continue
            if not _is_empty_total(reset) or survey.may_change_unseen(name, loop.span):
                continue
            stores = within(survey.stores[name], loop.span)
            if len(stores) != 2 or stores[0] is not reset or not update_of(stores[1]):
                continue
            update = stores[1]
            is_read = len(within(survey.reads[name], loop.span)) > (not update.operator)
            # A line of text is often built afresh on each turn, and then used.
            may_be_meant = survey.parent[update] is not loop.body or name.sort is Sort.STRING
            if next(survey.loops_around(update), None) is not loop or (may_be_meant and is_read):
                continue
            word = wording.code(name.name)
            message = f"{word} starts again on every turn, so it never gathers more than one value"
            around = survey.parent[loop]
            can_move = isinstance(around, o.Block) and around.has_braces
            fix = [put_before(loop, bare_text(reset)), remove(reset)] if can_move else []
            also = Label(update.span, "this is lost on the next turn")
            yield warning(message, reset.span, "Move this above the loop.", fix, also)


def _is_empty_total(store: o.Store) -> bool:
    if store.operator or (store.is_declaration and store.span == store.target.span):
        return False
    return starting_number(store) in (0, 1) or bool(store.value and text(store.value) == "")


def lost_total(survey: Survey) -> Iterator[Diagnostic]:
    """A product that starts from 0, or a total that is replaced and not added to."""
    for loop in survey.all(o.Loop):
        for store in (*loop.steps, *loop.body.statements):
            if not (
                isinstance(store, o.Store) and store.value and (name := variable(store.target))
            ):
                continue
            update = update_of(store)
            if not (update.operator == "*" if update else _TOTAL.search(name.name)):
                continue
            start = store_before(survey, name, loop)
            if not start or starting_number(start) != 0 or name.sort is Sort.STRING:
                continue
            is_only = within(survey.stores[name], loop.repeated) == [store]
            if not is_only or survey.may_change_unseen(name, loop.span):
                continue
            word = wording.code(name.name)
            if update:
                message = f"{word} starts as 0, so multiplying leaves it 0"
                one = (
                    Edit(start.value.span, "1") if start.value else Edit(name.span.after(), " = 1")
                )
                also = Label(start.span, "it starts here")
                yield warning(message, store.span, "Start a product from 1.", one, also)
            elif not any_within(survey.reads[name], loop.span) and not survey.has_exit(loop):
                message = f"{word} is replaced on every turn, so it keeps only the last value"
                sign = between(store.target, store.value)
                fix = Edit(sign, "+=" if survey.spelling.has_increment else f"= {name.name} +")
                yield warning(message, store.span, "To gather a total, add to the old value.", fix)


def first_factor_is_zero(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `product *= i`, with `i` from 0."""
    for loop in survey.all(o.Loop):
        for store in loop.body.statements:
            update = update_of(store) if isinstance(store, o.Store) else None
            factor = variable(update.amount) if update and update.operator == "*" else None
            product = variable(store.parts[0]) if factor else None
            if not (factor and product and (start := store_before(survey, factor, loop))):
                continue
            before = loop.body.span._replace(end=store.span.start)
            if starting_number(start) != 0 or not start.value or survey.may_change(factor, before):
                continue
            if len(within(survey.stores[product], loop.span)) == 1:
                message = f"{wording.code(factor.name)} is 0 on the first turn, so the product is 0"
                fix, also = Edit(start.value.span, "1"), Label(start.span, "it starts here")
                yield warning(message, store.span, "Start counting from 1.", fix, also)


def search_that_loses_its_result(survey: Survey) -> Iterator[Diagnostic]:
    for loop in survey.all(o.Loop):
        for branch in loop.body.statements:
            if not isinstance(branch, o.If) or len(branch.arms) > 1:
                continue
            store = _only_store(branch.arms[0].body)
            if store and (name := variable(store.target)):
                found = _answer_taken_back(survey, loop, branch, store, name)
                if found := found or _least_from_zero(survey, loop, branch, name):
                    yield found


def _only_store(block: o.Block | None) -> o.Store | None:
    first = block.statements[0] if block and len(block.statements) == 1 else None
    return first if isinstance(first, o.Store) and not first.operator else None


def _answer_taken_back(
    survey: Survey, loop: o.Loop, branch: o.If, store: o.Store, name: o.Variable
) -> Diagnostic | None:
    """Such as `if (a[i] == x) found = true; else found = false;`."""
    other = _only_store(branch.otherwise)
    if other is None or variable(other.target) is not name:
        return None
    if {number(store.value), number(other.value)} != {0, 1} or loop.span.contains(name.span):
        return None
    if any_within(survey.reads[name], loop.span) or survey.has_exit(loop):
        return None
    if name.is_global and any(c.callee for c in within(survey.all(o.Call), loop.span)):
        return None
    message = f"every turn sets {wording.code(name.name)}, so only the last one counts"
    hint = "Set it once before the loop, and change it only when you find what you look for."
    start, fix = store_before(survey, name, loop), None
    if start and branch.otherwise and starting_number(start) == number(other.value):
        fix = remove(other) if branch.otherwise.has_braces else Edit(branch.otherwise.span, "{}")
        hint = "Leave it as it is in the other branch."
    return warning(message, other.span, hint, fix)


def _least_from_zero(
    survey: Survey, loop: o.Loop, branch: o.If, name: o.Variable
) -> Diagnostic | None:
    test = branch.arms[0].condition
    if not (isinstance(test, o.Binary) and test.operator == "<" and variable(test.right) is name):
        return None
    start = store_before(survey, name, loop) if _LEAST.search(name.name) else None
    if start is None or starting_number(start) != 0:
        return None
    message = f"{wording.code(name.name)} starts as 0, so no positive value can replace it"
    hint = "Start from the first value. To look only below 0, choose a name that says so."
    return warning(message, start.span, hint, also=Label(test.span, "compared here"))
