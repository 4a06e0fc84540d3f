"""Warns of a directive that is given no value, or is used for what another one does."""

from collections.abc import Iterator

from boa_kernel.dialects.directive.check.dropped import CONTROL
from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.respelling.words import Rule
from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit, insert_after

_GIVE_NOTHING = ("print", "write", "var", "set", "def", *CONTROL)


def missing_values(found: Findings) -> Iterator[Diagnostic]:
    """A directive that gives nothing, where a value is wanted."""
    for call in found.all(Call):
        name = found.reading.called(call)
        value = call.arguments[-1] if call.arguments else None
        if not isinstance(value, Call):
            continue
        inner = found.reading.called(value)
        is_below = value.span.position.line > call.span.position.line
        if is_below and inner in _GIVE_NOTHING and name and name not in CONTROL:
            message = f"`@{name}` lacks a value, so it takes the `@{inner}` below as one"
            head = tree.Item(call.span.prefix(len(call.heading)))
            yield found.respelled(message, head, f"{Rule.MISSING}\nIt is `{call.directive.usage}`.")
        elif name in ("print", "write", "var", "set") and _has_no_result(found, value):
            message = f"`{value.heading}` has no result, so this is null"
            hint = f"End its body with `@return value`. If it prints, call `{value.heading}` alone."
            yield found.warning(message, value, hint)


def _has_no_result(found: Findings, call: Call) -> bool:
    """Only a body that prints counts: any other that lacks a `@return` has its own warning."""
    body, names = found.reading.body(call.name), found.reading.mentions(call.name)
    if not body or (len(body.items) == 1 and not isinstance(body.items[0], tree.Head)):
        return False
    return b"print" in names and not names & {b"return", b"goto", b"error"}


def misused_directives(found: Findings) -> Iterator[Diagnostic]:
    for call in found.all(Call):
        name, block = found.reading.called(call), found.user(call)
        first = call.arguments[0] if call.arguments else call
        token, around = tree.literal_token(first), found.reading.called(found.user(block))
        if not isinstance(block, tree.Lambda) or found.reading.parent[call] is not block:
            continue
        if name == "input" and block.items[-1] is not call and _is_read_later(found, first):
            message = f"{wording.code(first.span.text)} is the prompt, and the answer is dropped"
            yield found.respelled(message, call, Rule.INPUT)
        elif name == "def" and around == "class":
            if not any(each.name == token for each in found.all(Call)):
                message, fix = (
                    "in a class, `@def` does not make a method",
                    Edit(call.span.prefix(4), "@method"),
                )
                yield found.warning(message, first, "Write `@method`.", fix)
        elif name == "def" and token == b"main" and block.items[-1] is call and _is_alone(found):
            message = "this only defines `@main`: it does not run until something calls it"
            hint = "To run it now, call `@main`. A later cell can also call it."
            yield found.warning(message, first, hint, insert_after(call.span, "\n@main"))
        elif (name, token, around) == ("set", b"element", "foreach") and block.items[-1] is call:
            hint = "Count with `@for`, and use `@array.set`. Or make a new array with `@map`."
            yield found.warning("`$element` is a copy, so the array stays the same", call, hint)


def _is_read_later(found: Findings, prompt: Item) -> bool:
    """Whether it is a variable whose last use is not as a prompt."""
    declared = found.variables.meaning.get(prompt) if isinstance(prompt, tree.Variable) else None
    return bool(declared and found.reading.called(found.user(declared.uses[-1])) != "input")


def _is_alone(found: Findings) -> bool:
    """Whether the cell is a whole program, whose `@main` takes nothing and is not used."""
    main, names = found.reading.find(b"main"), {each.name for each in found.all(Call)}
    return bool(main and not main.parameter_names and not names & {b"main", b"export"})
