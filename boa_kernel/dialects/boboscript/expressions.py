"""Checks Boboscript's expressions, and gives their IR."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from boa_kernel.dialects.boboscript import calls, operators, places
from boa_kernel.dialects.boboscript.names import CURSOR, EnumValue, Meaning, Names, Reached
from boa_kernel.dialects.boboscript.problems import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.size_checks import Sizes, checked_first, checked_row, is_open
from boa_kernel.dialects.boboscript.symbols import Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BOOL,
    BROKEN,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    NUMBERS,
    PRIMITIVES,
    STRING,
    VOID,
    Array,
    Defined,
    Enum,
    Field,
    Method,
    Qualified,
    Record,
    Struct,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.values import (
    Typed,
    constant,
    convert,
    mismatch,
    numeric,
    owned,
    size_of,
    zero,
)
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.floats import nearest_f32
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_LITERAL_TYPES: dict[type, Type] = {bool: BOOL, int: INT, float: DOUBLE, str: STRING}


class ExpressionChecker:
    def __init__(self, names: Names) -> None:
        self.names = names

    def value(self, node: tree.Expression) -> Typed:
        result = self.expression(node)
        if result.type == VOID:
            raise type_error("this call has no value to use", node.span, "Its result is `Void`.")
        return result

    def values(self, nodes: Sequence[tree.Expression]) -> list[Typed]:
        return self.names.problems.each(self.value, nodes)

    def effect(self, node: tree.Expression) -> ir.Statement:
        """For an expression whose value is ignored."""
        if isinstance(node := tree.ungrouped(node), tree.Step):
            node = replace(node, is_prefix=True)
        return ir.Evaluate(node.span, _ignoring(self.expression(node).code))

    def expression(self, node: tree.Expression) -> Typed:
        match node:
            case tree.Path():
                return self._path(node)
            case tree.Literal():
                return constant(node.span, _LITERAL_TYPES.get(type(node.value), NULL), node.value)
            case tree.Character():
                return constant(node.span, CHAR, node.code)
            case tree.Binary():
                return operators.binary(
                    node.span, node.operator.text, *self.values([node.left, node.right])
                )
            case tree.Unary():
                return operators.unary(node.span, node.operator.text, self.value(node.operand))
            case tree.Group():
                return replace(self.expression(node.inner), span=node.span)
            case tree.Member():
                return self._member(node)
            case tree.Index():
                return places.element(node.span, *self.values([node.array, node.index]))
            case tree.Call():
                return calls.call(self, node)
            case tree.New():
                return calls.new(self, node)
            case tree.Assignment():
                return self._assignment(node)
            case tree.Step():
                return self._step(node)
            case tree.Conditional():
                return self._conditional(node, self.expression)
        hint = "Use it where a struct or an array is declared, assigned, passed or returned."
        raise type_error("a `{ }` list has no type of its own", node.span, hint)

    def converted(
        self,
        node: tree.Expression,
        target: Qualified,
        subject: str,
        sizes: Sizes = (),
        *,
        by_reference: bool = False,
    ) -> Typed:
        """For a value that is assigned, passed or returned, and so has a type to aim at."""
        if isinstance(node, tree.Braces):
            return self._braces(node, target, subject, sizes)
        value = self._towards(node, target.type)
        return convert(value, target, subject, sizes, by_reference=by_reference)

    def _towards(self, node: tree.Expression, target: Type) -> Typed:
        """A decimal literal becomes a Float where one is wanted."""
        inner = tree.ungrouped(node)
        if target == FLOAT and isinstance(inner, tree.Conditional):
            return self._conditional(inner, lambda branch: self._towards(branch, target))
        value = self.value(node)
        number = value.code.value if isinstance(value.code, ir.Constant) else None
        if target == FLOAT and value.type == DOUBLE and isinstance(number, float):
            return constant(node.span, FLOAT, nearest_f32(number))
        return value

    def _braces(
        self, node: tree.Braces, target: Qualified, subject: str, sizes: Sizes, copies: int = 1
    ) -> Typed:
        """`copies` counts it and its fellow rows. It is 0 if the whole has had its size checked."""
        span, type_ = node.span, target.type
        if isinstance(type_, Array):
            if type_.size is None and not (sizes and sizes[0]) and node.items:
                type_ = replace(type_, size=len(node.items))
            room, part = type_.size, Qualified(type_.element, target.is_const)
            parts = [(part, "an element")] * len(node.items)
        elif isinstance(type_, Struct):
            room = len(type_.fields)
            parts = [(each.declared, wording.code(each.name)) for each in type_.fields]
        elif type_ == BROKEN:
            raise AlreadyReported
        else:
            raise type_error(f"{subject} must be {describe(type_)}, not a `{{ }}` list", span)
        if room is not None and len(node.items) > room:
            message = f"{describe(type_)} has room for {wording.count(room, 'value')}"
            raise type_error(f"{message}, but is given {len(node.items)}", node.items[room].span)

        has_open_rows = is_open(type_, sizes)
        rows = copies * (room or 0) if has_open_rows else 0

        def part_at(index: int) -> ir.Expression:
            item, (declared, name) = node.items[index], parts[index]
            if isinstance(item, tree.Braces):
                return self._braces(item, declared, name, sizes[1:], rows).code
            value = self.converted(item, declared, name, sizes[1:])
            if rows:
                value = replace(value, code=checked_row(value.code, value.type, rows))
            return owned(value)

        given = tuple(self.names.problems.each(part_at, range(len(node.items))))
        code: ir.Expression
        if isinstance(type_, Struct):
            rest = [zero(span, declared.type) for declared, _ in parts[len(given) :]]
            code = aggregates.MakeRecord(span, type_.stored, (*given, *rest))
        else:
            size = size_of(span, type_, sizes)
            # A filler for every level of a nested list would take quadratic room.
            is_full = given and len(given) == room
            filler = None if is_full else zero(span, type_.element, sizes[1:])
            code = aggregates.MakeArray(span, type_.stored, size, given, filler)
        if copies and not has_open_rows:
            code = checked_first(code, type_, sizes, copies)
        return Typed(code, type_, span, is_fresh=True)

    def _path(self, node: tree.Path) -> Typed:
        meaning, name = self.names.resolve(node), node.parts[-1]
        match meaning:
            case Variable():
                return places.variable(node.span, meaning)
            case EnumValue(enum=enum):
                return constant(node.span, enum, enum.values[meaning.name])
            case Field():
                return places.field(self.names, node.span, self.receiver(node.span), meaning)
            case None if name.text == "self" and self.names.receiver:
                return self.receiver(node.span)
            case None if name.text not in LIBRARY and name.text not in PRIMITIVES:
                raise self.names.unknown(name)
        if isinstance(meaning, Defined) or (meaning is None and name.text in PRIMITIVES):
            hint = (
                f"For one of its values, write `{name.text}::NAME`."
                if isinstance(meaning, Enum)
                else None
            )
            raise type_error(f"{wording.code(name.text)} is a type, not a value", node.span, hint)
        raise _uncalled(name)

    def receiver(self, span: Span) -> Typed:
        assert self.names.receiver
        return replace(places.variable(span, self.names.receiver), barrier="`self` is final")

    def _member(self, node: tree.Member) -> Typed:
        parent = self.names.record.parent if self.names.record else None
        if node.name.text == CURSOR and parent and self.names.is_special(node.owner, "super"):
            inherited = self.names.usable_members(parent).items()
            raise Reached({name: each for name, each in inherited if not isinstance(each, Field)})
        owner = self.value(node.owner)
        if node.name.text == CURSOR:
            members = (
                self.names.usable_members(owner.type) if isinstance(owner.type, Record) else {}
            )
            raise Reached({n: m for n, m in members.items() if _is_usable(m, owner)})
        member = places.find_member(owner, node.name)
        if not isinstance(member, Field):
            raise _uncalled(node.name)
        is_result = isinstance(tree.ungrouped(node.owner), tree.Conditional | tree.Assignment)
        if is_result and isinstance(owner.type, Struct) and not owner.is_fresh:
            # These give a struct's value, not its variable. Only the member need be copied.
            part = places.field(self.names, node.span, replace(owner, is_fresh=True), member)
            return replace(part, code=owned(replace(part, is_fresh=False)))
        return places.field(self.names, node.span, owner, member)

    def _assignment(self, node: tree.Assignment) -> Typed:
        span, symbol = node.span, node.operator.text.removesuffix("=")
        try:
            target = self.value(node.target)
            places.require_assignable(target)
        except (ProgramError, AlreadyReported):
            if not isinstance(node.value, tree.Braces):
                with self.names.problems.recovering():
                    self.value(node.value)
            raise
        declared, subject = (
            Qualified(target.type, target.is_const),
            wording.code(places.text_of(target.span)),
        )
        if not symbol:
            code = places.store(span, target, self.converted(node.value, declared, subject).code)
            code = places.after_declaration(self.names, target, code)
        else:
            amount = self._towards(node.value, target.type)

            def update(place: Typed) -> ir.Expression:
                result = convert(operators.binary(span, symbol, place, amount), declared, subject)
                return places.store(span, place, result.code)

            code = places.locating_once(target, update)
        return Typed(code, target.type, span, target.is_const)

    def _step(self, node: tree.Step) -> Typed:
        span, target = node.span, self.value(node.operand)
        if target.type not in NUMBERS:
            raise mismatch(f"`{node.operator.text}` needs a number", target)
        places.require_assignable(target)

        def stepped(place: Typed, old: ir.Expression) -> ir.Expression:
            one = constant(span, INT, 1)
            result = operators.binary(span, node.operator.text[0], replace(place, code=old), one)
            return places.store(span, place, numeric(result, target.type).code)

        def update(place: Typed) -> ir.Expression:
            if node.is_prefix:
                return stepped(place, place.code)
            return building.holding(
                [place.code],
                lambda old: ir.Sequence(
                    span, old.type, (ir.Evaluate(span, stepped(place, old)),), old
                ),
            )

        return Typed(places.locating_once(target, update), target.type, span)

    def _conditional(
        self, node: tree.Conditional, check: Callable[[tree.Expression], Typed]
    ) -> Typed:
        test, first, second = self.names.problems.each(
            lambda part: self.condition(part) if part is node.condition else check(part),
            [node.condition, node.if_true, node.if_false],
        )
        type_ = operators.common_type(first, second, "`?:` cannot mix")
        codes = [
            numeric(each, type_).code if type_ in NUMBERS else each.code for each in (first, second)
        ]
        code = ir.Choose(node.span, type_.stored, test.code, *codes)
        is_const, is_fresh = first.is_const or second.is_const, first.is_fresh and second.is_fresh
        return Typed(code, type_, node.span, is_const, is_fresh)

    def condition(self, node: tree.Expression) -> Typed:
        value = self.value(node)
        operators.condition(value)
        return value


def _is_usable(member: Meaning, owner: Typed) -> bool:
    return not (owner.is_const and isinstance(member, Method) and not member.signature.is_const)


def _uncalled(name: Token) -> ProgramError:
    message = f"{wording.code(name.text)} is a function, not a value"
    return type_error(message, name.span, f"Call it: `{wording.shorten(name.text)}(...)`.")


def _ignoring(code: ir.Expression) -> ir.Expression:
    """A call may run off its function's end, as long as nothing wants its value."""
    if isinstance(code, ir.Choose):
        return replace(code, if_true=_ignoring(code.if_true), if_false=_ignoring(code.if_false))
    return code.call if isinstance(code, ir.RequireResult) else code
