"""IR for the value that a variable or a member has before it is given one.

    Int[2] a;   =>   make.array[i32](2, [], rest: 0)
    Point p;    =>   a call of the hidden method that makes a Point of zeros

It assumes that the size of every dimension is either in the type or computed.
"""

from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    DOUBLE,
    FLOAT,
    INT,
    POINTER,
    STRING,
    Array,
    Class,
    Record,
    Struct,
    Type,
    has_open_size,
)
from boa_kernel.dialects.boboscript.lower.size_checks import (
    ComputedSizes,
    limit_check,
    with_limit_check,
)
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Effect, Intrinsic
from boa_kernel.ir.types import FunctionType, Method
from boa_kernel.ir.types import Type as IrType
from boa_kernel.text.source import Span

_BLANK = "blank "
"""The hidden method's name. It has a space, so that it differs from any name of the user's."""
_ZEROS: dict[Type, bool | float | str] = {BOOL: False, FLOAT: 0.0, DOUBLE: 0.0, STRING: ""}


def zero(span: Span, type_: Type, sizes: ComputedSizes = ()) -> ir.Expression:
    if isinstance(type_, Array):
        filler = zero(span, type_.element, sizes[1:])
        return aggregates.MakeArray(span, type_.ir_type, size_of(span, type_, sizes), (), filler)
    if isinstance(type_, Struct):
        return blank_record(span, type_)
    if isinstance(type_, Class) or type_ == POINTER:
        return ir.Null(span, type_.ir_type)
    return ir.Constant(span, type_.ir_type, _ZEROS.get(type_, 0))


def new_array(span: Span, type_: Type, *sizes: ir.Expression) -> ir.Expression:
    return with_limit_check(zero(span, type_, sizes), type_, sizes)


def no_elements(type_: IrType) -> Intrinsic:
    """Gives an array with no elements, which a member `T[] a;` is until it has a size."""
    return Intrinsic("no_elements", (), type_, Effect.NONE, ())


def _blank_member(span: Span, type_: Type) -> ir.Expression:
    if has_open_size(type_):
        return building.intrinsic(span, no_elements(type_.ir_type))
    return zero(span, type_)


def size_of(span: Span, array: Array, sizes: ComputedSizes) -> ir.Expression:
    if sizes and sizes[0]:
        return sizes[0]
    assert array.size is not None
    return ir.Constant(span, INT.ir_type, array.size)


def blank_record(span: Span, record: Record) -> ir.Expression:
    """A new struct or object, whose members are all zero."""
    return aggregates.CallMethodOf(span, record.ir_type, record.ir_type, blank_method(record), ())


def blank_method(record: Record) -> Method:
    return Method(_BLANK, FunctionType((), record.ir_type))


def blank_function(span: Span, record: Record) -> ir.Function:
    """The code of `blank_method`."""
    zeros = tuple([_blank_member(span, each.declared.type) for each in record.fields])
    body: list[ir.Statement] = [ir.Return(span, aggregates.MakeRecord(span, record.ir_type, zeros))]
    if record.holds_aggregates:
        body.insert(0, limit_check(span, record.scalar_count))
    variable = ir.Local(_BLANK, blank_method(record).type)
    return ir.Function(span, variable, (), tuple(body), is_hidden=True)
