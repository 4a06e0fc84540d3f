"""C for declaring variables.

    Int[3] a = {1};   =>   int a[3] = {1};
    Int[9000] b;      =>   int *b = bs_allocate(sizeof(int[9000]), BS_PLAIN);

A global is `static`. Unless its value is a constant, it is given it when the module starts.
"""

from boa_kernel.dialects.boboscript.c.code import arrays, operators, places
from boa_kernel.dialects.boboscript.c.code.context import Context
from boa_kernel.dialects.boboscript.c.code.fragments import Code, build
from boa_kernel.dialects.boboscript.c.program.c_types import is_fixed, is_pointer
from boa_kernel.dialects.boboscript.c.program.trees import is_worked_out
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import (
    INT,
    VOID,
    Array,
    Struct,
    has_open_size,
    is_value_aggregate,
)


def local(context: Context, node: typed.Declarator) -> list[str]:
    symbol, type_ = node.symbol, node.symbol.declared.type
    is_object = node.value is not None and context.objects.is_object(node.value)
    value = _initial_value(context, node)
    name = context.declare(
        symbol, is_pointer=isinstance(type_, Struct) and places.is_on_heap(symbol)
    )
    if value:
        lines = [*value.setup, f"{_declaration(context, symbol, name, is_set=True)} = {value};"]
    else:
        check, start = _blank(context, node)
        lines = [*check.setup, f"{_declaration(context, symbol, name, is_set=False)} = {start};"]
        lines += _filling(context, node)
    context.objects.end_statement()
    if is_object:
        context.objects.note_object(symbol)
    return lines + [f"(void){name};"] * (symbol not in context.survey.read)


def global_(context: Context, node: typed.Declarator) -> tuple[list[str], list[str]]:
    """The lines that declare it, and those that run when its module starts."""
    symbol, survey = node.symbol, context.survey
    name = context.names.of_symbol(symbol, context.file.module)
    value = (
        operators.literal(INT, symbol.constant)
        if is_worked_out(node)
        else _initial_value(context, node)
    )
    is_constant = value is not None and value.is_constant and not value.setup
    declaration = _declaration(context, symbol, name, is_set=is_constant)
    start: list[str] = []
    if is_constant and node.value:
        declaration += f" = {value}"
    elif (
        value
        and node.value
        and isinstance(node.value, typed.Braces)
        and not has_open_size(value.type)
    ):
        listed = build(f"({context.types.declare(value.type)}){value}", value.type, value)
        start += arrays.copy_into(context, name, listed).setup
    elif value and (node.value or has_open_size(value.type)):
        start += [*value.setup, f"{name} = {value};"]
    elif value is None:
        check, room = _blank(context, node)
        start += [*check.setup, *[f"{name} = {room};"] * places.is_on_heap(symbol)]
        start += _filling(context, node)
    is_unused = not start and symbol not in survey.mentioned
    declarations = [f"{'BS_UNUSED ' * is_unused}static {declaration};"]
    if symbol in survey.reached_early:
        declarations.append(f"static bool {places.flag_of(context, symbol)};")
        start.append(f"{places.flag_of(context, symbol)} = true;")
    context.objects.end_statement()
    return declarations, start


def _declaration(context: Context, symbol: Variable, name: str, *, is_set: bool) -> str:
    type_, types = symbol.declared.type, context.types
    if places.is_on_heap(symbol):
        return (
            types.declare_value(type_, name)
            if is_fixed(type_)
            else types.declare(type_, f"*{name}")
        )
    is_plain = not (is_value_aggregate(type_) or is_pointer(type_))
    return "const " * (is_set and is_plain and symbol.declared.is_const) + types.declare(
        type_, name
    )


def _initial_value(context: Context, node: typed.Declarator) -> Code | None:
    """What can follow `=` in C's declaration. None if the variable must be filled afterwards."""
    type_, value = node.symbol.declared.type, node.value
    if isinstance(type_, Array) and has_open_size(type_):
        return _open_array(context, node, type_)
    if places.is_on_heap(node.symbol):
        return None
    if isinstance(value, typed.Braces):
        return arrays.initialiser(context, value) if arrays.is_plain_list(value) else None
    if is_fixed(type_) or (value is None and isinstance(type_, Struct)):
        return None
    if value is None:
        return Code(context.types.zero(type_), type_)
    return context.converted(value, type_)


def _open_array(context: Context, node: typed.Declarator, type_: Array) -> Code:
    computed = typed.computed_sizes(node.sizes)
    if node.value is None:
        return arrays.new_array(context, node.span, type_, computed)
    codes = [context.converted(each, INT) if each else None for each in computed]
    first, sizes = arrays.settled(context, codes)
    return arrays.copied(context, node.value, type_, sizes).after(first)


def _blank(context: Context, node: typed.Declarator) -> tuple[Code, str]:
    """The check of the size limit, and what makes a fixed array or a struct of zeros."""
    type_ = node.symbol.declared.type
    if not places.is_on_heap(node.symbol):
        return Code("", VOID), "{0}"
    return arrays.type_check(context, node.span, type_), arrays.room_for(context, type_)


def _filling(context: Context, node: typed.Declarator) -> list[str]:
    if node.value is None:
        return []
    return list(arrays.fill(context, places.variable_place(context, node.symbol), node.value).setup)
