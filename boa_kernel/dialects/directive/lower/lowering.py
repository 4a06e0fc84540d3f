"""Lowers a segment to IR in the plainest way: every name is looked up each time that it is used.

    before:  @print ($n + 1)
    after:   call_by_name(scope, "print", [operator_plus(read(scope, "n"), 1)])

A segment ends after a statement that may define a directive, since that could change how the next
is grouped. Until then it assumes that each directive keeps the shape recorded in `assumptions`.
The optimiser overrides the public methods.
"""

from collections.abc import Sequence

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.assertions import FormulaAssertion
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.grouping import Call, CannotGroupYet, Grouper
from boa_kernel.dialects.directive.model.bodies import Body, Resume
from boa_kernel.dialects.directive.model.scopes import Defined, Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, FunctionType
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

STATEMENTS_PER_SEGMENT = 200
_NOT_SHOWN = (b"def", b"var", b"set", b"import", b"expand", b"export", b"symbol.new")
"""A cell that ends with one of these builtins has no value to show."""


class Lowering:
    def __init__(self, body: Body, assumptions: Assumptions, is_observed: bool) -> None:
        self.body = body
        self.assumptions = assumptions
        self.is_observed = is_observed
        """`%%trace` or the debugger is watching."""
        self.scope: dynamic.Operand = ir.Local("scope", DYNAMIC)
        """What gives the current scope when the code runs."""
        self.objects: dict[int, tuple[ir.Local, object]] = {}
        """The Python objects that the code must be handed, by their ids."""
        self.end = 0
        """The position after the last statement that has been lowered."""

    def segment(self, position: int) -> ir.Function:
        run, scope = self.body.run, self.scope
        assert isinstance(scope, ir.Local)
        if isinstance(run, tree.Lambda):
            code = self._statements(run, position)
        else:
            code = [*self.top_statement(run, is_result=True)]
        span = code[0].span if code else run.span
        return self.function(span, [scope], code)

    def function(
        self, span: Span, parameters: Sequence[ir.Local], code: Sequence[ir.Statement]
    ) -> ir.Function:
        """Call stacks show it under the body's title, unless it is the library's."""
        title, is_hidden = self.body.first_title, self.body.module.is_library
        return dynamic_function(span, title, parameters, code, is_hidden=is_hidden)

    def _statements(self, run: tree.Lambda, position: int) -> list[ir.Statement]:
        grouper, code = Grouper(run, position, self.assumptions.find), list[ir.Statement]()
        span = run.span.after()
        for _ in range(STATEMENTS_PER_SEGMENT):
            if grouper.is_done:
                return [*code, ir.Return(span, no_result(span))]
            start = grouper.position
            span = run.items[start].span
            try:
                statement = grouper.expression(is_statement=True)
                self.end = grouper.position
                if isinstance(statement, Call) and self._needs_position(statement, start):
                    raise CannotGroupYet
            except CannotGroupYet:
                result = self.helper(span, "ungrouped_statement", start)
                return [*code, *self.mark(span), ir.Return(span, result)]
            except ProgramError as failure:
                return [*code, ir.Return(span, self._failure(failure))]
            if grouper.is_done and gives_result(self.assumptions.scope, statement):
                return [*code, *self.top_statement(statement, is_result=True)]
            if start == 0 and grouper.is_done and keeps_value(self.assumptions.scope, statement):
                assert isinstance(statement, Call)
                whole = grouping.WholeBody(statement.span, statement)
                return [*self.top_statement(whole, is_result=True)]
            if isinstance(statement, Call) and statement.builtin == b"label":
                continue
            code += self.top_statement(statement, is_result=False)
            if self.assumptions.may_change_names(statement):
                break
        return [*code, ir.Return(span, self.constant(span, Resume(grouper.position)))]

    def _needs_position(self, call: Call, position: int) -> bool:
        """A symbol or computed label records its position, which only `ItemByItem` keeps."""
        if call.builtin == b"label":
            return self.body.labels.get(tree.literal_token(call.arguments[0]) or b"") != position
        return call.builtin == b"symbol.new"

    def top_statement(self, item: Item, *, is_result: bool) -> ir.Body:
        """One of the body's own statements, as opposed to one in an inlined block."""
        if is_result:
            mark = self.statement_mark(item) if item is not self.body.run else ()
            return (*mark, dynamic.give_back(item.span, self.expression(item)))
        return self.statement(item)

    def statement(self, item: Item) -> ir.Body:
        mark, value = self.statement_mark(item), self.expression(item)
        return (*mark, ir.Evaluate(self.span_of(item), value))

    def mark(self, span: Span) -> ir.Body:
        """A place where the debugger may stop."""
        is_wanted = self.is_observed and not self.body.module.is_library
        return (ir.Mark(span, self.scope),) if is_wanted else ()

    def statement_mark(self, item: Item) -> ir.Body:
        """A mark for the statement's first line. The debugger stops separately in its blocks."""
        if not self.is_observed:
            return ()
        line = item.span.source.line(item.span.position.line)
        return self.mark(item.span.prefix(line.end - item.span.start))

    def span_of(self, item: Item) -> Span:
        """Where an error in the item is shown."""
        return item.span

    def expression(self, item: Item) -> ir.Expression:
        span = self.span_of(item)
        match item:
            case tree.Literal():
                return dynamic.operand(span, item.value)
            case tree.Variable():
                index = tree.argument_index(item.name)
                return self.read(span, item.name) if index is None else self.argument(span, index)
            case tree.Address() | tree.Lambda():
                return self.reference(item)
            case Call():
                return self.call(item)
            case grouping.WholeBody():
                return self.not_a_result(span, self.expression(item.call))
            case grouping.Binary():
                return self.binary(item, self.expression(item.left), self.expression(item.right))
            case grouping.Prefixed():
                return self.prefixed(span, item.symbol, self.expression(item.operand))
            case grouping.Choice():
                condition, if_true = self.expression(item.condition), self.expression(item.if_true)
                return self.choice(span, condition, if_true, self.expression(item.if_false))
        assert isinstance(item, tree.Run)
        try:
            return self._brackets(item)
        except ProgramError as failure:
            return self._failure(failure)
        except CannotGroupYet:
            helper = "ungrouped_array" if isinstance(item, tree.Array) else "ungrouped_operand"
            return self.helper(span, helper, self.constant(span, self.body.inner(item)))

    def _brackets(self, run: tree.Run) -> ir.Expression:
        grouper = Grouper(run, 0, self.assumptions.find)
        # Code that is inlined shows no errors of its own: after a failure, the real call is made.
        if isinstance(run, tree.Asserted) and self.span_of(run) is run.span:
            assertion = FormulaAssertion(self.assumptions, self.expression, self.binary)
            return assertion.lower(grouper.formula())
        if isinstance(run, tree.Formula):
            return self.expression(grouper.formula())
        if isinstance(run, grouping.Ungrouped) or self.assumptions.may_change_names(run):
            raise CannotGroupYet
        elements = []
        while not grouper.is_done:
            elements.append(self.expression(grouper.expression()))
        return self.array(self.span_of(run), elements)

    def read(self, span: Span, name: Name) -> ir.Expression:
        return self.helper(span, "read", name)

    def argument(self, span: Span, index: int) -> ir.Expression:
        return self.helper(span, "argument", index)

    def reference(self, item: tree.Address | tree.Lambda) -> ir.Expression:
        """A pointer or a lambda: the two values that refer to the current scope."""
        span = item.span
        if isinstance(item, tree.Address):
            return self.helper(span, "address", item.name)
        body = self.constant(span, self.body.inner(item))
        return dynamic.call_helper(span, DYNAMIC, "make_lambda", body, self.scope)

    def not_a_result(self, span: Span, value: ir.Expression) -> ir.Expression:
        """The value of a `WholeBody`, wrapped so that only callbacks and conditions use it."""
        return dynamic.call_helper(span, DYNAMIC, "NoResult", value)

    def array(self, span: Span, elements: list[ir.Expression]) -> ir.Expression:
        return dynamic.call_helper(span, DYNAMIC, "checked_list", dynamic.pack(span, *elements))

    def binary(
        self, item: grouping.Binary, left: ir.Expression, right: ir.Expression
    ) -> ir.Expression:
        span, symbol = self.span_of(item), item.symbol
        if symbol in ("&&", "||"):
            connective = "and" if symbol == "&&" else "or"
            return ir.Logical(span, BOOL, connective, dynamic.truth(left), dynamic.truth(right))
        text = [wording.shorten(item.left.span.prefix(100).text)] if symbol == "->" else []
        return dynamic.call_helper(span, DYNAMIC, f"operator {symbol}", left, right, *text)

    def prefixed(self, span: Span, symbol: str, operand: ir.Expression) -> ir.Expression:
        if symbol == "!":
            return ir.Not(span, BOOL, dynamic.truth(operand))
        return dynamic.call_helper(span, DYNAMIC, "prefix", symbol, operand)

    def choice(
        self, span: Span, condition: ir.Expression, if_true: ir.Expression, if_false: ir.Expression
    ) -> ir.Expression:
        test = dynamic.truth(condition)
        return ir.Choose(span, DYNAMIC, test, dynamic.cast(if_true), dynamic.cast(if_false))

    def call(self, item: Call) -> ir.Expression:
        given = item.arguments
        if isinstance(item.directive, Defined) and item.directive.is_library_assert:
            given = tuple(map(tree.asserted, given))
        span, arguments = self.span_of(item), [self.expression(each) for each in given]
        if item.builtin == b"return" and (leaving := self.leave(span, arguments[0])):
            return ir.Sequence(span, DYNAMIC, leaving, dynamic.operand(span, None))
        return self.call_with(item, arguments)

    def leave(self, span: Span, result: ir.Expression) -> ir.Body:
        """Code for `@return`. It is empty if `@return` must leave more than this function."""
        scope = self.assumptions.scope
        is_own = self.body is scope.body and not scope.passes_return_on
        return (dynamic.give_back(span, result),) if is_own else ()

    def call_with(self, item: Call, arguments: list[ir.Expression]) -> ir.Expression:
        span, packed = item.span, dynamic.pack(item.span, *arguments)
        if item.builtin:
            return self.helper(span, "call_builtin", item.builtin, packed, span.start)
        return self.helper(span, "call_by_name", item.name, packed)

    def helper(self, span: Span, name: str, *arguments: dynamic.Operand) -> ir.Expression:
        """Calls one of the runtime's helpers that take the current scope first."""
        return dynamic.call_helper(span, DYNAMIC, name, self.scope, *arguments)

    def constant(self, span: Span, value: Value) -> ir.Expression:
        if value is None or isinstance(value, int | float | str | bytes):
            return dynamic.operand(span, value)
        if id(value) not in self.objects:
            self.objects[id(value)] = ir.Local(type(value).__name__.lower(), DYNAMIC), value
        held = ir.Load(span, DYNAMIC, self.objects[id(value)][0])
        return dynamic.Object(span, DYNAMIC, held, value=value)

    def _failure(self, failure: ProgramError) -> ir.Expression:
        """Code that raises a grouping error, which matters only if execution gets there."""
        problem = failure.diagnostics[0]
        span = self.span_of(Item(problem.span or self.body.run.span))
        words = problem.kind.value, problem.message, problem.hint
        return dynamic.call_helper(span, DYNAMIC, "fail", *words)


def dynamic_function(
    span: Span,
    name: str,
    parameters: Sequence[ir.Local],
    code: Sequence[ir.Statement],
    *,
    is_hidden: bool,
) -> ir.Function:
    variable = ir.Local(name, FunctionType(tuple([each.type for each in parameters]), DYNAMIC))
    return building.function(span, variable, parameters, code, is_hidden=is_hidden)


def local_of(function: ir.Function) -> ir.Local:
    assert isinstance(function.variable, ir.Local)
    return function.variable


def no_result(span: Span) -> ir.Expression:
    return dynamic.Helper(span, DYNAMIC, "NO_RESULT")


def gives_result(scope: Scope, last: Item) -> bool:
    """Whether a body's last statement is its result, without a `@return`."""
    if scope.parent is None or scope.is_for_debugger:
        return not (isinstance(last, Call) and last.builtin in _NOT_SHOWN)
    return len(scope.body.run.items) == 1 and not isinstance(last, Call)


def keeps_value(scope: Scope, only: Item) -> bool:
    """Whether a lambda's only statement has a value that a condition or a callback can use."""
    return isinstance(only, Call) and has_value(only) and not scope.passes_return_on


def has_value(call: Call) -> bool:
    """False for a declaration, an assignment, a label or a `@return`."""
    return call.builtin not in (*_NOT_SHOWN, b"label", b"return")
