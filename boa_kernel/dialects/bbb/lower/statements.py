"""Lowers one BBB statement, which is assumed to have been checked.

10 print "x", x   =>   print_item("x"); print_gap(); print_line(format_int(@x))
"""

from boa_kernel.backend import library
from boa_kernel.dialects.bbb.check.types import name_stored, type_of_name
from boa_kernel.dialects.bbb.lower import jumps, loops, state
from boa_kernel.dialects.bbb.lower.addresses import STOP, Site
from boa_kernel.dialects.bbb.lower.expressions import array, as_text, condition, expression, stored
from boa_kernel.dialects.bbb.lower.segments import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import Check
from boa_kernel.ir.types import I16, I32, STRING, VOID, ArrayType
from boa_kernel.runtime.library import library_of

_ITEM = ir.Local("item", I32)
_ROWS = library_of("bbb")


def lower_statement(segment: SegmentLines, site: Site) -> list[ir.Statement]:
    """An `If` is left to the caller, which has the rest of its line."""
    node = site.statement
    b = Shorthand(node.span)
    match node:
        case tree.Let():
            return [_store(b, node.variable, expression(node.value))]
        case tree.Print():
            return _print(b, node)
        case tree.Input():
            return _input(b, node)
        case tree.Goto():
            jump = jumps.goto(b, segment, site, node.target)
            return [b.when(condition(node.condition), *jump)] if node.condition else jump
        case tree.Gosub():
            return jumps.gosub(b, segment, site, node.target)
        case tree.On():
            return jumps.on(b, segment, site, node)
        case tree.Return():
            return jumps.return_(b, segment)
        case tree.For():
            return loops.for_(b, segment, site, node)
        case tree.Next():
            return loops.next_(b, segment, site, node)
        case tree.End():
            return [b.leave_with(b.label(STOP))]
        case tree.Dim():
            return [statement for each in node.arrays for statement in _dim(each)]
        case tree.Read():
            return [statement for each in node.variables for statement in _read(each)]
        case tree.Restore():
            return [b.store(state.DATA_POSITION, 0)]
        case tree.Randomize(seed=seed):
            if seed is None:
                return [b.do(intrinsics.BASIC_RANDOMIZE)]
            return [b.do(intrinsics.BASIC_SEED, expression(seed))]
        case tree.Draw():
            return [_draw(node.call)]
        case tree.Value():
            value = expression(node.expression)
            show = intrinsics.SHOW_STRING if value.type is STRING else intrinsics.SHOW_INTEGER
            return [b.do(show, value)]
    return []


def _store(b: Shorthand, target: tree.Reference, value: ir.Expression) -> ir.Statement:
    return ir.Evaluate(b.span, stored(target, value))


def _draw(call: tree.Call) -> ir.Statement:
    """Each argument is converted to what the library takes, which is often a float."""
    values = [expression(each) for each in call.arguments]
    called = library.intrinsic(_ROWS[call.function], [each.type for each in values], VOID)
    arguments = [
        as_text(value) if wanted is STRING else ir.Convert(value.span, wanted, value)
        for value, wanted in zip(values, called.parameters, strict=True)
    ]
    return Shorthand(call.span).do(called, *arguments)


def _print(b: Shorthand, node: tree.Print) -> list[ir.Statement]:
    code = []
    for item in node.items:
        if item == ",":
            code.append(b.do(intrinsics.PRINT_GAP))
        elif isinstance(item, tree.Call) and item.function == "tab":
            code.append(b.do(intrinsics.PRINT_TAB, expression(item.arguments[0])))
        elif isinstance(item, tree.Expression):
            printer = intrinsics.PRINT_LINE if item is node.items[-1] else intrinsics.PRINT_ITEM
            code.append(b.do(printer, as_text(expression(item))))
    return code if node.items else [b.do(intrinsics.PRINT_LINE, "")]


def _input(b: Shorthand, node: tree.Input) -> list[ir.Statement]:
    names = [name_stored(each) for each in node.variables]
    prompt = "? " if node.prompt is None else node.prompt
    code = [b.do(intrinsics.READ_ANSWERS, prompt, building.argument_array(b.span, STRING, names))]
    for index, (target, name) in enumerate(zip(node.variables, names, strict=True)):
        is_string = type_of_name(name) is STRING
        answer = intrinsics.STRING_ANSWER if is_string else intrinsics.INTEGER_ANSWER
        code.append(_store(b, target, building.intrinsic(b.span, answer, index)))
    return code


def _dim(node: tree.Element) -> list[ir.Statement]:
    b, name = Shorthand(node.span), node.array.name
    code: list[ir.Statement] = []
    bounds: list[ir.Expression] = []
    for count, index in enumerate(node.indexes, 1):
        if isinstance(index, tree.Literal):
            bounds.append(b.value(index.value))
            continue
        bound = ir.Local(f"bound {count}", I32)
        refusal = ir.Fail(index.span, Check.BAD_VALUE, "the bound in a `dim` cannot be negative")
        code.append(b.define(bound, b.convert(expression(index), I32)))
        code.append(b.when(b.compare(bound, "<", 0), refusal))
        bounds.append(b.value(bound))
    made = b.value("") if type_of_name(name) is STRING else ir.Constant(b.span, I16, 0)
    for highest in reversed(bounds):
        size = b.arithmetic(highest, ir.Operation.ADD, 1)
        made = aggregates.MakeArray(b.span, ArrayType(made.type), size, (), made)
    return [*code, building.assign(b.span, array(name, len(bounds)), made, defines=True)]


def _read(target: tree.Reference) -> list[ir.Statement]:
    b, position = Shorthand(target.span), state.DATA_POSITION
    is_past_end = b.compare(position, ">=", ir.Length(b.span, I32, b.value(state.DATA_TEXTS)))
    refusal = b.fail(
        "out of data: `read` has no item left to take",
        "Add items to a `data` statement, or start again from the first with `restore`.",
    )
    code = [b.when(is_past_end, refusal)]
    text = b.element(state.DATA_TEXTS, position)
    value: ir.Expression = text
    if type_of_name(name_stored(target)) is not STRING:
        is_text = b.compare(_ITEM, "==", state.NOT_A_NUMBER)
        code.append(b.define(_ITEM, b.element(state.DATA_NUMBERS, position)))
        code.append(b.when(is_text, b.do(intrinsics.FAIL_BAD_DATUM, text)))
        value = b.convert(_ITEM, I16)
    return [*code, _store(b, target, value), b.step_by_one(position, ir.Operation.ADD)]
