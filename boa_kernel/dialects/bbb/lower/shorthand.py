"""Builds small pieces of IR that all have one span."""

from boa_kernel.dialects.bbb.lower import addresses, state
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.building import Operand
from boa_kernel.ir.faults import Check
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import BOOL, ArrayType, FunctionType, Type
from boa_kernel.text.source import Span


class Shorthand:
    def __init__(self, span: Span) -> None:
        self.span = span

    def value(self, value: Operand) -> ir.Expression:
        return building.operand(self.span, value)

    def label(self, address: int) -> ir.Label:
        return addresses.label(self.span, address)

    def convert(self, value: Operand, type_: Type) -> ir.Expression:
        return ir.Convert(self.span, type_, self.value(value))

    def arithmetic(self, left: Operand, operation: ir.Operation, right: Operand) -> ir.Expression:
        first, second = self.value(left), self.value(right)
        return ir.Arithmetic(self.span, first.type, operation, first, second)

    def compare(self, left: Operand, relation: str, right: Operand) -> ir.Expression:
        return ir.Compare(self.span, BOOL, relation, self.value(left), self.value(right))

    def both(self, first: ir.Expression, second: ir.Expression) -> ir.Expression:
        return ir.Logical(self.span, BOOL, "and", first, second)

    def is_between(self, value: Operand, low: Operand, high: Operand) -> ir.Expression:
        return self.both(self.compare(value, ">=", low), self.compare(value, "<=", high))

    def element(self, array: ir.Variable, index: Operand) -> aggregates.Element:
        assert isinstance(array.type, ArrayType)
        operands = self.value(array), self.value(index)
        return aggregates.Element(self.span, array.type.element, *operands, array.name)

    def field(self, loop: Operand, name: str) -> aggregates.Field:
        slot = state.LOOP_SLOTS[name]
        return aggregates.Field(self.span, slot.type, self.value(loop), slot, "loop")

    def call(self, function: ir.Variable, *arguments: Operand) -> ir.Expression:
        assert isinstance(function.type, FunctionType)
        operands = tuple(map(self.value, arguments))
        return ir.Call(self.span, function.type.result, function, operands)

    def do(self, intrinsic: Intrinsic, *arguments: Operand) -> ir.Statement:
        return ir.Evaluate(self.span, building.intrinsic(self.span, intrinsic, *arguments))

    def store(self, variable: ir.Variable, value: Operand) -> ir.Statement:
        return building.assign(self.span, variable, value)

    def define(self, local: ir.Local, value: Operand) -> ir.Statement:
        return building.assign(self.span, local, value, defines=True)

    def step_by_one(self, variable: ir.Variable, operation: ir.Operation) -> ir.Statement:
        one = ir.Constant(self.span, variable.type, 1)
        return self.store(variable, self.arithmetic(variable, operation, one))

    def when(self, condition: ir.Expression, *body: ir.Statement) -> ir.Statement:
        return building.when(self.span, condition, *body)

    def unless(self, condition: ir.Expression, *body: ir.Statement) -> ir.Statement:
        return self.when(ir.Not(self.span, BOOL, condition), *body)

    def repeat(self, condition: ir.Expression, *body: ir.Statement) -> ir.Statement:
        return ir.While(self.span, condition, body)

    def jump(self, address: Operand) -> ir.Statement:
        return ir.Jump(self.span, self.value(address))

    def leave_with(self, value: Operand) -> ir.Statement:
        return ir.Return(self.span, self.value(value))

    def fail(self, message: str, hint: str | None = None) -> ir.Statement:
        return ir.Fail(self.span, Check.UNAVAILABLE, message, hint)
