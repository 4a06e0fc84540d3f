"""IR for expressions. This is where arrays and structs are copied, because they are value types.

    f(point)   =>   require_result(f(copy(point), omitted))    if f has an optional parameter

It assumes a typed tree without errors. Python's stack follows the tree's depth, so the methods
call each other directly: a call through `map` or `*arguments` would use up the C stack.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.errors import quoted_text
from boa_kernel.dialects.boboscript.check.types import (
    DOUBLE,
    FLOAT,
    NUMBERS,
    STRING,
    VOID,
    Array,
    Class,
    Signature,
    Struct,
    is_unsized_array,
    is_value_aggregate,
)
from boa_kernel.dialects.boboscript.lower import assignments, operators, size_checks, zeros
from boa_kernel.dialects.boboscript.lower.library import library_call
from boa_kernel.dialects.boboscript.lower.size_checks import ComputedSizes
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.floats import nearest_f32
from boa_kernel.text.source import Span


class ExpressionLowerer:
    def __init__(self, *, is_in_function: bool) -> None:
        self._is_in_function = is_in_function

    def expression(self, node: typed.Expression, sizes: ComputedSizes = ()) -> ir.Expression:
        """`sizes` are those of the variable that the expression initialises, if it does."""
        span = node.span
        match node:
            case typed.Read() | typed.Self() | typed.Super():
                variable = node.symbol.variable
                return ir.Load(span, variable.type, variable)
            case typed.Literal():
                if node.value is None:
                    return ir.Null(span, node.type.ir_type)
                return ir.Constant(span, node.type.ir_type, node.value)
            case typed.Binary():
                left, right = self.expression(node.left), self.expression(node.right)
                return operators.binary(span, node.operator, node.left.type, left, right)
            case typed.Conversion():
                return self._conversion(node, sizes)
            case typed.Group():
                return self.expression(node.inner)
            case typed.Member():
                return self._member(node)
            case typed.Index():
                return self._index(node)
            case typed.Assignment() if isinstance(node.type, Array):
                place, value = self.expression(node.target), self.copied(node.value)
                return assignments.give_size(node, place, value)
            case typed.Assignment():
                place, value = self.expression(node.target), self.expression(node.value)
                code = assignments.store(node, place, value)
                return (
                    assignments.with_declaration_check(node, code) if self._is_in_function else code
                )
            case typed.CompoundAssignment():
                place, value = self.expression(node.target), self.expression(node.value)
                return assignments.compound_assignment(node, place, value)
            case typed.Increment():
                place = self.expression(node.target)
                return assignments.increment(node, place, gives_old_value=not node.is_prefix)
            case typed.Call():
                return self._call(node)
            case typed.MethodCall():
                return self._method_call(node)
            case typed.LibraryCall():
                return library_call(node, [self.expression(each) for each in node.arguments])
            case typed.New():
                instance = zeros.blank_record(span, node.type)
                return self.constructor_call(span, node.type, instance, node.arguments)
            case typed.NewArray():
                computed = [self.expression(each) for each in node.sizes]
                return building.holding(computed, partial(zeros.new_array, span, node.type))
            case typed.Unary():
                return operators.unary(span, node.operator, self.expression(node.operand))
            case typed.Cast():
                return operators.cast(node, self.expression(node.operand))
            case typed.EnumValue():
                return ir.Constant(span, node.type.ir_type, node.type.values[node.name])
            case typed.Conditional():
                test = self.expression(node.condition)
                first, second = self.expression(node.if_true), self.expression(node.if_false)
                return ir.Choose(span, node.type.ir_type, test, first, second)
        assert isinstance(node, typed.Braces)
        return self._braces(node, sizes, copies=1)

    def effect(self, node: typed.Expression) -> ir.Statement:
        """For an expression whose value is ignored."""
        if isinstance(node := typed.ungrouped(node), typed.Increment):
            code = assignments.increment(node, self.expression(node.target), gives_old_value=False)
        else:
            code = _without_result_check(self.expression(node))
        return ir.Evaluate(node.span, code)

    def copied(self, node: typed.Expression, sizes: ComputedSizes = ()) -> ir.Expression:
        """The value for a new variable, member, element or parameter to hold."""
        return copy_if_shared(node, self.expression(node, sizes))

    def constructor_call(
        self, span: Span, type_: Class, instance: ir.Expression, given: Sequence[typed.Expression]
    ) -> ir.Expression:
        """Runs the class's constructor on the instance, and gives the instance."""
        method, record = type_.constructor, type_.ir_type
        arguments = (instance, *self._arguments(span, method.signature, given))
        return aggregates.CallMethodOf(span, record, record, method.ir_method, arguments)

    def _conversion(self, node: typed.Conversion, sizes: ComputedSizes) -> ir.Expression:
        value, source, target = self.expression(node.operand), node.operand.type, node.type
        if isinstance(source, Array) and isinstance(target, Array):
            return size_checks.with_length_checks(node.span, value, source, target, sizes)
        if source is DOUBLE and target is FLOAT:
            assert isinstance(value, ir.Constant)
            assert isinstance(value.value, float)
            return ir.Constant(node.span, FLOAT.ir_type, nearest_f32(value.value))
        return operators.convert_number(node.span, value, target) if target in NUMBERS else value

    def _member(self, node: typed.Member) -> ir.Expression:
        owner, slot = self.expression(node.owner), node.field.slot
        code = aggregates.Field(node.span, slot.type, owner, slot, quoted_text(node.owner.span))
        if node.is_temporary and not node.owner.is_temporary and is_value_aggregate(node.type):
            # In `(c ? p : q).part`, copying the member is cheaper than copying the whole struct.
            return aggregates.Copy(node.span, code.type, code)
        return code

    def _index(self, node: typed.Index) -> ir.Expression:
        array, index = self.expression(node.array), self.expression(node.index)
        text = quoted_text(node.array.span)
        if node.array.type is STRING:
            return building.intrinsic(node.span, intrinsics.CHARACTER_AT, array, index, text)
        return aggregates.Element(node.span, node.type.ir_type, array, index, text)

    def _call(self, node: typed.Call) -> ir.Expression:
        function = node.function
        arguments = self._arguments(node.span, function.signature, node.arguments)
        call = ir.Call(node.span, node.type.ir_type, function.variable, arguments)
        return _with_result_check(node, call, function.short_name)

    def _method_call(self, node: typed.MethodCall) -> ir.Expression:
        span, result, method = node.span, node.type.ir_type, node.method
        owner = self.expression(node.owner)
        arguments = self._arguments(span, method.signature, node.arguments)
        call: ir.Invocation
        if isinstance(node.owner, typed.Super):
            parent = node.owner.type.ir_type
            call = aggregates.CallMethodOf(
                span, result, parent, method.ir_method, (owner, *arguments)
            )
        else:
            text = quoted_text(node.owner.span)
            call = aggregates.CallVirtual(span, result, owner, method.ir_method, arguments, text)
        return _with_result_check(node, call, method.name)

    def _arguments(
        self, span: Span, signature: Signature, given: Sequence[typed.Expression]
    ) -> tuple[ir.Expression, ...]:
        types = [each.declared.type for each in signature.parameters]
        arguments = [
            self.expression(each) if is_unsized_array(type_) else self.copied(each)
            for each, type_ in zip(given, types, strict=False)
        ]
        arguments += [ir.Omitted(span, type_.ir_type) for type_ in types[len(given) :]]
        if signature.is_variadic:
            extra = given[len(types) :]
            values = tuple([self.expression(each) for each in extra])
            read_only = tuple([each.is_const and isinstance(each.type, Array) for each in extra])
            arguments.append(ir.VariadicArguments(span, VOID.ir_type, values, read_only))
        return tuple(arguments)

    def _braces(self, node: typed.Braces, sizes: ComputedSizes, copies: int) -> ir.Expression:
        """`copies` is how many rows like this one the whole array has, for checking the size limit.

        It is 0 if a list around this one has made that check already.
        """
        span, type_ = node.span, node.type
        # If the size of a row is not in the type, as in `Int[][]`, each row makes the check.
        is_left_to_rows = size_checks.has_unknown_size(type_, sizes)
        rows = copies * (type_.size or 0) if is_left_to_rows and isinstance(type_, Array) else 0
        items = tuple([self._item(each, sizes[1:], rows) for each in node.items])
        code: ir.Expression
        if isinstance(type_, Struct):
            rest = [zeros.zero(span, each.declared.type) for each in type_.fields[len(items) :]]
            code = aggregates.MakeRecord(span, type_.ir_type, (*items, *rest))
        else:
            assert isinstance(type_, Array)
            # A full list gets no filler: one at every level of nesting would take quadratic room.
            is_full = len(items) == type_.size
            filler = None if is_full else zeros.zero(span, type_.element, sizes[1:])
            size = zeros.size_of(span, type_, sizes)
            code = aggregates.MakeArray(span, type_.ir_type, size, items, filler)
        if copies and not is_left_to_rows:
            return size_checks.with_limit_check(code, type_, sizes, copies)
        return code

    def _item(self, node: typed.Expression, sizes: ComputedSizes, copies: int) -> ir.Expression:
        if isinstance(node, typed.Braces):
            return self._braces(node, sizes, copies)
        code = self.expression(node, sizes)
        if copies:
            code = size_checks.row_with_limit_check(code, node.type, copies)
        return copy_if_shared(node, code)


def copy_if_shared(node: typed.Expression, code: ir.Expression) -> ir.Expression:
    """Copies the node's value if it is an array or a struct that something else holds."""
    if node.is_temporary or not is_value_aggregate(node.type):
        return code
    return aggregates.Copy(node.span, code.type, code)


def _with_result_check(node: typed.Expression, call: ir.Invocation, name: str) -> ir.Expression:
    return call if node.type is VOID else ir.RequireResult(call.span, call.type, call, name)


def _without_result_check(code: ir.Expression) -> ir.Expression:
    """A function may reach its end without a `return`, as long as nothing uses its result."""
    if isinstance(code, ir.Choose):
        first, second = _without_result_check(code.if_true), _without_result_check(code.if_false)
        return replace(code, if_true=first, if_false=second)
    return code.call if isinstance(code, ir.RequireResult) else code
