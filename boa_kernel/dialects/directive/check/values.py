"""Warns of values that are not what they look like, and of loops and variables that misfire."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.directive.check.dropped import CONTROL
from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.reading import parameter_kinds, parts, unbracketed, within
from boa_kernel.dialects.directive.check.respelling.words import CONSTANTS, Rule
from boa_kernel.dialects.directive.check.variables import NUMBERS
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.grouping import Binary, Call, Ungrouped
from boa_kernel.dialects.directive.model.directives import Builtin, Effect
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit, insert_before, surround

_TAKE_NAMES = {b"set", b"var", b"def", b"context", b"token.string", b"goto", b"call", b"put"}
_LONGEST_LOOP = 2_000
"""Characters. A longer loop is not examined, so that the work stays linear."""


def tokens_as_values(found: Findings) -> Iterator[Diagnostic]:
    """Only where any value will do. Elsewhere a token is an error when it is reached."""
    for item in found.all(tree.Literal):
        if not (name := tree.literal_token(item)) or not _takes_any_value(found, item):
            continue
        word, user = name.decode(), found.user(item)
        is_shown = found.reading.called(user) in ("print", "write") or isinstance(user, tree.Array)
        if item in found.variables.meaning:
            message = f"{wording.code(word)} is a token here, and not the variable's value"
            hint = f"Write {wording.code('$' + word)}. For the word itself, use double quotes."
            yield found.respelled(message, item, hint, insert_before(item.span, "$"))
        elif (ours := CONSTANTS.get(word.lower())) and word not in ("none", "nil") and not is_shown:
            message = f"`{word}` is only a token" + ", and so is true" * (ours != "@true")
            yield found.respelled(message, item, f"Write `{ours}`.", Edit(item.span, ours))


def _takes_any_value(found: Findings, item: Item) -> bool:
    user = found.user(item)
    match user:
        case Binary():
            return user.symbol in ("==", "!=", "&&", "||")
        case grouping.Prefixed():
            return user.symbol == "!"
        case grouping.Choice():
            return user.condition is item
        case tree.Array():
            is_all_names = all(
                e in found.variables.meaning for e in user.items[:20] if tree.literal_token(e)
            )
            name = found.reading.called(found.user(user))
            return is_all_names and name in (
                "print",
                "var",
                "set",
                "return",
                "foreach",
                "call",
                "new",
            )
        case Call():
            index = next(n for n, each in enumerate(user.arguments) if unbracketed(each) is item)
            name, body = found.reading.called(user), found.reading.body(user.name)
            if name == "set" and not tree.literal_token(user.arguments[0]):
                return False
            if name == "var" and index == 2:
                return user.arguments[0].span.text == "@any"
            if found.reading.mentions(user.name) & _TAKE_NAMES:
                return False
            is_known = body or not found.reading.is_users(user.name)
            return parameter_kinds(user.directive)[index] == "any" and bool(is_known)
    return False


def odd_literals(found: Findings) -> Iterator[Diagnostic]:
    for item in found.all(tree.Literal):
        text = item.span.prefix(100).text
        if item in found.variables.in_text:
            name = found.variables.in_text[item][0]
            message = f"the variable {wording.code(name)} is inside a string, where it is only text"
            yield found.respelled(message, item, Rule.PLACEHOLDER)
        elif re.fullmatch("0[1-7][0-7]|00[1-7][0-7]", text):
            message = f"a number that starts with 0 is octal, so this is {item.value!r}"
            hint = "Remove the leading zeros."
            yield found.warning(message, item, hint, Edit(item.span, text.lstrip("0")))
    for call in found.all(Call):
        name, last = found.reading.called(call), next(reversed(call.arguments), call)
        if name in ("if", "ifelse") and isinstance(call.arguments[0], tree.Lambda):
            message = "a lambda is always true, whatever is in it"
            yield found.respelled(message, call.arguments[0], Rule.CONDITION)
        elif name in ("print", "write") and isinstance(last, tree.Lambda) and len(last.items) == 1:
            if not isinstance(last.items[0], tree.Formula):
                yield found.respelled("this prints a lambda, and not what is in it", last)
        elif name in ("print", "write") and last.span.prefix(1).text == "'":
            text = last.span.text[1:-1]
            message, hint = (
                "single quotes give a character's code",
                "For text, write double quotes.",
            )
            yield found.warning(
                message, last, hint, Edit(last.span, f'"{text}"') if text != '"' else None
            )
        elif name == "array.new" and (kind := found.variables.kind(last)) in ("array", "dict"):
            is_meant = isinstance(last, tree.Variable) or last.span.prefix(2).text == "[]"
            hint = "Changing one would change them all. `@map` makes a new one for each."
            fix = insert_before(call.span, "@map "), *surround(last.span, "0 { ", " }")
            if not is_meant:
                yield found.warning(
                    f"every element is this same {kind}, not a copy", last, hint, fix
                )


def odd_operations(found: Findings) -> Iterator[Diagnostic]:
    for each in found.all(Binary):
        left, right = unbracketed(each.left), unbracketed(each.right)
        kinds = found.variables.kind(left), found.variables.kind(right)
        is_constant = isinstance(right, tree.Literal) and not isinstance(left, tree.Literal)
        if each.symbol in ("==", "!=") and is_constant and kinds[0] != "token":
            if (
                kinds[0] != kinds[1]
                and "string" in kinds
                and {*kinds} < {"string", "token", *NUMBERS}
            ):
                yield _never_equal(found, each, kinds)
        elif each.symbol == "||" and is_constant and getattr(left, "symbol", "") == "==":
            assert isinstance(left, Binary)
            message = f"{wording.code(right.span.text)} is a condition of its own here"
            hint = "Each side of `||` needs a whole comparison."
            yield found.warning(
                message, right, hint, insert_before(right.span, f"{left.left.span.text} == ")
            )
        elif each.symbol in ("+", "-") and _calls_itself_unchanged(
            found, call := _last_operand(each.left)
        ):
            argument = parts(call)[-1]
            message = f"this calls itself with {wording.code(argument.span.text)} unchanged"
            hint = "Arguments bind tighter than operators, so put the new value in brackets."
            yield found.warning(
                message, call, hint, surround(argument.span.through(each.span), "(", ")")
            )
        elif each.symbol == "^" and _looks_like_a_power(left, right):
            message, hint = (
                "`^` is exclusive or, not a power",
                f"{Rule.POWER} For bits, write `0x`.",
            )
            new = f"@pow {each.left.span.text} {each.right.span.text}"
            yield found.warning(message, each, hint, Edit(each.span, new))


def _last_operand(item: Item) -> Item:
    return item.right if isinstance(item, Binary) else item


def _calls_itself_unchanged(found: Findings, call: Item) -> bool:
    if (
        not isinstance(call, Call)
        or not call.arguments
        or not (body := found.reading.body(call.name))
    ):
        return False
    is_inside = (
        body.span.source is call.span.source and body.span.start < call.span.start < body.span.end
    )
    return is_inside and all(e.span.prefix(4).text == f"${n}" for n, e in enumerate(call.arguments))


def _looks_like_a_power(left: Item, right: Item) -> bool:
    return left.span.text in ("2", "10") or (
        right.span.text == "2" and left.span.text[0] in "$123456789"
    )


def _never_equal(found: Findings, test: Binary, kinds: tuple[str, str]) -> Diagnostic:
    first, second = map(wording.with_article, kinds)
    message, text = f"{first} is never equal to {second}", test.right.span.text
    if kinds[0] == "string":
        hint = (
            "Single quotes give a character's code."
            if text[0] == "'"
            else "Compare it with a string."
        )
        new = '"{}"'.format(text.strip("'"))
    elif getattr(unbracketed(test.left), "symbol", "") == "->" and len(text) == 3:
        hint, new = "`->` gives a character's code, and so do single quotes.", f"'{text[1]}'"
    else:
        hint, new = "A number has no quotes.", text[1:-1] if text[1:-1].isdigit() else ""
    return found.warning(message, test, hint, Edit(test.right.span, new) if new else None)


def odd_loops(found: Findings) -> Iterator[Diagnostic]:
    for call in found.all(Call):
        match found.reading.called(call), call.arguments:
            case "for", [_, tree.Literal(value=int(start)), tree.Literal(value=int(stop)), _]:
                if start > stop:
                    yield _never_runs(found, call)
            case "for", [_, first, tree.Literal(value=0), _] if "@length" in first.span.text:
                yield _never_runs(found, call)
            case "while", [tree.Lambda(items=[test]), body] if isinstance(body, tree.Lambda):
                if call.span.end - call.span.start < _LONGEST_LOOP:
                    yield from _endless(found, test, body)


def _never_runs(found: Findings, call: Call) -> Diagnostic:
    message = "`@for` only counts up, so this loop never runs"
    hint = "To count down, use `@while`, or count up and subtract, as in `(10 - $i)`."
    return found.warning(message, tree.Item(call.span.through(call.arguments[2].span)), hint)


def _endless(found: Findings, test: Item, body: tree.Lambda) -> Iterator[Diagnostic]:
    names = {each.name for each in within(test) if isinstance(each, tree.Variable)}
    if not names or any(
        isinstance(e, Call | Ungrouped) or getattr(e, "symbol", "") == "->" for e in within(test)
    ):
        return
    for each in within(body):
        name = found.reading.called(each)
        if name == "set":
            if tree.literal_token(parts(each)[0]) in (*names, None):
                return
        elif isinstance(each, Call):
            is_harmless = (
                isinstance(each.directive, Builtin) and each.directive.effect <= Effect.READS
            )
            if name == "error" or not (
                is_harmless or name in ("print", "write", "int", "any", "var", *CONTROL)
            ):
                return
        if isinstance(each, Ungrouped) or (
            name in CONTROL and not isinstance(parts(each)[-1], tree.Lambda)
        ):
            return
    listed = wording.listing([wording.code(f"${each.decode()}") for each in sorted(names)], "or")
    message = f"nothing in this loop changes {listed}, so once it starts it never ends"
    yield found.warning(message, test, "Change it with `@set` inside the second pair of braces.")


def hidden_variables(found: Findings) -> Iterator[Diagnostic]:
    """A `@var` in a block, where `@set` was meant, or in a class, where `@field` was."""
    for new in found.variables.declared:
        assert new.call
        head = new.call.span.prefix(new.call.arguments[1].span.start - new.call.span.start)
        if new.uses:
            continue
        if new.hides:
            message = (
                f"this makes another {wording.code('$' + new.name.decode())}, for this block only"
            )
            hint = "To change the one outside, write `@set`. Otherwise, choose another name."
            yield found.warning(message, new.call, hint, Edit(head, "@set "))
        elif found.reading.called(found.user(found.user(new.call))) == "class":
            message = "in a class, `@var` does not make a field"
            yield found.warning(
                message, new.call, "Write `@field`.", Edit(head.prefix(4), "@field")
            )
