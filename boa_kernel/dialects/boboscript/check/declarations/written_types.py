"""Turns the types and signatures that a program writes into the checker's own.

    final Int[2][N] a   =>   Qualified(Array(Array(Int, 3), 2), is_const=True)     if N is 3

It assumes that every type's name is known, though its members may not be yet.
"""

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.declarations.constants import (
    constant,
    constant_and_sources,
)
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.scopes import Scopes
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import (
    INT,
    INVALID,
    PRIMITIVES,
    VOID,
    Array,
    Class,
    DefinedType,
    Parameter,
    Qualified,
    Signature,
    Type,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.parsing.matchers import MAX_NESTING, Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.edits import Edit

ACCESS = ("public", "protected", "private")


class Role(Enum):
    """What a type is written for. That decides its qualifiers, and which sizes may be left out."""

    VARIABLE = auto()
    MEMBER = auto()
    CLASS_MEMBER = auto()
    """Unlike a struct's, it may be an array that the constructor gives a size."""
    PARAMETER = auto()
    RESULT = auto()


class WrittenTypes:
    """Reads the types that are written in one module."""

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes
        self.constants: dict[tree.Expression, typed.Constant] = {}
        """The sizes and enum values that have been worked out, kept for the typed tree."""

    def declared_type(
        self, node: tree.Type, role: Role, value: tree.Expression | None = None
    ) -> Qualified:
        """Reports any error, and then gives INVALID. `value` may decide the size of a `T[]`."""
        with self.scopes.problems.recovering():
            allowed = (
                "const",
                "final",
                *(ACCESS if role in (Role.MEMBER, Role.CLASS_MEMBER) else ()),
            )
            words = _qualifiers(node.qualifiers, allowed)
            type_ = named_type(self.scopes, node.path)
            if type_ == VOID and (role is not Role.RESULT or node.sizes):
                raise type_error("only a function's result can be `Void`", node.path.span)
            if len(node.sizes) > MAX_NESTING:
                message = f"an array has more than {MAX_NESTING} dimensions"
                raise error(Kind.LIMIT, message, node.span)
            for size in reversed(self._sizes(node, role, value)):
                type_ = Array(type_, size)
            if isinstance(type_, Class):
                return Qualified(type_, "const" in words, "final" in words)
            # Only a reference can be fixed while its object changes. Elsewhere `final` is `const`.
            return Qualified(type_, "const" in words or "final" in words)
        return Qualified(INVALID)

    def signature(self, node: tree.Function) -> Signature:
        parameters: list[Parameter] = []
        for each in node.parameters:
            if parameters and parameters[-1].is_optional and not each.default:
                message = "a parameter after one with a default needs a default too"
                self.scopes.problems.add(error(Kind.SYNTAX, message, each.span))
            declared = self.declared_type(each.type, Role.PARAMETER)
            parameters.append(Parameter(each.name.text, declared, each.default is not None))
        result = self.declared_type(node.result, Role.RESULT) if node.result else Qualified(VOID)
        is_const = any(token.text == "const" for token in node.qualifiers)
        return Signature(tuple(parameters), result, is_const, node.is_variadic)

    def check_function_heading(self, node: tree.Function, allowed: Sequence[str]) -> None:
        """`allowed` has the qualifiers that may come before `function`."""
        with self.scopes.problems.recovering():
            _qualifiers(node.qualifiers, allowed)
            if node.result and node.name.text[0].isupper():
                message = "a function's name must start with a lower-case letter or `_`"
                name = node.name.text[0].lower() + node.name.text[1:]
                hint = f"Write {wording.code(name)}. Upper case is for types."
                raise error(
                    Kind.SYNTAX, message, node.name.span, hint=hint, fix=Edit(node.name.span, name)
                )

    def record_constant(self, symbol: Variable, value: tree.Expression | None) -> None:
        """Notes the value of a `const Int`, if that is known before running."""
        if value and symbol.declared == Qualified(INT, is_const=True):
            # Checking or running the initialiser will report any error.
            with suppress(ProgramError):
                symbol.constant, symbol.constant_sources = constant_and_sources(self.scopes, value)

    def constant_sizes(self, node: tree.Type | None) -> typed.Sizes:
        """For a member's, parameter's or result's type, once `declared_type` has read it."""
        sizes = node.sizes if node else ()
        return tuple([self.constants.get(each) if each else None for each in sizes])

    def _sizes(
        self, node: tree.Type, role: Role, value: tree.Expression | None
    ) -> list[int | None]:
        """None is for a size that is known only when the program runs."""
        sizes, rows = [], [value] if value else []
        for written in node.sizes:
            lists = [row.items for row in rows if isinstance(row, tree.Braces)]
            if written:
                sizes.append(self._written_size(written, role))
            elif role in (Role.PARAMETER, Role.RESULT):
                sizes.append(None)
            elif rows and len(lists) == len(rows) and any(lists):
                sizes.append(max(map(len, lists)))
            elif not isinstance(value, tree.Braces) and (
                role is Role.CLASS_MEMBER or (role is Role.VARIABLE and value)
            ):
                sizes.append(None)
            else:
                hint = "Write it in the brackets, or give the values: `Int[] a = {1, 2};`."
                raise type_error("this array needs a size", node.span, hint)
            rows = [item for items in lists for item in items]
        return sizes

    def _written_size(self, node: tree.Expression, role: Role) -> int | None:
        scopes = self.scopes
        # A later cell may change a top-level constant. A notebook's function should then use the
        # new value, so it computes the size each time.
        may_change = role is Role.VARIABLE and scopes.function and not scopes.module.header
        if may_change and constant_and_sources(scopes, node)[1]:
            return None
        size = constant(scopes, node)
        if size is None:
            if role is Role.VARIABLE:
                return None
            hint = (
                "Use numbers, enum values and `const Int`s. Only a variable's size may be computed."
            )
            if role is Role.CLASS_MEMBER:
                hint = (
                    "Leave it out, as in `Int[] a;`. In the constructor, write `a = new Int[n];`."
                )
            raise type_error("this size must be a constant", node.span, hint)
        if size.value < 1:
            message = f"an array needs at least one element, and this size is {size.value}"
            raise type_error(message, node.span)
        self.constants[node] = size
        return size.value


def named_type(scopes: Scopes, path: tree.Path) -> Type:
    meaning, name = scopes.resolve(path), path.parts[-1]
    if isinstance(meaning, DefinedType):
        return meaning
    if primitive := PRIMITIVES.get(tree.word(path) or ""):
        return primitive
    if meaning:
        raise type_error(f"{wording.code(path.span.text)} is not a type", path.span)
    capitalised = name.text[0].upper() + name.text[1:]
    if capitalised in PRIMITIVES or isinstance(scopes.visible().get(capitalised), DefinedType):
        message = f"there is no type {wording.code(name.text)}: type names start in upper case"
        raise error(
            Kind.NAME,
            message,
            name.span,
            hint=f"Write `{capitalised}`.",
            fix=Edit(name.span, capitalised),
        )
    raise scopes.unknown(name, is_type=True)


def access_of(tokens: Sequence[Token]) -> str:
    return next((token.text for token in tokens if token.text in ACCESS), "public")


def _qualifiers(tokens: Sequence[Token], allowed: Sequence[str]) -> set[str]:
    words: set[str] = set()
    for token in tokens:
        if token.text not in allowed:
            hint = "It applies to the members of a class." if token.text != "final" else None
            raise error(Kind.SYNTAX, f"`{token.text}` cannot stand here", token.span, hint=hint)
        if token.text in words or (token.text in ACCESS and words & set(ACCESS)):
            raise error(Kind.SYNTAX, f"`{token.text}` is one qualifier too many", token.span)
        words.add(token.text)
    return words
