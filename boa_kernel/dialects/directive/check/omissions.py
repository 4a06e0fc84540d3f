"""Warns of a step that was left out: a `@return`, an `@ifelse`, or the counting in a loop."""

from collections.abc import Iterator
from itertools import pairwise

from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.reading import parts, within
from boa_kernel.dialects.directive.lower.grouping import Binary, Call, Ungrouped
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.dialects.mistakes.opposites import are_opposites
from boa_kernel.dialects.mistakes.rules.arithmetic import zero_divisor
from boa_kernel.dialects.mistakes.rules.branches import both_printed
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import insert_after

_LOOPS = ("for", "foreach", "while")


def missing_return(found: Findings) -> Iterator[Diagnostic]:
    """A directive's value is used, but its body ends by storing, or with a loop."""
    called, parent = found.reading.called, found.reading.parent
    used = {c.name for c in found.all(Call) if not isinstance(parent[c], tree.Lambda)}
    for definition in found.all(Call):
        name = tree.literal_token(parts(definition)[0]) if called(definition) == "def" else None
        if not name or name not in used or not found.reading.body(name):
            continue
        statements = parts(parts(definition)[-1])
        if found.reading.mentions(name) & {b"return", b"goto", b"error", b"print"}:
            continue
        if not statements or called(statements[-1]) not in ("var", "set", *_LOOPS):
            continue
        visible = {_stored(found, each) for each in statements} - {None}
        stored = [n for each in within(statements[-1]) if (n := _stored(found, each)) in visible]
        fix = None
        if len(set(stored)) == 1 and stored[0]:
            fix = insert_after(statements[-1].span, f" @return ${stored[0].decode()}")
        message = f"{wording.code('@' + name.decode())} has no `@return`, so its value is null"
        yield found.warning(message, parts(definition)[0], "End it with `@return`.", fix)


def _stored(found: Findings, item: Item) -> tree.Name | None:
    position = {"var": 1, "set": 0}.get(found.reading.called(item))
    return None if position is None else tree.literal_token(parts(item)[position])


def forgotten_else(found: Findings) -> Iterator[Diagnostic]:
    """Such as `@if c { @print "even" } @print "odd"`."""
    for block in found.all(tree.Lambda):
        for branch, after in pairwise(block.items):
            inside = parts(parts(branch)[-1]) if found.reading.called(branch) == "if" else ()
            if inside and are_opposites(_printed(found, inside[-1]), _printed(found, after)):
                hint = "Write `@ifelse`, with this in its second block."
                yield both_printed(inside[-1].span, after.span, hint)


def _printed(found: Findings, item: Item) -> str:
    is_fixed = found.reading.called(item) == "print" and isinstance(parts(item)[0], tree.Literal)
    return parts(item)[0].span.text if is_fixed else ""


def divisor_never_counted(found: Findings) -> Iterator[Diagnostic]:
    """Such as `($total / $count)`, after a loop that adds to `total` and forgets `count`."""
    if found.all(Ungrouped) or any(found.reading.is_users(c.name) for c in found.all(Call)):
        return
    changed = {_stored(found, c) for c in found.all(Call) if found.reading.called(c) == "set"}
    loops = [c.span.start for c in found.all(Call) if found.reading.called(c) in _LOOPS]
    for division in found.all(Binary):
        name = found.variables.meaning.get(division.right)
        if division.symbol not in ("/", "%") or not name or not name.call or name.name in changed:
            continue
        is_zero = len(name.uses) == 1 and parts(name.call)[-1].span.text in ("0", "0.0")
        if is_zero and any(name.call.span.end <= each < division.span.start for each in loops):
            yield zero_divisor(division.right.span, name.call.span)
