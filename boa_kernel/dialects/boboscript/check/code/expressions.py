"""Checks an expression, and gives its typed node.

    total += n   =>   CompoundAssignment("+", Read(total), Conversion(Double, Read(n)))

It assumes that `scopes` stands at the expression. A mistake raises ProgramError, or
AlreadyReported if it is in `scopes.problems` already. The statement around it catches both.
"""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import calls, operators, places
from boa_kernel.dialects.boboscript.check.code.brace_lists import brace_list
from boa_kernel.dialects.boboscript.check.code.conversions import (
    convert,
    is_decimal_literal,
    mismatch,
    with_type,
)
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, quoted_text, type_error
from boa_kernel.dialects.boboscript.check.scopes import (
    CURSOR,
    CursorReached,
    EnumValue,
    Meaning,
    Scopes,
)
from boa_kernel.dialects.boboscript.check.symbols import Function, Variable
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    NUMBERS,
    PRIMITIVES,
    STRING,
    VOID,
    DefinedType,
    Enum,
    Field,
    Method,
    Qualified,
    Record,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_LITERAL_TYPES: dict[type, Type] = {bool: BOOL, int: INT, float: DOUBLE, str: STRING}


class ExpressionChecker:
    """`OperandChecker` describes `value`, `values` and `converted`."""

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes

    def expression(self, node: tree.Expression) -> typed.Expression:
        span = node.span
        match node:
            case tree.Path():
                return self._path(node)
            case tree.Literal():
                return typed.Literal(span, _LITERAL_TYPES.get(type(node.value), NULL), node.value)
            case tree.Character():
                return typed.Literal(span, CHAR, node.code)
            case tree.Binary():
                left, right = self.values([node.left, node.right])
                return operators.binary(span, node.operator.text, left, right)
            case tree.Unary():
                return operators.unary(span, node.operator.text, self.value(node.operand))
            case tree.Group():
                return _group(span, self.expression(node.inner))
            case tree.Member():
                return self._member(node)
            case tree.Index():
                array, index = self.values([node.array, node.index])
                return places.element(span, array, index)
            case tree.Call():
                return calls.call(self, node)
            case tree.New():
                return calls.new(self, node)
            case tree.NewArray():
                return calls.new_array(self, node)
            case tree.Assignment():
                return self._assignment(node)
            case tree.Step():
                return self._increment(node)
            case tree.Conditional():
                return self._conditional(node, self.expression)
        hint = "Use it where a struct or an array is declared, assigned, passed or returned."
        raise type_error("a `{ }` list has no type of its own", span, hint)

    def value(self, node: tree.Expression) -> typed.Expression:
        result = self.expression(node)
        if result.type is VOID:
            raise type_error(
                "this call has no value to use",
                node.span,
                "Its result is `Void`. Make the call a statement of its own.",
            )
        return result

    def values(self, nodes: Sequence[tree.Expression]) -> list[typed.Expression]:
        return self.scopes.problems.each(self.value, nodes)

    def condition(self, node: tree.Expression) -> typed.Expression:
        return operators.require_bool(self.value(node), "a condition")

    def converted(
        self,
        node: tree.Expression,
        target: Qualified,
        subject: str,
        computed: typed.Sizes = (),
        *,
        by_reference: bool = False,
    ) -> typed.Expression:
        if isinstance(node, tree.Braces):
            return brace_list(self, node, target, subject, computed)
        value = self._value_for_float(node) if target.type is FLOAT else self.value(node)
        return convert(value, target, subject, computed, by_reference=by_reference)

    def _value_for_float(self, node: tree.Expression) -> typed.Expression:
        """Where a Float is wanted, a decimal literal becomes one, even as a branch of `?:`."""
        if isinstance(node, tree.Conditional):
            return self._conditional(node, self._value_for_float)
        if isinstance(node, tree.Group) and isinstance(tree.ungrouped(node), tree.Conditional):
            inner = self._value_for_float(node.inner)
            # An error about this value underlines the `?:` without its brackets.
            return _group(inner.span, inner)
        value = self.value(node)
        return with_type(value, FLOAT) if is_decimal_literal(value) else value

    def _path(self, node: tree.Path) -> typed.Expression:
        scopes, span, name = self.scopes, node.span, node.parts[-1]
        match meaning := scopes.resolve(node):
            case Variable():
                return places.variable(span, meaning)
            case EnumValue():
                return typed.EnumValue(span, meaning.enum, meaning.name)
            case Field():
                owner = places.receiver(scopes, span, is_written=False)
                return places.member(scopes, span, owner, meaning)
            case None if name.text == "self" and scopes.receiver:
                return places.receiver(scopes, span, is_written=True)
            case None if name.text not in LIBRARY and name.text not in PRIMITIVES:
                raise scopes.unknown(name)
        if isinstance(meaning, DefinedType) or (meaning is None and name.text in PRIMITIVES):
            hint = f"Declare a variable of this type, as in `{name.text} x;`, and use that."
            if isinstance(meaning, Enum):
                hint = f"For one of its values, write `{name.text}::NAME`."
            raise type_error(f"{wording.code(name.text)} is a type, not a value", span, hint)
        called = meaning.signature if isinstance(meaning, Function | Method) else LIBRARY[name.text]
        raise _function_not_called(name, takes_nothing=not called.parameters)

    def _member(self, node: tree.Member) -> typed.Member:
        if node.name.text == CURSOR:
            raise CursorReached(self._members_offered_by(node.owner))
        owner = self.value(node.owner)
        member = places.find_member(owner, node.name)
        if not isinstance(member, Field):
            raise _function_not_called(node.name, takes_nothing=not member.signature.parameters)
        return places.member(self.scopes, node.span, owner, member)

    def _members_offered_by(self, node: tree.Expression) -> dict[str, Meaning]:
        """What completion offers after this expression and a dot."""
        if parent := self.scopes.parent_named_by(node):
            inherited = self.scopes.usable_members(parent).items()
            return {name: each for name, each in inherited if not isinstance(each, Field)}
        owner = self.value(node)
        members = self.scopes.usable_members(owner.type) if isinstance(owner.type, Record) else {}
        return {
            name: each
            for name, each in members.items()
            if not (owner.is_const and isinstance(each, Method) and not each.signature.is_const)
        }

    def _assignment(self, node: tree.Assignment) -> typed.Expression:
        if isinstance(path := node.target, tree.Path) and node.operator.text == "=":
            self._require_declared(path, node.value)
        try:
            target = self.value(node.target)
            places.require_assignable(self.scopes, target)
        except (ProgramError, AlreadyReported):
            # The other side may have errors of its own to report.
            if not isinstance(node.value, tree.Braces):
                with self.scopes.problems.recovering():
                    self.value(node.value)
            raise
        span, type_, is_const = node.span, target.type, target.is_const
        declared, subject = Qualified(type_, is_const), wording.code(quoted_text(target.span))
        if node.operator.text == "=":
            value = self.converted(node.value, declared, subject)
            return typed.Assignment(span, type_, target, value, is_const=is_const)
        symbol = node.operator.text.removesuffix("=")
        amount = self._value_for_float(node.value) if type_ is FLOAT else self.value(node.value)
        operation = operators.binary(span, symbol, target, amount)
        if operation.type != type_:
            place, value_text = target.span.text, node.value.span.text
            value_text = f"({value_text})" if isinstance(node.value, tree.Binary) else value_text
            message = (
                f"{subject} must be {describe(type_)}, and this gives {describe(operation.type)}"
            )
            hint = f"Write the assignment out, and convert: `x = {type_}(x {symbol} y)`."
            raise type_error(
                message, span, hint, write=f"{place} = {type_}({place} {symbol} {value_text})"
            )
        return typed.CompoundAssignment(span, type_, symbol, target, operation.right)

    def _require_declared(self, target: tree.Path, value: tree.Expression) -> None:
        """The error's hint declares the name with the value's type."""
        name = target.parts[-1]
        if self.scopes.resolve(target) or name.text in ("self", *PRIMITIVES):
            return
        dimensions, type_ = "", None
        while isinstance(value, tree.Braces) and value.items:
            value, dimensions = value.items[0], dimensions + "[]"
        with self.scopes.problems.recovering():
            type_ = None if isinstance(value, tree.Braces) else self.value(value).type
        guess = STRING if '"' in value.span.text else INT
        spelt = None if type_ == NULL else f"{type_ or guess}{dimensions}"
        raise self.scopes.unknown(name, assigned=spelt)

    def _increment(self, node: tree.Step) -> typed.Increment:
        target, symbol = self.value(node.operand), node.operator.text
        if target.type not in NUMBERS:
            raise mismatch(f"`{symbol}` needs a number", target)
        places.require_assignable(self.scopes, target)
        return typed.Increment(node.span, target.type, symbol, target, node.is_prefix)

    def _conditional(
        self, node: tree.Conditional, check_branch: Callable[[tree.Expression], typed.Expression]
    ) -> typed.Conditional:
        condition, first, second = self.scopes.problems.each(
            lambda part: self.condition(part) if part is node.condition else check_branch(part),
            [node.condition, node.if_true, node.if_false],
        )
        type_ = operators.common_type(first, second, "`?:` cannot mix")
        return typed.Conditional(
            node.span,
            type_,
            condition,
            with_type(first, type_),
            with_type(second, type_),
            is_const=first.is_const or second.is_const,
            is_temporary=first.is_temporary and second.is_temporary,
        )


def _group(span: Span, inner: typed.Expression) -> typed.Group:
    return typed.Group(
        span, inner.type, inner, is_const=inner.is_const, is_temporary=inner.is_temporary
    )


def _function_not_called(name: Token, *, takes_nothing: bool = False) -> ProgramError:
    message = f"{wording.code(name.text)} is a function, not a value"
    return type_error(
        message,
        name.span,
        f"Call it: `{wording.shorten(name.text)}(...)`.",
        write=f"{name.text}()" if takes_nothing else None,
    )
