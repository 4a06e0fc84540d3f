"""Turns the types and signatures that a program writes into the checker's."""

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto

from boa_kernel.dialects.boboscript.constants import constant_value, tentative_value
from boa_kernel.dialects.boboscript.names import Names
from boa_kernel.dialects.boboscript.problems import type_error
from boa_kernel.dialects.boboscript.symbols import Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BROKEN,
    INT,
    PRIMITIVES,
    VOID,
    Array,
    Class,
    Defined,
    Parameter,
    Qualified,
    Signature,
    Type,
)
from boa_kernel.parsing.matchers import MAX_NESTING, Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error

ACCESS = ("public", "protected", "private")


class Role(Enum):
    VARIABLE = auto()
    MEMBER = auto()
    PARAMETER = auto()
    RESULT = auto()


def named_type(names: Names, path: tree.Path) -> Type:
    meaning, name = names.resolve(path), path.parts[-1]
    if isinstance(meaning, Defined):
        return meaning
    if primitive := PRIMITIVES.get(tree.word(path) or ""):
        return primitive
    if meaning:
        raise type_error(f"{wording.code(path.span.text)} is not a type", path.span)
    proper = name.text[0].upper() + name.text[1:]
    if proper in PRIMITIVES or isinstance(names.visible().get(proper), Defined):
        message = f"there is no type {wording.code(name.text)}: type names start in upper case"
        raise error(Kind.NAME, message, name.span, hint=f"Write `{proper}`.")
    raise names.unknown(name, is_type=True)


def declared_type(
    names: Names, node: tree.Type, role: Role, value: tree.Expression | None = None
) -> Qualified:
    """Reports what is wrong, and then gives BROKEN. `value` may settle the size of a `T[]`."""
    with names.problems.recovering():
        allowed = ("const", "final", *(ACCESS if role is Role.MEMBER else ()))
        words = qualifiers(node.qualifiers, allowed)
        type_ = named_type(names, node.path)
        if type_ == VOID and (role is not Role.RESULT or node.sizes):
            raise type_error("only a function's result can be `Void`", node.path.span)
        if len(node.sizes) > MAX_NESTING:
            raise error(Kind.LIMIT, f"an array has more than {MAX_NESTING} dimensions", node.span)
        for size in reversed(_sizes(names, node, role, value)):
            type_ = Array(type_, size)
        # Nothing but a reference can be fixed while what it refers to changes.
        is_frozen = "final" in words and not isinstance(type_, Class)
        return Qualified(type_, "const" in words or is_frozen, "final" in words and not is_frozen)
    return Qualified(BROKEN)


def qualifiers(tokens: Sequence[Token], allowed: Sequence[str]) -> set[str]:
    words: set[str] = set()
    for token in tokens:
        if token.text not in allowed:
            hint = "It applies to the members of a class." if token.text != "final" else None
            raise error(Kind.SYNTAX, f"`{token.text}` cannot stand here", token.span, hint=hint)
        if token.text in words or (token.text in ACCESS and words & set(ACCESS)):
            raise error(Kind.SYNTAX, f"`{token.text}` is one qualifier too many", token.span)
        words.add(token.text)
    return words


def access_of(tokens: Sequence[Token]) -> str:
    return next((token.text for token in tokens if token.text in ACCESS), "public")


def _sizes(
    names: Names, node: tree.Type, role: Role, value: tree.Expression | None
) -> list[int | None]:
    sizes, rows = [], [value] if value else []
    for written in node.sizes:
        lists = [row.items for row in rows if isinstance(row, tree.Braces)]
        if written:
            sizes.append(_written_size(names, written, role))
        elif role in (Role.PARAMETER, Role.RESULT):
            sizes.append(None)
        elif rows and len(lists) == len(rows) and any(lists):
            sizes.append(max(map(len, lists)))
        elif role is Role.VARIABLE and value and not isinstance(value, tree.Braces):
            sizes.append(None)
        else:
            hint = "Write it in the brackets, or give the values: `Int[] a = {1, 2};`."
            raise type_error("this array needs a size", node.span, hint)
        rows = [item for items in lists for item in items]
    return sizes


def _written_size(names: Names, node: tree.Expression, role: Role) -> int | None:
    # A notebook's function computes the size, so that it sees a new value of a top-level constant.
    may_change = role is Role.VARIABLE and names.routine and not names.module.header
    if may_change and tentative_value(names, node)[1]:
        return None
    size = constant_value(names, node)
    if role is Role.VARIABLE and size is None:
        return None
    if size is None:
        hint = "Use numbers, enum values and `const Int`s. Only a variable's size may be computed."
        raise type_error("this size must be a constant", node.span, hint)
    if size < 1:
        raise type_error(f"an array needs at least one element, and this size is {size}", node.span)
    return size


def find_constant(names: Names, symbol: Variable, value: tree.Expression | None) -> None:
    """Notes the value of a `const Int`, if that is known before running."""
    if value and symbol.declared == Qualified(INT, is_const=True):
        # Checking or running the initialiser will report any error.
        with suppress(ProgramError):
            symbol.constant, symbol.follows = tentative_value(names, value)


def signature(names: Names, node: tree.Function) -> Signature:
    parameters: list[Parameter] = []
    for each in node.parameters:
        if parameters and parameters[-1].is_optional and not each.default:
            message = "a parameter after one with a default needs a default too"
            names.problems.add(error(Kind.SYNTAX, message, each.span))
        declared = declared_type(names, each.type, Role.PARAMETER)
        parameters.append(Parameter(each.name.text, declared, each.default is not None))
    result = declared_type(names, node.result, Role.RESULT) if node.result else Qualified(VOID)
    is_const = any(token.text == "const" for token in node.qualifiers)
    return Signature(tuple(parameters), result, is_const)


def check_function_heading(names: Names, node: tree.Function, allowed: Sequence[str]) -> None:
    with names.problems.recovering():
        qualifiers(node.qualifiers, allowed)
        if node.result and node.name.text[0].isupper():
            message = "a function's name must start with a lower-case letter or `_`"
            raise error(Kind.SYNTAX, message, node.name.span, hint="Upper case is for types.")
