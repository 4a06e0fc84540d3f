"""Checks that IR keeps the promises that back ends rely on. A failure is a bug in a dialect.

It runs on everything that the tests compile, and is left out otherwise to save time.
Dynamic nodes are not checked, and a dynamic value is accepted wherever any other is.
"""

import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace

from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.captures import free_locals
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import (
    BOOL,
    DYNAMIC,
    F64,
    I32,
    I64,
    IEEE64,
    NULL,
    POINTER,
    STRING,
    VOID,
    ArrayType,
    FloatType,
    FunctionType,
    IntType,
    ListType,
    RecordType,
    Type,
    is_aggregate,
    is_nullable,
)
from boa_kernel.ir.walk import children

_BITWISE = (Operation.AND, Operation.OR, Operation.XOR)
_ON_FLOATS = (
    *(Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.DIVIDE),
    *(Operation.MINIMUM, Operation.MAXIMUM),
)
_PROMOTED = (I32, IEEE64, STRING, POINTER, NULL)
_LEAVING = (ir.Return, ir.ReturnNothing, ir.Fail)


class MalformedIR(Exception):
    pass


@dataclass(frozen=True)
class _Surroundings:
    function: FunctionType | None = None
    """None at the top level."""
    optional: tuple[ir.Local, ...] = ()
    is_in_loop: bool = False
    labels: frozenset[int] | None = None
    """Those of the nearest `Blocks`, if a `Jump` may stand here."""


def verify(parts: Sequence[ir.Body]) -> None:
    for part in parts:
        if undefined := free_locals((), part):
            raise MalformedIR(f"the local `{undefined[0].name}` is never defined")
    top_level = _Surroundings()
    pending: list[tuple[ir.Node, _Surroundings]] = [(s, top_level) for part in parts for s in part]
    for node, outer in pending:
        _check(node, outer)
        inner = _surroundings_inside(node, outer)
        is_call = isinstance(node, ir.Invocation)
        for child in children(node):
            needs_call = isinstance(child, ir.Omitted | ir.VariadicArguments)
            _require(is_call or not needs_call, child, "is not an argument")
            pending.append((child, inner))


def _surroundings_inside(node: ir.Node, outer: _Surroundings) -> _Surroundings:
    match node:
        case ir.Function(variable=ir.Global(type=type_) | ir.Local(type=type_)):
            signature = type_ if isinstance(type_, FunctionType) else FunctionType((), DYNAMIC)
            required = len(node.parameters) - signature.optional
            return _Surroundings(signature, node.parameters[required:])
        case ir.While():
            return replace(outer, is_in_loop=True, labels=None)
        case ir.Blocks():
            labels = frozenset(block.label.value for block in node.blocks)
            return replace(outer, is_in_loop=False, labels=labels)
    return outer


def _check(node: ir.Node, around: _Surroundings) -> None:
    if isinstance(node, ir.Expression):
        if isinstance(node.type, IntType):
            _require(node.type.bits in (8, 16, 32, 64, 128), node, "has an unknown type")
        _check_expression(node, around)
        _check_aggregate(node)
    else:
        _check_statement(node, around)


def _check_expression(node: ir.Expression, around: _Surroundings) -> None:
    type_ = node.type
    match node:
        case ir.Constant():
            _require(_is_value_of(node.value, type_), node, f"is not a value of {type_}")
        case ir.Null():
            _require(is_nullable(type_), node, f"is not a value of {type_}")
        case ir.Load():
            _gives(node, node.variable.type)
        case ir.Store():
            _gives(node, node.variable.type)
            _takes(node, [node.value], [type_])
        case ir.Arithmetic():
            _require(_allows(type_, node.operation), node, f"cannot be done on {type_}")
            _require(type_ != F64, node, "is on the one type that only intrinsics work in")
            _takes(node, [node.left, node.right], [type_, type_])
        case ir.Negate() | ir.Absolute():
            _require(_is_number(type_), node, "needs a number")
            _takes(node, [node.operand], [type_])
        case ir.Concatenate():
            _takes(node, [node, node.left, node.right], [STRING] * 3)
        case ir.Compare():
            _gives(node, BOOL)
            _require(_can_compare(node), node, f"mixes {node.left.type} and {node.right.type}")
        case ir.Not() | ir.Logical() | ir.Condition():
            operands = [each for each in children(node) if isinstance(each, ir.Expression)]
            _takes(node, [node, *operands], [BOOL] * (1 + len(operands)))
        case ir.Choose():
            _takes(node, [node.condition], [BOOL])
            if type_ is not VOID:
                _takes(node, [node.if_true, node.if_false], [type_, type_])
        case ir.Convert():
            ends = (type_, node.operand.type)
            _require(all(_is_number(t) or t is BOOL for t in ends), node, "needs numbers")
            _require(ends[1] is not BOOL or isinstance(type_, IntType), node, "needs an int first")
        case ir.MakeList():
            _takes(node, node.elements, [_element(node, type_, ListType)] * len(node.elements))
        case ir.ListElement() | ir.StoreListElement():
            _gives(node, _element(node, node.variable.type, ListType))
            _takes(node, [node.index], [I32])
            if isinstance(node, ir.StoreListElement):
                _takes(node, [node.value], [type_])
        case ir.Length(operand=ir.Expression(type=whole)):
            is_sized = whole in (STRING, DYNAMIC) or isinstance(whole, ListType | ArrayType)
            _require(is_sized and isinstance(type_, IntType), node, f"cannot measure {whole}")
        case ir.Call():
            _check_call(node, node.function.type, node.arguments)
        case ir.IsOmitted():
            _gives(node, BOOL)
            _require(node.parameter in around.optional, node, "needs an optional parameter")
        case ir.RequireResult():
            _takes(node, [node.call], [type_])
        case ir.CallIntrinsic(intrinsic=intrinsic):
            _gives(node, intrinsic.result)
            _takes(node, node.arguments, intrinsic.parameters, may_widen=True)
        case ir.ArgumentArray():
            _takes(node, node.elements, [_element(node, type_, ArrayType)] * len(node.elements))
        case ir.VariadicArguments():
            _gives(node, VOID)
            _require(len(node.elements) == len(node.read_only), node, "has mismatched flags")
            for each in node.elements:
                is_promoted = each.type in _PROMOTED or isinstance(each.type, ArrayType)
                _require(is_promoted, node, f"is given {each.type}, which is not promoted")
        case ir.ForeignFunction():
            _takes(node, [node.folder], [STRING])
            count = len(type_.parameters) if isinstance(type_, FunctionType) else None
            _require(count == len(node.read_only), node, "does not match its type")
        case ir.Sequence():
            _gives(node, node.value.type)
        case ir.Let():
            _takes(node, [node.value], [node.name.type])
            _gives(node, node.result.type)


def _check_aggregate(node: ir.Expression) -> None:
    type_ = node.type
    match node:
        case aggregates.MakeArray():
            values = [*node.elements, *filter(None, [node.filler])]
            _takes(node, [node.size], [I32])
            _takes(node, values, [_element(node, type_, ArrayType)] * len(values))
            is_full = isinstance(node.size, ir.Constant) and node.size.value == len(node.elements)
            _require(is_full or node.filler is not None, node, "needs a filler")
        case aggregates.Element():
            _gives(node, _element(node, node.array.type, ArrayType))
            _takes(node, [node.index], [I64], may_widen=True)
        case aggregates.Field(slot=slot):
            slots = _record(node, node.record.type).layout.slots
            _require(slots[slot.index : slot.index + 1] == (slot,), node, "is not in the layout")
            _gives(node, slot.type)
        case aggregates.StoreElement() | aggregates.StoreField() | aggregates.Overwrite():
            _gives(node, node.target.type)
            _takes(node, [node.value], [type_])
        case aggregates.Copy():
            _require(is_aggregate(type_), node, "needs an array or a value record")
            _takes(node, [node.operand], [type_])
        case aggregates.MakeRecord():
            _takes(node, node.values, [each.type for each in _record(node, type_).layout.slots])
        case aggregates.CallVirtual(method=method):
            table = _record(node, node.receiver.type).layout.virtual_table
            _require(method in table, node, "is not in the virtual table")
            _require(table.index(method) == method.index, node, "is elsewhere in the table")
            _check_call(node, method.type, [node.receiver, *node.arguments])
        case aggregates.CallMethodOf():
            _check_call(node, node.method.type, node.arguments)
        case aggregates.Downcast():
            _require(_fits(_record(node, type_), node.operand.type), node, "is to no descendant")


def _check_statement(node: ir.Node, around: _Surroundings) -> None:
    match node:
        case ir.Arm() | ir.While():
            _takes(node, [node.condition], [BOOL])
        case ir.Break() | ir.Continue():
            _require(around.is_in_loop, node, "is outside any loop")
        case ir.Return() if around.function and around.function.result is not DYNAMIC:
            result = around.function.result
            _require(_fits(node.value.type if node.value else VOID, result), node, f"not {result}")
        case ir.ReturnNothing():
            _require(around.function is not None, node, "is outside any function")
        case ir.Function():
            _check_function(node)
        case ir.Blocks():
            labels = [block.label.value for block in node.blocks]
            _require(labels == sorted(set(labels)), node, "has labels that do not rise")
            _takes(node, [node.entry], [I32])
        case ir.Jump(label=label):
            _require(around.labels is not None, node, "is outside any blocks")
            _takes(node, [label], [I32])
            if isinstance(label, ir.Constant):
                _require(label.value in (around.labels or ()), node, "goes to no block")
        case aggregates.DefineRecord():
            _check_record(node)


def _check_function(node: ir.Function) -> None:
    free = free_locals(node.parameters, node.body)
    _require(set(free) == set(node.captures), node, f"captures {[each.name for each in free]}")
    signature = node.variable.type
    if signature is DYNAMIC:
        return
    if not isinstance(signature, FunctionType):
        raise _malformed(node, f"is stored in a variable of {signature}")
    parameters = tuple([each.type for each in node.parameters])
    _require(parameters == signature.parameters, node, f"does not match {signature}")
    has_ending = bool(node.body) and isinstance(node.body[-1], _LEAVING)
    _require(has_ending or signature.result in (VOID, DYNAMIC), node, "can run off its end")


def _check_record(node: aggregates.DefineRecord) -> None:
    layout = node.record.layout
    for entries in (layout.slots, layout.virtual_table):
        places = [each.index for each in entries]
        _require(places == list(range(len(places))), node, "has a gap in its layout")
    if layout.parent:
        slots, table = layout.parent.layout.slots, layout.parent.layout.virtual_table
        _require(layout.slots[: len(slots)] == slots, node, "moves an inherited field")
        names = [
            [method.name for method in each[: len(table)]] for each in (layout.virtual_table, table)
        ]
        _require(names[0] == names[1], node, "moves an inherited method")
    types = [each.variable.type for each in node.functions]
    _require(types == [each.type for each in node.methods], node, "has mismatched methods")
    _require(not any(each.captures for each in node.functions), node, "has a method that captures")


def _check_call(node: ir.Expression, called: Type, arguments: Sequence[ir.Expression]) -> None:
    if called is DYNAMIC:
        return
    if not isinstance(called, FunctionType):
        raise _malformed(node, f"calls a value of {called}")
    _gives(node, called.result)
    if called.is_variadic:
        has_rest = bool(arguments) and isinstance(arguments[-1], ir.VariadicArguments)
        _require(has_rest, node, "needs its variadic arguments")
        arguments = arguments[:-1]
    _takes(node, arguments, called.parameters)
    required = arguments[: len(arguments) - called.optional]
    _require(not any(isinstance(each, ir.Omitted) for each in required), node, "omits too much")


def _gives(node: ir.Expression, type_: Type) -> None:
    is_same = node.type == type_ or DYNAMIC in (node.type, type_)
    _require(is_same, node, f"has the type {node.type}, but gives {type_}")


def _takes(
    node: ir.Node,
    operands: Sequence[ir.Expression],
    types: Sequence[Type],
    *,
    may_widen: bool = False,
) -> None:
    _require(len(operands) == len(types), node, f"needs {len(types)} operands")
    for operand, type_ in zip(operands, types, strict=True):
        if not (_fits(operand.type, type_) or (may_widen and _widens(operand.type, type_))):
            raise _malformed(node, f"is given {operand.type} where it needs {type_}")


def _fits(given: Type, wanted: Type) -> bool:
    """Whether a value can be used as the wanted type with no conversion."""
    if given == wanted or DYNAMIC in (given, wanted):
        return True
    while isinstance(given, RecordType) and given != wanted and given.layout.parent:
        given = given.layout.parent
    return given == wanted or (given is NULL and is_nullable(wanted))


def _widens(given: Type, wanted: Type) -> bool:
    if isinstance(given, IntType) and isinstance(wanted, IntType):
        return wanted.low <= given.low and given.high <= wanted.high
    if isinstance(given, FloatType) and isinstance(wanted, FloatType):
        return given.bits <= wanted.bits and given.is_finite >= wanted.is_finite
    return False


def _is_value_of(value: object, type_: Type) -> bool:
    if isinstance(type_, IntType):
        return type(value) is int and type_.low <= value <= type_.high
    if isinstance(type_, FloatType) and type(value) is float:
        # Packing rounds to 32 bits. A NaN is the one value that differs from itself.
        stored = value if type_.bits == 64 else struct.unpack("f", struct.pack("f", value))[0]
        return bool(stored == value or value != value)
    return (type_, type(value)) in ((BOOL, bool), (STRING, str))


def _is_number(type_: Type) -> bool:
    return isinstance(type_, IntType | FloatType)


def _allows(type_: Type, operation: Operation) -> bool:
    if isinstance(type_, FloatType):
        return operation in _ON_FLOATS
    return isinstance(type_, IntType) or (type_ is BOOL and operation in _BITWISE)


def _can_compare(node: ir.Compare) -> bool:
    left, right = node.left.type, node.right.type
    if DYNAMIC in (left, right):
        return True
    if node.relation in ("is", "is not"):
        return is_nullable(left) and is_nullable(right)
    if node.relation in ("==", "!=") and not isinstance(left, RecordType):
        return _fits(left, right) or _fits(right, left) or (_is_number(left) and _is_number(right))
    is_ordered = (_is_number(left) and _is_number(right)) or left is right is STRING
    return is_ordered and node.relation in ("<", "<=", ">", ">=")


def _element(node: ir.Node, whole: Type, kind: type[ListType | ArrayType]) -> Type:
    if not isinstance(whole, kind):
        raise _malformed(node, f"cannot be used with {whole}")
    return whole.element


def _record(node: ir.Node, type_: Type) -> RecordType:
    if not isinstance(type_, RecordType):
        raise _malformed(node, f"needs a record, not {type_}")
    return type_


def _require(holds: bool, node: ir.Node, complaint: str) -> None:
    if not holds:
        raise _malformed(node, complaint)


def _malformed(node: ir.Node, complaint: str) -> MalformedIR:
    where = f"line {node.span.position.line} of {node.span.source.name}"
    return MalformedIR(f"{type(node).__name__} at {where} {complaint}")
