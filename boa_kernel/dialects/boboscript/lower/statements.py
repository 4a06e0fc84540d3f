"""IR for the statements of one function, or of a module's top level. Every loop becomes a `While`.

    do { a; } while (c);   =>   while true { a } step { if not c { break } }

It assumes a typed tree without errors. Each place where a debugger can stop gets a `Mark`.
"""

from collections.abc import Callable, Iterable

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import BOOL, Array
from boa_kernel.dialects.boboscript.lower.expressions import ExpressionLowerer, copy_if_shared
from boa_kernel.dialects.boboscript.lower.size_checks import with_limit_check
from boa_kernel.dialects.boboscript.lower.zeros import zero
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.text.source import Span


class StatementLowerer:
    def __init__(
        self,
        lower_definition: Callable[[typed.Definition], ir.Body],
        parameters: Iterable[Variable] | None = None,
        constructed: Variable | None = None,
    ) -> None:
        """`parameters` is None at the top level. In a constructor, `constructed` is `self`."""
        self.expressions = ExpressionLowerer(is_in_function=parameters is not None)
        self._lower_definition = lower_definition
        self._constructed = constructed
        self._own_variables = {each.variable for each in parameters or () if not each.is_reference}
        """Those whose values end with the function, so that returning one needs no copy."""

    def statements(self, nodes: typed.Body) -> ir.Body:
        body: list[ir.Statement] = []
        for node in nodes:
            if isinstance(node, typed.Stoppable) and not node.position.module.is_standard:
                body.append(ir.Mark(node.span, node.position))
            body += self._statement(node)
        return tuple(body)

    def declarator(self, node: typed.Declarator) -> ir.Statement:
        """Computed sizes are evaluated first, and only once."""
        type_, computed = node.symbol.declared.type, typed.computed_sizes(node.sizes)

        def initial_value(*held: ir.Expression) -> ir.Expression:
            remaining = iter(held)
            sizes = tuple([next(remaining) if each else None for each in computed])
            if node.value:
                return self.expressions.copied(node.value, sizes)
            zeros = zero(node.span, type_, sizes)
            return with_limit_check(zeros, type_, sizes) if isinstance(type_, Array) else zeros

        values = [self.expressions.expression(each) for each in computed if each]
        value = building.holding(values, initial_value)
        self._own_variables.add(node.symbol.variable)
        return building.assign(node.span, node.symbol.variable, value, defines=True)

    def return_without_value(self, span: Span) -> ir.Statement:
        """A constructor's IR gives its object back."""
        this = self._constructed
        return ir.Return(span, building.operand(span, this.variable) if this else None)

    def _statement(self, node: typed.Statement) -> ir.Body:
        span = node.span
        match node:
            case typed.ExpressionStatement():
                return (self.expressions.effect(node.expression),)
            case typed.Variables():
                return tuple([self.declarator(each) for each in node.declarators])
            case typed.If():
                arms = [
                    ir.Arm(arm.span, self._condition(arm.condition), self.statements(arm.body.body))
                    for arm in node.arms
                ]
                otherwise = self.statements(node.otherwise.body) if node.otherwise else ()
                return (ir.If(span, tuple(arms), otherwise),)
            case typed.Return():
                return (self._return(node),)
            case typed.While():
                condition = self._condition(node.condition)
                return (ir.While(span, condition, self.statements(node.body.body)),)
            case typed.For():
                start, condition = self.statements(node.start), self._condition(node.condition)
                steps = tuple([self.expressions.effect(each) for each in node.steps])
                return (*start, ir.While(span, condition, self.statements(node.body.body), steps))
            case typed.DoWhile():
                return (self._do_while(node),)
            case typed.Break():
                return (ir.Break(span),)
            case typed.Continue():
                return (ir.Continue(span),)
            case typed.Block():
                return self.statements(node.body)
            case typed.CellValue():
                return (ir.Return(span, self.expressions.expression(node.expression)),)
        assert isinstance(node, typed.Definition)
        return self._lower_definition(node)

    def _condition(self, node: typed.Condition) -> ir.Expression:
        test = self.expressions.expression(node.expression) if node.expression else _true(node.span)
        if node.position.module.is_standard:
            return test
        return building.marked(ir.Mark(node.span, node.position), test)

    def _do_while(self, node: typed.DoWhile) -> ir.Statement:
        """The test is the loop's step, so that `continue` goes to it."""
        body, span = self.statements(node.body.body), node.condition.span
        is_over = ir.Not(span, BOOL.ir_type, self._condition(node.condition))
        test = building.when(span, is_over, ir.Break(span))
        return ir.While(node.span, _true(node.span), body, (test,))

    def _return(self, node: typed.Return) -> ir.Statement:
        if node.value is None:
            return self.return_without_value(node.span)
        value = self.expressions.expression(node.value)
        is_own = isinstance(value, ir.Load) and value.variable in self._own_variables
        return ir.Return(node.span, value if is_own else copy_if_shared(node.value, value))


def _true(span: Span) -> ir.Expression:
    return ir.Constant(span, BOOL.ir_type, True)
