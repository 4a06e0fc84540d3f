"""C for making, copying and converting arrays, and for `{ }` lists.

    f(a), for Int[3] a and a parameter Int[]   =>   f((Array){a, 3})

`program/c_types.py` says which arrays are fixed and which are open. It assumes that computed sizes
have no effects left, and so can be used more than once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code import operators
from boa_kernel.dialects.boboscript.c.code.context import ComputedSizes, Context, named
from boa_kernel.dialects.boboscript.c.code.fragments import (
    OBSERVABLE,
    READS_MEMORY,
    Code,
    build,
    call,
    cast,
)
from boa_kernel.dialects.boboscript.c.program.c_types import (
    MAX_SIZE,
    cell_of,
    contents_of,
    depth_of,
    is_fixed,
    part_at,
    scalar_count,
)
from boa_kernel.dialects.boboscript.c.program.survey import MEMORY
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    INT,
    VOID,
    Array,
    Struct,
    Type,
    has_open_size,
    innermost,
)
from boa_kernel.text.source import Span

_LARGEST_LITERAL = 256
"""In scalars, beyond those that are written. A compound literal takes room on the stack."""
_MOST_SCALARS_PASSED = 10**15
"""The runtime multiplies this by numbers below 1,000, in 64 bits."""


def reshaped(context: Context, code: Code, target: Array) -> Code:
    """The same elements, held as the target type holds them."""
    source, types = code.type, context.types
    assert isinstance(source, Array)
    have, want, is_fresh = depth_of(source), depth_of(target), code.is_fresh
    for depth in range(have, want):
        length = str(source.sizes[depth])
        if depth == 0:
            code = build(f"(Array){{{code}, {length}}}", target, code)
        else:
            size = types.size_of(part_at(source, depth))
            code = call("bs_split_rows", target, code, str(depth), length, size)
    for depth in range(have, max(want, 1), -1):
        code = call("bs_merge_rows", target, code, str(depth))
    if have and not want:
        code = cast(types.declare_value(target), target, build(code.dot("cells"), target, code))
    return replace(code, type=target, is_fresh=is_fresh, noun="array")


def conversion(context: Context, node: typed.Conversion, sizes: ComputedSizes) -> Code:
    code, source, target = context.value(node.operand), node.operand.type, node.type
    assert isinstance(source, Array)
    assert isinstance(target, Array)
    deepest = max(source, target, key=depth_of)
    code = reshaped(context, code, deepest)
    for level, length in enumerate(_lengths(target, sizes)[: depth_of(deepest)]):
        is_certain = level < depth_of(target) and str(length) == str(source.sizes[level])
        if length and not is_certain:
            checked = context.checked("bs_check_length", node, code, str(level), length)
            code = replace(checked, type=deepest, noun="array", is_fresh=code.is_fresh)
    return reshaped(context, code, target)


def _lengths(type_: Array, sizes: ComputedSizes) -> list[Code | None]:
    computed = [*sizes, *[None] * len(type_.sizes)]
    return [
        operators.literal(INT, size) if size else each
        for size, each in zip(type_.sizes, computed, strict=False)
    ]


def copied(
    context: Context, node: typed.Expression, type_: Type, sizes: ComputedSizes = ()
) -> Code:
    """A value that can outlive this block. C copies all but arrays by itself."""
    return copy_of(context, context.converted(node, type_, sizes))


def copy_of(context: Context, code: Code) -> Code:
    type_, types = code.type, context.types
    if not isinstance(type_, Array) or code.is_fresh:
        return code
    cell = cell_of(type_)
    function, depth = (
        ("bs_duplicate", []) if cell is type_ else ("bs_copy_array", [depth_of(type_)])
    )
    arguments = *map(str, depth), types.size_of(cell), contents_of(cell)
    return call(function, type_, code, *arguments, effects=READS_MEMORY, noun="copy", is_fresh=True)


def with_snapshots(context: Context, codes: Sequence[Code], by_value: Sequence[bool]) -> list[Code]:
    """For arrays that will be copied only after all of these have been evaluated."""
    last_change = max(
        (number for number, each in enumerate(codes) if MEMORY in each.all_effects.writes),
        default=0,
    )
    return [
        copy_of(context, each) if is_by_value and number < last_change else each
        for number, (each, is_by_value) in enumerate(zip(codes, by_value, strict=True))
    ]


def copy_into(context: Context, place: str, code: Code) -> Code:
    """Stores a value of any type, in a place that has no effects."""
    if is_fixed(code.type):
        size = context.types.size_of(code.type)
        return call("bs_copy", VOID, place, code, size, effects=READS_MEMORY).done()
    code = copy_of(context, code)
    return build(f"{place} = {code}", VOID, code).done()


def limit_check(context: Context, span: Span, scalars: int, lengths: Sequence[Code] = ()) -> Code:
    """A statement, or nothing if there are no lengths and the number is within the limit."""
    if not lengths and scalars <= MAX_SIZE:
        return Code("", VOID)
    factors = list(map(str, lengths))
    listed = f"(int[]){{{', '.join(factors)}}}" if factors else "NULL"
    arguments = str(min(scalars, _MOST_SCALARS_PASSED)), str(len(factors)), listed
    return call("bs_check_total", VOID, *arguments, context.line(span), effects=OBSERVABLE).done()


def type_check(context: Context, span: Span, type_: Type, sizes: ComputedSizes = ()) -> Code:
    """Checks that a value of this type, with these sizes, is within the limit."""
    if not isinstance(type_, Array) or not (any(sizes) or scalar_count(type_) > MAX_SIZE):
        return limit_check(context, span, scalar_count(type_))
    lengths = [each for each in _lengths(type_, sizes) if each]
    return limit_check(context, span, scalar_count(innermost(type_)), lengths)


def zeros(context: Context, span: Span, type_: Array, sizes: ComputedSizes) -> Code:
    """A new open array. Unless `needs_type_check`, its sizes may have effects."""
    cell = cell_of(type_)
    lengths = [each for each in _lengths(type_, sizes)[: depth_of(type_)] if each]
    rest = context.types.size_of(cell), contents_of(cell), context.line(span)
    details = {"effects": OBSERVABLE, "noun": "array", "is_fresh": True}
    if len(lengths) == 1:
        code = call("bs_new_array", type_, *lengths, *rest, **details)
    else:
        listed = build(f"(int[]){{{', '.join(map(str, lengths))}}}", VOID, *lengths)
        code = call("bs_new_grid", type_, str(len(lengths)), listed, *rest, **details)
    return code.after(type_check(context, span, type_, sizes)) if needs_type_check(type_) else code


def needs_type_check(type_: Type) -> bool:
    """The runtime counts an open array's cells, but not the parts of each."""
    return scalar_count(cell_of(type_)) > 1


def settled(context: Context, sizes: Sequence[Code | None]) -> tuple[Code, ComputedSizes]:
    """Evaluates the sizes. Gives the statements that do so, and the sizes without their effects."""
    held = [
        context.hold(replace(each, noun="length")) if each and each.effects else each
        for each in sizes
    ]
    first = build("", VOID, *filter(None, held))
    return first, tuple([each and each.without_setup() for each in held])


def new_array(context: Context, span: Span, type_: Array, nodes: typed.Sizes) -> Code:
    sizes = [context.converted(each, INT) if each else None for each in nodes]
    if needs_type_check(type_):
        first, held = settled(context, sizes)
        return zeros(context, span, type_, held).after(first)
    ordered = iter(context.in_order(*filter(None, sizes)))
    return zeros(context, span, type_, tuple([each and next(ordered) for each in sizes]))


def braces(context: Context, node: typed.Braces, sizes: ComputedSizes) -> Code:
    type_, types = node.type, context.types
    if isinstance(type_, Array) and has_open_size(type_):
        return _open_braces(context, node, type_, sizes)
    if is_plain_list(node):
        listed = initialiser(context, node)
        return build(f"({types.declare(type_)}){listed}", type_, listed, noun="items")
    name = context.temporary("items")
    place = named(name, type_, is_pointer=isinstance(type_, Struct))
    pointer = (
        types.declare_value(type_, name) if is_fixed(type_) else types.declare(type_, place.text)
    )
    first = type_check(context, node.span, type_).preceded_by(
        f"{pointer} = {room_for(context, type_)};"
    )
    filled = build("", VOID, first, fill(context, place, node))
    return replace(place.after(filled), is_fresh=True)


def room_for(context: Context, type_: Type) -> str:
    return f"bs_allocate({context.types.size_of(type_)}, {contents_of(type_)})"


def is_plain_list(node: typed.Braces) -> bool:
    """Whether it can be one of C's own, which cannot take an array's elements from elsewhere."""
    leaves = [each for each, _ in _leaves(node)]
    is_small = scalar_count(node.type) <= _LARGEST_LITERAL + 2 * len(leaves)
    return is_small and not any(isinstance(each.type, Array) for each in leaves)


def _item_types(node: typed.Braces) -> list[Type]:
    if isinstance(node.type, Struct):
        return [each.declared.type for each in node.type.fields[: len(node.items)]]
    return [part_at(node.type, 1)] * len(node.items)


def _leaves(node: typed.Braces) -> list[tuple[typed.Expression, Type]]:
    found = []
    for item, type_ in zip(node.items, _item_types(node), strict=True):
        found += _leaves(item) if isinstance(item, typed.Braces) else [(item, type_)]
    return found


def initialiser(context: Context, node: typed.Braces) -> Code:
    """For a plain list."""
    leaves = context.in_order(*[context.converted(*each) for each in _leaves(node)])
    text = _listed(context, node, iter(leaves)) if node.items else "{0}"
    return build(text, node.type, *leaves, is_constant=all(each.is_constant for each in leaves))


def _listed(context: Context, node: typed.Braces, leaves: Iterator[Code]) -> str:
    if not node.items:
        return _zero_list(context, node.type)
    texts = [
        _listed(context, each, leaves) if isinstance(each, typed.Braces) else next(leaves).text
        for each in node.items
    ]
    if isinstance(node.type, Struct):
        names = map(context.names.of_member, node.type.fields)
        texts = [f".{name} = {text}" for name, text in zip(names, texts, strict=False)]
    return f"{{{', '.join(texts)}}}"


def _zero_list(context: Context, type_: Type) -> str:
    """Inside another list, compilers want a pair of braces for each level."""
    if isinstance(type_, Array):
        return f"{{{_zero_list(context, type_.element)}}}"
    if isinstance(type_, Struct) and type_.fields:
        first = type_.fields[0]
        return f"{{.{context.names.of_member(first)} = {_zero_list(context, first.declared.type)}}}"
    return "{0}" if isinstance(type_, Struct) else context.types.zero(type_)


def fill(context: Context, place: Code, node: typed.Expression) -> Code:
    """Statements that give a value to a place which is all zeros, and is not an open array."""
    if not isinstance(node, typed.Braces):
        return copy_into(context, place.text, context.converted(node, place.type))
    if isinstance(node.type, Array) and node.items:
        node = replace(node, type=replace(node.type, size=len(node.items)))
    if node.items and is_plain_list(node):
        return copy_into(context, place.text, braces(context, node, ()))
    if isinstance(node.type, Struct):
        parts = [place.dot(context.names.of_member(each)) for each in node.type.fields]
    else:
        parts = [f"{place}[{number}]" for number in range(len(node.items))]
    items = zip(parts, _item_types(node), node.items, strict=False)
    return build("", VOID, *[fill(context, Code(text, type_), item) for text, type_, item in items])


def _open_braces(context: Context, node: typed.Braces, type_: Array, sizes: ComputedSizes) -> Code:
    element, count, types = type_.element, len(node.items), context.types
    length = _lengths(type_, sizes)[0]
    assert length
    is_nested = isinstance(element, Array | Struct) and any(sizes)
    check = type_check(context, node.span, type_, sizes) if is_nested else Code("", VOID)
    filler = Code("NULL", VOID)
    if not count:
        items = Code("(Array){0}", type_)
    elif isinstance(element, Array) and has_open_size(element):
        rows = [context.converted(each, element, sizes[1:]) for each in node.items]
        rows = context.in_order(*with_snapshots(context, rows, [True] * count))
        text = f"(Array){{(Array[]){{{', '.join(map(str, rows))}}}, {count}}}"
        items = build(text, type_, *rows, noun="rows")
    else:
        listed = braces(context, replace(node, type=Array(element, count)), ())
        items = reshaped(context, listed, Array(element, None))
    if isinstance(element, Array) and has_open_size(element) and count != type_.size:
        row = context.hold(zeros(context, node.span, element, sizes[1:]))
        filler = build(row.address, VOID, row)
    size = "sizeof(Array)" if has_open_size(element) else types.size_of(element)
    given = context.in_order(length, items, filler)
    code = context.checked("bs_fill_array", node, *given, size, contents_of(element), noun="array")
    code = code.after(check)
    # Copying puts the rows' cells in one block, and gives each row of zeros cells of its own.
    return copy_of(context, code) if has_open_size(element) else replace(code, is_fresh=True)
