"""Checks and lowers BBB's statements, a line at a time."""

from collections.abc import Container, Mapping, Sequence

from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.addresses import FIRST_DIRECT, after, start_of
from boa_kernel.dialects.bbb.lower.expressions import as_text, assigned, expression, typed, variable
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element, StoreElement
from boa_kernel.ir.types import BOOL, I16, I32, STRING, VOID, Type
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_WORKING = {
    local.name: local
    for local in (
        ir.Local("address", I32),
        ir.Local("start", I16),
        ir.Local("has work", BOOL),
        ir.Local("value", I32),
    )
}
"""Every line shares these, which keeps the frame small."""
_FLOOR = ir.Local("floor", addresses.DEPTH.type)
"""A deeper subroutine was called from these lines, and has begun no loop."""
_RETURNS = ir.Local("returns", addresses.RETURNS.type)
_DEEPEST = ir.Local("deepest", addresses.DEEPEST.type)


def check(line: tree.Line) -> None:
    """Lowering finds the type errors. Its result is of no use until the neighbours are known."""
    try:
        LineLowering(line, {line.number}, (0, 0), {}).statement()
    except ProgramError as failure:
        raise in_bbb_form(failure, line.number if line.number < FIRST_DIRECT else None) from None


def prologue(span: Span) -> ir.Body:
    """Locals are faster to read than globals."""
    pairs = (_FLOOR, addresses.DEPTH), (_RETURNS, addresses.RETURNS), (_DEEPEST, addresses.DEEPEST)
    return tuple(
        ir.Evaluate(span, ir.Store(span, local.type, local, building.operand(span, register)))
        for local, register in pairs
    )


class LineLowering:
    def __init__(
        self,
        line: tree.Line,
        nearby: Container[int],
        extent: tuple[int, int],
        loops: Mapping[str, tree.Line],
    ) -> None:
        """`loops` has the latest `for` on each variable, among the lines above."""
        self._loops = loops
        self._line = line
        self._span = line.statement.span
        self._nearby = nearby
        self._extent = extent

    def statement(self) -> list[ir.Statement]:
        match node := self._line.statement:
            case tree.Let():
                return [self._store(variable(node.variable), assigned(node))]
            case tree.Print():
                return self._print(node)
            case tree.Input():
                return self._input(node)
            case tree.Goto(condition=None):
                return self._goto(node.target)
            case tree.Goto(condition=tree.Expression() as condition):
                return [self._if(expression(condition), self._goto(node.target))]
            case tree.Gosub():
                return self._gosub(node)
            case tree.Return():
                return self._return()
            case tree.For():
                return self._for(node)
            case tree.Next():
                return self._next(node)
            case tree.End():
                return [ir.Return(self._span, self._operand(addresses.STOP))]
            case tree.Value():
                return [self._do("keep_value", expression(node.expression))]
        return []

    def _print(self, node: tree.Print) -> list[ir.Statement]:
        code = []
        for item in node.items:
            if item == ",":
                code.append(self._do("print_gap"))
            elif isinstance(item, tree.Expression):
                helper = "print_line" if item is node.items[-1] else "print_item"
                code.append(self._do(helper, as_text(expression(item))))
        return code if node.items else [self._do("print_line", "")]

    def _input(self, node: tree.Input) -> list[ir.Statement]:
        prompt = "? " if node.prompt is None else node.prompt
        code = [self._do("read_answers", prompt, *[each.name for each in node.variables])]
        for index, target in enumerate(map(variable, node.variables)):
            code.append(self._store(target, self._call("answer", target.type, index)))
        return code

    def _goto(self, target: tree.Target, *on_the_way: ir.Statement) -> list[ir.Statement]:
        address = self._operand(start_of(target.number))
        if target.number in self._nearby and target.number < FIRST_DIRECT:
            return [*on_the_way, ir.Jump(self._span, address)]
        arguments = (self._operand(target.number), self._operand(self._line.number))
        leave = ir.Evaluate(target.span, ir.Intrinsic(target.span, VOID, "leave_for", arguments))
        return [leave, *on_the_way, ir.Return(self._span, address)]

    def _jump_to(self, address: ir.Expression) -> list[ir.Statement]:
        """For an address that is known only while running."""
        save, target = self._keep("address", address)
        is_nearby = self._between(target, *self._extent)
        jump = self._if(is_nearby, [ir.Jump(self._span, target)])
        return [save, jump, ir.Return(self._span, target)]

    def _gosub(self, node: tree.Gosub) -> list[ir.Statement]:
        span, is_full = self._span, self._compare(addresses.DEPTH, ">=", _DEEPEST)
        refusal = self._if(is_full, [ir.Return(span, self._call("refuse_gosub", I32))])
        push = StoreElement(
            span, I32, self._return_address(), self._operand(after(self._line.number))
        )
        deepen = addresses.change_depth(span, ir.Operation.ADD)
        return self._goto(node.target, refusal, ir.Evaluate(span, push), deepen)

    def _return(self) -> list[ir.Statement]:
        span, depth = self._span, addresses.DEPTH
        pop = addresses.change_depth(span, ir.Operation.SUBTRACT)
        return [
            self._if(
                self._compare(depth, ">", _FLOOR), [pop, ir.Jump(span, self._return_address())]
            ),
            self._store(depth, self._call("leave_subroutine", depth.type, depth)),
            self._raise_floor(),
            *self._jump_to(self._return_address()),
        ]

    def _raise_floor(self) -> ir.Statement:
        return self._store(_FLOOR, self._operand(addresses.DEPTH))

    def _return_address(self) -> Element:
        stack, depth = self._operand(_RETURNS), self._operand(addresses.DEPTH)
        return Element(self._span, I32, stack, depth, "")

    def _for(self, node: tree.For) -> list[ir.Statement]:
        counter = self._counter(node.variable)
        save_start, start = self._keep("start", typed(node.start, I16, "`for`"))
        limit = typed(node.limit, I16, "`to`")
        step = typed(node.step, I16, "`step`") if node.step else 1
        number = self._line.number
        loop = counter.name, start, limit, step, after(number), addresses.DEPTH
        save_verdict, has_work = self._keep("has work", self._call("begin_loop", BOOL, *loop))
        skip = self._jump_to(self._call("past_next", I32, counter.name, number))
        nothing_to_do = self._if(ir.Not(self._span, BOOL, has_work), skip)
        begin = [save_start, save_verdict, self._raise_floor()]
        return [*begin, self._store(counter, start), nothing_to_do]

    def _next(self, node: tree.Next) -> list[ir.Statement]:
        counter = self._counter(node.variable)
        save, body = self._keep("address", self._call("next_pass", I32, counter.name, counter))
        return [
            *self._usual_next(counter),
            save,
            self._store(counter, self._call("counter", I16)),
            self._if(self._compare(body, "!=", 0), self._jump_to(body)),
        ]

    def _usual_next(self, counter: ir.Global) -> list[ir.Statement]:
        """Goes round again, if the innermost loop is the one that the text suggests."""
        span, line = self._span, self._loops.get(counter.name)
        if line is None:
            return []
        assert isinstance(line.statement, tree.For)
        code, body = list[ir.Statement](), after(line.number)
        value: ir.Expression
        goes_on: ir.Expression
        if line.statement.step is None:
            one = ir.Constant(span, I16, 1)
            value = ir.Arithmetic(span, I16, ir.Operation.ADD, self._operand(counter), one)
            goes_on = self._compare(counter, "<", addresses.LOOP_LIMIT)
        else:
            # The sum is wider than the variable, so that a loop may end at the largest integer.
            terms = [
                ir.Convert(span, I32, self._operand(e)) for e in (counter, addresses.LOOP_STEP)
            ]
            save, wide = self._keep("value", ir.Arithmetic(span, I32, ir.Operation.ADD, *terms))
            code, value = [save], ir.Convert(span, I16, wide)
            ends = [self._compare(wide, each, addresses.LOOP_LIMIT) for each in ("<=", ">=")]
            goes_on = ir.Choose(span, BOOL, self._compare(addresses.LOOP_STEP, ">", 0), *ends)
        again = [self._store(counter, value), ir.Jump(span, self._operand(body))]
        is_expected = self._compare(addresses.LOOP_BODY, "==", body)
        return [*code, self._if(ir.Logical(span, BOOL, "and", is_expected, goes_on), again)]

    def _counter(self, node: tree.Variable) -> ir.Global:
        if variable(node).type is STRING:
            raise error(Kind.TYPE, "a loop counts with an integer variable", node.span)
        return variable(node)

    def _operand(self, value: building.Operand) -> ir.Expression:
        return building.operand(self._span, value)

    def _call(self, helper: str, type_: Type, *arguments: building.Operand) -> ir.Expression:
        return building.intrinsic(self._span, type_, helper, *arguments)

    def _do(self, helper: str, *arguments: building.Operand) -> ir.Statement:
        return ir.Evaluate(self._span, self._call(helper, VOID, *arguments))

    def _store(self, target: ir.Variable, value: ir.Expression) -> ir.Statement:
        return ir.Evaluate(self._span, ir.Store(self._span, target.type, target, value))

    def _keep(self, name: str, value: ir.Expression) -> tuple[ir.Statement, ir.Expression]:
        local = _WORKING[name]
        return self._store(local, value), self._operand(local)

    def _compare(
        self, left: building.Operand, relation: str, right: building.Operand
    ) -> ir.Expression:
        return ir.Compare(self._span, BOOL, relation, self._operand(left), self._operand(right))

    def _between(self, value: ir.Expression, low: int, high: int) -> ir.Expression:
        tests = self._compare(value, ">=", low), self._compare(value, "<=", high)
        return ir.Logical(self._span, BOOL, "and", *tests)

    def _if(self, condition: ir.Expression, body: Sequence[ir.Statement]) -> ir.Statement:
        return building.when(self._span, condition, *body)
