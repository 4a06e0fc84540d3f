"""C for variables, members and elements, and for assigning to them.

    a[i] += n   =>   int *element = &a[bs_index(i, 3, "a", LINE(1))];
                     *element = bs_add(*element, n, LINE(1));

The code for a *place* has only the effects of finding it. An assignment is always a statement of
its own, so only a call can change anything in the middle of a C expression.
"""

from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code import arrays, operators
from boa_kernel.dialects.boboscript.c.code.context import Context, named, quoted
from boa_kernel.dialects.boboscript.c.code.fragments import (
    GLOBALS,
    OBSERVABLE,
    READS_MEMORY,
    Code,
    Effects,
    Level,
    build,
    call,
)
from boa_kernel.dialects.boboscript.c.program.c_types import (
    is_fixed,
    lineage_path,
    scalar_count,
)
from boa_kernel.dialects.boboscript.c.program.trees import holder_of
from boa_kernel.dialects.boboscript.c.text import string_literal
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import (
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    Array,
    Class,
    Record,
    Struct,
    has_open_size,
    is_value_aggregate,
)
from boa_kernel.text import wording

_MOST_SCALARS = {False: 256, True: 100_000}
"""For a local, and for a global. A larger value is on the heap, to keep stack frames small."""


def is_on_heap(variable: Variable) -> bool:
    type_ = variable.declared.type
    return not has_open_size(type_) and scalar_count(type_) > _MOST_SCALARS[variable.is_global]


def variable_place(context: Context, variable: Variable) -> Code:
    if not variable.is_global:
        return context.locals[variable]
    type_ = variable.declared.type
    name = context.names.of_symbol(variable, context.file.module)
    return named(name, type_, is_pointer=isinstance(type_, Struct) and is_on_heap(variable))


def flag_of(context: Context, variable: Variable) -> str:
    """The name of the Bool that says whether a global's declaration has run."""
    module = context.file.module
    name = context.names.of_symbol(variable, module)
    return context.names.static_name((variable, "flag"), f"{name}_is_set", module)


def place(context: Context, node: typed.Expression) -> Code:
    """For anything but a variable, a member or an element, this is its value."""
    node = typed.ungrouped(node)
    if isinstance(node, typed.Read):
        return _variable(context, node)
    if isinstance(node, typed.Member | typed.Index) and _is_part(node):
        return _part(context, node, _operands(context, node))
    return context.value(node)


def read(context: Context, node: typed.Read | typed.Member | typed.Index) -> Code:
    return _reading(context, node, place(context, node))


def _is_part(node: typed.Member | typed.Index) -> bool:
    return isinstance(node, typed.Member) or isinstance(node.array.type, Array)


def _reading(context: Context, node: typed.Expression, found: Code) -> Code:
    node = typed.ungrouped(node)
    if isinstance(node.type, Array):
        # Only a member `T[] a;` ever comes to refer to other elements.
        is_unsized_member = isinstance(node, typed.Member) and has_open_size(node.type)
        return replace(found, effects=found.effects | READS_MEMORY) if is_unsized_member else found
    if isinstance(node, typed.Read) and not is_value_aggregate(node.type):
        constant = node.symbol.constant
        bounds = context.counters.get(node.symbol) if constant is None else (constant, constant)
        found = replace(found, known_bounds=bounds)
        if node.symbol not in context.survey.assigned:
            return found
    return replace(
        found, effects=found.effects | Effects(frozenset([context.survey.storage(node)]))
    )


def _variable(context: Context, node: typed.Read) -> Code:
    found = variable_place(context, node.symbol)
    if node.symbol in context.survey.reached_early and context.caller is not context.file.module:
        name = string_literal(wording.shorten(node.symbol.name))
        check = context.checked("bs_check_set", node, flag_of(context, node.symbol), name)
        return found.after(check.done())
    return found


def _operands(context: Context, node: typed.Member | typed.Index) -> list[Code]:
    if isinstance(node, typed.Index):
        return [context.value(node.array), context.converted(node.index, INT)]
    if isinstance(node.owner.type, Class):
        return [context.value(node.owner)]
    owner = place(context, node.owner)
    # C may not keep, or write through, a pointer into a struct that no variable holds.
    return [context.hold(owner) if is_fixed(node.type) and not owner.is_place else owner]


def _needs_check(context: Context, node: typed.Member | typed.Index, operands: list[Code]) -> bool:
    if isinstance(node, typed.Member):
        return isinstance(node.owner.type, Class) and not context.objects.is_object(node.owner)
    array, (low, high) = node.array.type, operands[1].bounds
    return not (
        isinstance(array, Array) and is_fixed(array) and 0 <= low <= high < (array.size or 0)
    )


def _part(
    context: Context,
    node: typed.Member | typed.Index,
    operands: list[Code],
    needs_check: bool | None = None,
) -> Code:
    if needs_check is None:
        needs_check = _needs_check(context, node, operands)
    if isinstance(node, typed.Index):
        return _element(context, node, operands, needs_check)
    [owner], name = operands, context.names.of_member(node.field)
    assert isinstance(owner.type, Record)
    if isinstance(owner.type, Struct):
        return build(owner.dot(name), node.type, owner, noun=name, is_place=owner.is_place)
    if needs_check:
        owner = not_null(context, node.owner, owner, owner.type)
    assert isinstance(owner.type, Record)
    text = f"{owner.at(Level.POSTFIX)}->{lineage_path(owner.type, node.field.owner)}{name}"
    return build(text, node.type, owner, noun=name, is_place=True)


def not_null(context: Context, node: typed.Expression, code: Code, class_: Record) -> Code:
    """Gives the object as one of this class, or fails at the node."""
    context.objects.note_check(node)
    arguments = context.names.of_type(class_), code.for_macro, quoted(node), context.line(node.span)
    text = f"BS_USE({', '.join(arguments)})"
    return build(text, class_, code, effects=OBSERVABLE, noun="object")


def _element(context: Context, node: typed.Index, operands: list[Code], needs_check: bool) -> Code:
    (array, index), types = operands, context.types
    noun = "row" if isinstance(node.type, Array) else "element"
    assert isinstance(array.type, Array)
    if is_fixed(array.type):
        if needs_check:
            check = context.checked(
                "bs_index", node, index, str(array.type.size), quoted(node.array)
            )
            index = replace(check, type=INT)
        array, index = context.in_order(array, index)
        text = f"{array.at(Level.POSTFIX)}[{index}]"
        return build(text, node.type, array, index, noun=noun, is_place=True)
    array, index = context.in_order(array, index)
    where = f"{quoted(node.array)}, {context.line(node.span)}"
    if is_fixed(node.type):
        size = types.size_of(node.type)
        found = call("bs_element", node.type, array, index, size, where, effects=OBSERVABLE)
        text = f"({types.declare_value(node.type)}){found}"
        return build(text, node.type, found, level=Level.PREFIX, noun=noun)
    element = "Array" if has_open_size(node.type) else types.declare(node.type)
    text = f"BS_AT({element}, {array.for_macro}, {index.for_macro}, {where})"
    return build(text, node.type, array, index, effects=OBSERVABLE, noun=noun, is_place=True)


def assignment(context: Context, node: typed.Assignment, *, is_used: bool) -> Code:
    target = typed.ungrouped(node.target)
    if isinstance(node.type, Array):
        return _give_size(context, node)
    if isinstance(node.type, Struct) or not isinstance(target, typed.Member | typed.Index):
        found, value = place(context, target), context.converted(node.value, node.type)
    else:
        found, value = _checked_after_value(context, target, node.value)
    if found.effects.conflicts_with(value.all_effects) or (is_used and not found.is_repeatable):
        found = context.hold_place(found)
    # Compilers warn of `x = x`.
    value = context.hold(value) if value.text == found.text else value
    return _store(context, target, found, "=", value, is_used=is_used)


def _checked_after_value(
    context: Context, target: typed.Member | typed.Index, node: typed.Expression
) -> tuple[Code, Code]:
    """A bad index or a null owner is reported only once the value has been worked out."""
    operands = _operands(context, target)
    needs_check = _needs_check(context, target, operands)
    value = context.converted(node, target.type)
    if needs_check and value.effects.is_observable:
        value = context.hold(value)
    if isinstance(target, typed.Member) and isinstance(target.owner.type, Struct):
        return _part(context, target, operands), value
    *operands, value = context.in_order(*operands, value)
    first = build("", target.type, *operands, value)
    found = _part(context, target, [each.without_setup() for each in operands], needs_check)
    return found.after(first), value.without_setup()


def _give_size(context: Context, node: typed.Assignment) -> Code:
    """The member is always one of `self`, so finding it has no effects."""
    target = typed.ungrouped(node.target)
    assert isinstance(target, typed.Member)
    found, value = place(context, target), arrays.copied(context, node.value, node.type)
    value = context.hold(value) if value.effects.is_observable else value
    name = string_literal(wording.shorten(target.field.name))
    check = context.checked("bs_check_unsized", node, found, name).done()
    value = value.preceded_by(*check.setup, effects=OBSERVABLE | READS_MEMORY)
    stored = _store(context, target, found, "=", value, is_used=False)
    return _reading(context, target, found.after(stored.done()))


def compound_assignment(context: Context, node: typed.CompoundAssignment, *, is_used: bool) -> Code:
    found = place(context, node.target)
    amount, symbol = context.value(node.value), node.operator
    # Compilers warn of `b |= b`.
    amount = context.hold(amount) if amount.text == found.text and symbol in "&|" else amount
    is_disturbed = _reading(context, node.target, found).effects.conflicts_with(amount.all_effects)
    if node.type in (FLOAT, DOUBLE) and not is_disturbed and not is_used:
        return _store(context, node.target, found, f"{symbol}=", amount, is_used=False)
    if found.effects.conflicts_with(amount.all_effects) or not found.is_repeatable:
        found = context.hold_place(found)
    old, amount = context.in_order(_reading(context, node.target, found.without_setup()), amount)
    new = operators.binary(context, node, symbol, old, amount)
    if not is_disturbed and new.text == f"{old} {symbol} {amount}":
        return _store(context, node.target, found, f"{symbol}=", amount, is_used=is_used)
    return _store(context, node.target, found, "=", new, is_used=is_used)


def increment(context: Context, node: typed.Increment, *, is_used: bool) -> Code:
    found, change = place(context, node.target), _change(context, node.target)
    if not found.is_repeatable or (is_used and found.effects.conflicts_with(change)):
        found = context.hold_place(found)
    old = _reading(context, node.target, found)
    if is_used and not node.is_prefix:
        old = context.hold(old)
    if node.type in (FLOAT, DOUBLE):
        new = None
    elif node.type is CHAR:
        stepped = f"{old} {node.operator[0]} 1"
        new = context.checked("bs_to_char", node, build(stepped, INT, old))
    else:
        new = operators.binary(context, node, node.operator[0], old, operators.literal(INT, 1))
    bare = found.without_setup()
    if new and new.effects.is_observable:
        stored = _store(context, node.target, bare, "=", new, is_used=False)
    else:
        text = f"{bare.at(Level.POSTFIX)}{node.operator}"
        stored = build(text, node.type, old, effects=change)
    if not is_used:
        return stored
    result = _result(context, node.target, bare) if node.is_prefix else old.without_setup()
    return result.after(stored.done())


def _store(
    context: Context,
    target: typed.Expression,
    found: Code,
    symbol: str,
    value: Code,
    *,
    is_used: bool,
) -> Code:
    text, effects = f"{found} {symbol} {value}", _change(context, target)
    stored = build(text, target.type, found, value, level=Level.ASSIGNMENT, effects=effects)
    if not is_used:
        return stored
    if found.effects.conflicts_with(effects):
        # In `a[a[0]] = 1`, the same text would name another element afterwards.
        pinned = context.hold_place(found.without_setup()).after(
            build("", found.type, found, value)
        )
        return _store(context, target, pinned, symbol, value.without_setup(), is_used=True)
    return _result(context, target, found.without_setup()).after(stored.done())


def _result(context: Context, target: typed.Expression, found: Code) -> Code:
    return replace(_reading(context, target, found), is_place=False, known_bounds=None)


def _change(context: Context, target: typed.Expression) -> Effects:
    if holder := holder_of(target):
        context.objects.note_change(holder.symbol)
    storage = context.survey.storage(target)
    is_global = isinstance(storage, Variable) and storage.is_global
    return Effects(writes=frozenset([storage, *[GLOBALS] * is_global]))
