"""Code for fixed arrays, records and objects."""

from functools import partial

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen import arrays, python_calls, references
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.references import field_at
from boa_kernel.ir import aggregates as ir
from boa_kernel.ir.nodes import Constant, Node, Null
from boa_kernel.ir.types import I64, VOID, ArrayType, RecordType, Type, is_aggregate
from boa_kernel.runtime import aggregates as runtime
from boa_kernel.runtime import faults
from boa_kernel.text.source import Span


def make_array(gen: Generator, node: ir.MakeArray) -> Value:
    assert isinstance(node.type, ArrayType)
    span, given = node.span, len(node.elements)
    size = Value(gen.wide(gen.expression(node.size)), I64)
    elements = [gen.own(gen.expression(each)) for each in node.elements]
    is_constant = node.filler is None or isinstance(node.filler, Constant | Null)
    filler = None if is_constant or node.filler is None else gen.own(gen.expression(node.filler))
    is_too_small = gen.let(f"icmp slt {size}, {max(1, given)}")
    gen.fail_if(is_too_small, span, partial(runtime.check_room, given), size)
    cells = size.code
    if is_aggregate(node.type.element):
        helper = gen.module.object(runtime.count_cells, "count_cells")
        first = next(filter(None, [*elements, filler]))
        cells = gen.let(f"mul {python_calls.call(gen, span, helper, [first], I64)}, {cells}")
    gen.check_size(span, cells, "array")
    made = arrays.repeated(
        gen,
        span,
        node.type,
        getattr(node.filler, "value", None) if is_constant else None,
        size.code,
    )
    for index, element in enumerate(elements):
        gen.put(element, arrays.element_at(gen, made, str(index)))
    if filler:
        with arrays.each_index(gen, span, given, size.code) as position:
            gen.put(_copied(gen, span, _lent(filler)), arrays.element_at(gen, made, position))
        gen.release(filler)
    return made


def _lent(value: Value) -> Value:
    """The same object, for a step that must not use up our reference to it."""
    return Value(value.code, value.type)


def element(gen: Generator, node: ir.Element) -> Value:
    array, index = gen.operands([node.array, node.index])
    place = arrays.checked_element_at(gen, node.span, array, index, node.text)
    return gen.part_of(array, gen.read(node.type, place), node.type)


def store_element(gen: Generator, node: ir.StoreElement) -> Value:
    target = node.target
    array, index, value = gen.operands([target.array, target.index, node.value])
    place = arrays.checked_element_at(gen, target.span, array, index, target.text)
    return _stored(gen, array, value, place)


def _stored(gen: Generator, whole: Value, value: Value, place: str) -> Value:
    """The store may drop the last other reference to the value, or to the whole."""
    value = gen.own(value)
    gen.put(_lent(value), place)
    gen.release(whole)
    return value


def require_object(gen: Generator, span: Span, value: Value, text: str) -> None:
    if not is_aggregate(value.type):
        is_null = gen.let(f"icmp eq {value}, @None")
        gen.fail_if(is_null, span.first_line(), partial(faults.null_reference, text))


def field(gen: Generator, node: ir.Field) -> Value:
    record = gen.expression(node.record)
    require_object(gen, node.span, record, node.text)
    return gen.part_of(
        record, gen.read(node.type, field_at(gen, record.code, node.slot)), node.type
    )


def store_field(gen: Generator, node: ir.StoreField) -> Value:
    target = node.target
    record, value = gen.operands([target.record, node.value])
    require_object(gen, target.span, record, target.text)
    return _stored(gen, record, value, field_at(gen, record.code, target.slot))


def class_of(gen: Generator, record: Value) -> str:
    return gen.load("ptr", gen.offset(record.code, cpython.TYPE))


def _named_class(gen: Generator, span: Span, record: Type) -> str:
    assert isinstance(record, RecordType)
    if (found := gen.group.class_of(record)) is None:
        gen.fail(span, partial(faults.unset, record.name))
    return gen.module.object(found, record.name)


def make_record(gen: Generator, node: ir.MakeRecord) -> Value:
    values = [gen.own(gen.expression(each)) for each in node.values]
    return _new_record(gen, node.span, node.type, _named_class(gen, node.span, node.type), values)


def _new_record(gen: Generator, span: Span, type_: Type, class_: str, values: list[Value]) -> Value:
    assert isinstance(type_, RecordType)
    if references.is_plain_struct(type_):
        call = f"@new_struct(ptr {class_}, ptr {gen.module.spares(type_)})"
    else:
        call = f"@new_record(ptr {class_})"
    made = gen.new_object(span, call, type_)
    for slot, value in zip(type_.layout.slots, values, strict=True):
        gen.write(slot.type, gen.give(value), field_at(gen, made.code, slot))
    return made


def copy(gen: Generator, node: ir.Copy) -> Value:
    original = gen.expression(node.operand)
    made = gen.own(_copied(gen, node.span, _lent(original)))
    gen.release(original)
    return made


def _copied(gen: Generator, span: Span, value: Value) -> Value:
    type_ = value.type
    if not is_aggregate(type_):
        return value
    if not references.parts_of(type_):
        helper = gen.module.object(runtime.copy_value, "copy")
        return python_calls.call(gen, span, helper, [value], type_)
    if isinstance(type_, RecordType):
        parts = [
            _part(gen, slot.type, field_at(gen, value.code, slot)) for slot in type_.layout.slots
        ]
        copies = [_copied(gen, span, each) for each in parts]
        return _new_record(gen, span, type_, _named_class(gen, span, type_), copies)
    made, element_type = arrays.shallow_copy(gen, span, value), arrays.element_type(value)
    if is_aggregate(element_type):
        with arrays.each_index(gen, span, 0, gen.size_of(made.code)) as index:
            place = arrays.element_at(gen, made, index)
            gen.put(_copied(gen, span, _part(gen, element_type, place)), place)
    return made


def _part(gen: Generator, type_: Type, place: str) -> Value:
    return Value(gen.read(type_, place), type_)


def overwrite(gen: Generator, node: ir.Overwrite) -> Value:
    target, value = gen.operands([node.target, node.value])
    if not references.is_plain_struct(node.type):
        # Overwriting a reference could free the object that either of them is part of.
        target, value = gen.own(target), gen.own(value)
    _overwrite(gen, node.span, _lent(target), _lent(value))
    gen.release(value)
    return target


def _overwrite(gen: Generator, span: Span, target: Value, value: Value) -> None:
    def move(type_: Type, to: str, source: str) -> None:
        if is_aggregate(type_):
            _overwrite(gen, span, _part(gen, type_, to), _part(gen, type_, source))
        else:
            gen.put(_part(gen, type_, source), to)

    if not references.parts_of(target.type):
        helper = gen.module.object(runtime.overwrite, "overwrite")
        python_calls.call(gen, span, helper, [target, value], VOID)
    elif isinstance(target.type, RecordType):
        for slot in target.type.layout.slots:
            move(slot.type, field_at(gen, target.code, slot), field_at(gen, value.code, slot))
    else:
        sizes = f"i64 {gen.size_of(target.code)}, i64 {gen.size_of(value.code)}"
        with arrays.each_index(gen, span, 0, gen.let(f"call i64 @llvm.smin.i64({sizes})")) as index:
            places = arrays.element_at(gen, target, index), arrays.element_at(gen, value, index)
            move(arrays.element_type(target), *places)


def downcast(gen: Generator, node: ir.Downcast) -> Value:
    assert isinstance(node.type, RecordType)
    value = gen.expression(node.operand)
    classes = f"ptr {class_of(gen, value)}, ptr {_named_class(gen, node.span, node.type)}"
    with gen.when(gen.let(f"icmp eq i32 {gen.let(f'call i32 @PyType_IsSubtype({classes})')}, 0")):
        refusal = partial(runtime.fail_downcast_unless_null, wanted=node.type.name)
        with gen.when(gen.let(f"icmp ne {value}, @None")):
            python_calls.call(gen, node.span, gen.module.object(refusal, "refuse"), [value], VOID)
    return Value(value.code, node.type, value.is_owned, value.lender)


RULES: dict[type[Node], Rule] = {
    ir.MakeArray: make_array,
    ir.Element: element,
    ir.StoreElement: store_element,
    ir.Field: field,
    ir.StoreField: store_field,
    ir.Copy: copy,
    ir.Overwrite: overwrite,
    ir.MakeRecord: make_record,
    ir.Downcast: downcast,
}
