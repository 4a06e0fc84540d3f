"""Warns of statements that do nothing. Any item may stand as a statement, so none is an error."""

from collections.abc import Iterator
from itertools import pairwise

from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.reading import parts, unbracketed
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.grouping import Call, Ungrouped
from boa_kernel.dialects.directive.model.directives import Builtin, Effect
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit, insert_before

CONTROL = ("if", "ifelse", "while", "for", "foreach")
_GIVE_NEW = ("upper", "lower", "trim", "replace", "sorted", "abs", "filter", "map", "substring")
_DEFINERS = ("def", "method")
_PURE_IN_LIBRARY = ("abs", "min", "max", "int", "float", "bool", "string")
_CALLED_TO_FAIL = ("error", "asm", "asm.reg", "type.check", "type.find", "arguments.check")
_LEAVERS = ("return", "break", "continue", "goto")


def dropped_values(found: Findings) -> Iterator[Diagnostic]:
    for block in found.all(tree.Lambda):
        is_top, last_line = block is found.reading.top, 0
        returns = _is_result(found, block)
        is_branch = found.reading.called(found.user(block)) in CONTROL
        is_callback = not is_top and (not is_branch or _is_condition(found, block))
        for index, item in enumerate(block.items):
            before = block.items[index - 1] if index else None
            is_last = index == len(block.items) - 1
            if is_last and is_top:
                is_used = not _is_stray(found, item, before)
            else:
                is_only = is_last and not index
                is_used = is_only and is_callback and not (returns and isinstance(item, Call))
            if not is_used and _is_pure(found, item) and item.span.position.line != last_line:
                last_line = item.span.position.line
                yield _dropped(found, item, before, is_result=is_last and (returns or is_callback))


def _is_condition(found: Findings, block: tree.Lambda) -> bool:
    user = found.user(block)
    return found.reading.called(user) == "while" and parts(user)[0] is block


def _is_result(found: Findings, block: tree.Lambda) -> bool:
    """Whether a directive's body ends when this block does."""
    user = found.user(block)
    if found.reading.called(user) in ("if", "ifelse"):
        outer = found.user(user)
        return (
            isinstance(outer, tree.Lambda) and outer.items[-1] is user and _is_result(found, outer)
        )
    return found.reading.called(user) in _DEFINERS


def _is_stray(found: Findings, item: Item, before: Item | None) -> bool:
    """Whether a cell's last item is surely not meant as its value."""
    name = tree.literal_token(item)
    if name and (found.reading.is_users(name) or item in found.variables.meaning):
        return True
    if before is None or not _share_a_line(before, item):
        return False
    is_after_block = isinstance(item, tree.Lambda) and found.reading.called(before) in CONTROL
    is_printed = found.reading.called(before) in ("print", "write") and (
        not isinstance(item, Call) or before.span.text.endswith((':"', ' "', '="'))
    )
    return is_after_block or is_printed


def _share_a_line(first: Item, second: Item) -> bool:
    return first.span.end_position.line == second.span.position.line


def _is_pure(found: Findings, item: Item) -> bool:
    evaluated = [item]
    for each in evaluated:
        if isinstance(each, Ungrouped) or (
            isinstance(each, Call) and not _only_computes(found, each)
        ):
            return False
        evaluated += () if isinstance(each, tree.Lambda) else parts(each)
    return True


def _only_computes(found: Findings, call: Call) -> bool:
    name = found.reading.called(call)
    if isinstance(call.directive, Builtin):
        is_pure = call.directive.effect <= Effect.READS or name in _GIVE_NEW
        return is_pure and name not in _CALLED_TO_FAIL
    if body := found.reading.body(call.name):
        is_formula = len(body.items) == 1 and isinstance(body.items[0], tree.Formula)
        return is_formula and not found.reading.mentions(call.name)
    if name in ("map", "filter", "array.map", "array.filter"):
        callback = call.arguments[1]
        return isinstance(callback, tree.Lambda) and all(_is_pure(found, e) for e in callback.items)
    return name in _PURE_IN_LIBRARY


def _dropped(found: Findings, item: Item, before: Item | None, *, is_result: bool) -> Diagnostic:
    shown, name = wording.code(item.span.prefix(100).text), tree.literal_token(item)
    if name == b"else":
        return found.respelled("`else` is only a token, so the braces after it never run", item)
    if isinstance(item, tree.Lambda):
        hint = "Leave out the braces, or run it with `@lambda { ... } []`."
        return found.respelled("these braces make a lambda, which is never run", item, hint)
    is_left_over = isinstance(before, Call) and _share_a_line(before, item)
    is_left_over &= not is_result or found.reading.called(before) in ("print", "write")
    if (
        name
        and item not in found.variables.meaning
        and (not is_left_over or found.reading.find(name))
    ):
        hint = "A directive starts with `@`, a variable with `$`, and a comment with `#`."
        return found.respelled(f"{shown} is only a token, so it does nothing", item, hint)
    if is_left_over and (not isinstance(item, Call) or _is_stray(found, item, before)):
        assert isinstance(before, Call)
        while (
            before.arguments and isinstance(inner := before.arguments[-1], Call) and inner.arguments
        ):
            before = inner
        count = wording.count(len(before.arguments), "argument")
        message = f"`{before.heading}` takes {count}, so {shown} is left over"
        return found.respelled(message, item, "Remove it, or give it a directive of its own.")
    if is_result:
        hint = "Write `@return`. Only a body that is one item, and no directive, can do without."
        fix = None if name else insert_before(item.span, "@return ")
        return found.warning(f"the value of {shown} is not returned", item, hint, fix)
    return found.respelled(f"the value of {shown} is dropped", item, *_how_to_keep(found, item))


def _how_to_keep(found: Findings, item: Item) -> tuple[str, Edit]:
    inner = unbracketed(item)
    first = next(iter(parts(inner)), None) if not isinstance(inner, tree.Array) else None
    if isinstance(first, tree.Variable) and not first.name.isdigit():
        is_update = isinstance(inner, grouping.Binary) and inner.symbol in ("+", "-", "*", "/")
        if is_update or found.reading.called(inner) in _GIVE_NEW:
            start = f"@set {first.name.decode()} "
            hint = f"It does not change {wording.code(first.span.text)}. To do that, write `@set`."
            return hint, insert_before(item.span, start)
    hint = "To show it, write `@print`. A cell shows only the value of its last statement."
    return hint, insert_before(item.span, "@print ")


def unreachable(found: Findings) -> Iterator[Diagnostic]:
    for block in found.all(tree.Lambda):
        labels = [e.span.start for e in block.items if _may_be_label(found, e)]
        for leaver, item in pairwise(block.items):
            name = found.reading.called(leaver)
            if name in _LEAVERS and not (labels and labels[-1] >= item.span.start):
                if isinstance(item, Call):
                    message = f"this never runs, because of the `@{name}` before it"
                    yield found.warning(
                        message, item, f"Move it above the `@{name}`, or remove it."
                    )
                break


def _may_be_label(found: Findings, item: Item) -> bool:
    return isinstance(item, Ungrouped) or found.reading.called(item) in ("label", "symbol.new")
