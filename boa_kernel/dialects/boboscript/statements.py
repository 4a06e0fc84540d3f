"""Checks Boboscript's statements, and gives their IR."""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.boboscript import annotations, operators
from boa_kernel.dialects.boboscript.annotations import Role
from boa_kernel.dialects.boboscript.expressions import ExpressionChecker
from boa_kernel.dialects.boboscript.names import Names
from boa_kernel.dialects.boboscript.problems import type_error
from boa_kernel.dialects.boboscript.size_checks import checked_first
from boa_kernel.dialects.boboscript.symbols import Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import BOOL, BROKEN, VOID, Array, Qualified, describe
from boa_kernel.dialects.boboscript.values import constant, owned, zero
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

_JUMPS: dict[str, type[ir.Break | ir.Continue]] = {"break": ir.Break, "continue": ir.Continue}


class StatementChecker:
    def __init__(
        self, names: Names, inner_definition: Callable[[tree.Definition], ir.Body]
    ) -> None:
        self.expressions = ExpressionChecker(names)
        self.loops = 0
        self._names = names
        self._inner_definition = inner_definition

    def statements(self, nodes: Sequence[tree.Node]) -> ir.Body:
        body: list[ir.Statement] = []
        for node in nodes:
            with self._names.problems.recovering():
                if isinstance(node, tree.Expression | tree.Variables | tree.Return):
                    body.append(self._names.mark(node))
                body += self._statement(node)
        return tuple(body)

    def is_jump(self, node: tree.Node) -> bool:
        return any(self._names.is_special(node, word) for word in _JUMPS)

    def initial_value(
        self, type_node: tree.Type, declarator: tree.Declarator, declared: Qualified
    ) -> ir.Expression:
        """Sizes that are not constant are evaluated first, and once."""
        known = declared.type.sizes if isinstance(declared.type, Array) else ()
        computed = {
            dimension: operators.integer(self.expressions.value(written), "an array's size")
            for dimension, (written, size) in enumerate(zip(type_node.sizes, known, strict=False))
            if written and size is None
        }

        def build(*held: ir.Expression) -> ir.Expression:
            sizes = tuple(map(dict(zip(computed, held, strict=True)).get, range(len(known))))
            if declarator.value is None:
                zeros = zero(declarator.span, declared.type, sizes)
                return checked_first(zeros, declared.type, sizes) if known else zeros
            subject = wording.code(declarator.name.text)
            return owned(self.expressions.converted(declarator.value, declared, subject, sizes))

        return building.holding(list(computed.values()), build)

    def _statement(self, node: tree.Node) -> ir.Body:
        match node:
            case tree.Path() if self.is_jump(node):
                if not self.loops:
                    raise error(Kind.SYNTAX, f"`{node.span.text}` is outside any loop", node.span)
                return (_JUMPS[node.span.text](node.span),)
            case tree.Expression():
                return (self.expressions.effect(node),)
            case tree.Variables():
                return tuple([s for each in node.declarators for s in self._variable(node, each)])
            case tree.If():
                arms = [
                    ir.Arm(a.span, self._condition(a.condition), self._block(a.body))
                    for a in node.arms
                ]
                otherwise = self._block(node.otherwise) if node.otherwise else ()
                return (ir.If(node.span, tuple(arms), otherwise),)
            case tree.For():
                return self._for(node)
            case tree.DoWhile():
                return self._do_while(node)
            case tree.Return():
                return (self._return(node),)
            case tree.Block():
                return self._block(node)
            case tree.Definition():
                return self._inner_definition(node)
        hint = "A cell or a file holds one module, and its header comes first."
        raise error(Kind.SYNTAX, "a module header cannot stand here", node.span, hint=hint)

    def _block(self, node: tree.Block) -> ir.Body:
        with self._names.block():
            return self.statements(node.statements)

    def _condition(self, node: tree.Expression) -> ir.Expression:
        """After an error, the statements that it guards are still worth checking."""
        with self._names.problems.recovering():
            return building.marked(self._names.mark(node), self.expressions.condition(node).code)
        return constant(node.span, BOOL, False).code

    def _variable(self, node: tree.Variables, declarator: tree.Declarator) -> ir.Body:
        names, name = self._names, declarator.name
        declared = annotations.declared_type(names, node.type, Role.VARIABLE, declarator.value)
        symbol = Variable(name.text, name.span, declared)
        annotations.find_constant(names, symbol, declarator.value)
        code: ir.Body = ()
        with names.problems.recovering():
            value = self.initial_value(node.type, declarator, declared)
            code = (initialise(declarator, symbol, value),)
        names.declare(name, symbol)
        return code

    def _loop_body(self, node: tree.Block) -> ir.Body:
        self.loops += 1
        body = self._block(node)
        self.loops -= 1
        return body

    def _for(self, node: tree.For) -> ir.Body:
        with self._names.block():
            start = self.statements(node.start)
            always = constant(node.span, BOOL, True).code
            always = building.marked(self._names.mark(tree.Node(node.span.prefix(3))), always)
            condition = self._condition(node.condition) if node.condition else always
            steps: list[ir.Statement] = []
            for step in node.steps:
                with self._names.problems.recovering():
                    steps.append(self.expressions.effect(step))
            return (
                *start,
                ir.While(node.span, condition, self._loop_body(node.body), tuple(steps)),
            )

    def _do_while(self, node: tree.DoWhile) -> ir.Body:
        body, span = self._loop_body(node.body), node.condition.span
        is_over = ir.Not(span, BOOL.stored, self._condition(node.condition))
        test = building.when(span, is_over, ir.Break(span))
        return (ir.While(node.span, constant(node.span, BOOL, True).code, body, (test,)),)

    def _return(self, node: tree.Return) -> ir.Statement:
        routine = self._names.routine
        if routine is None:
            raise error(Kind.SYNTAX, "`return` is outside any function", node.span)
        if routine.result.type == VOID:
            if node.value:
                subject = "a constructor" if routine.is_constructor else "a `Void` function"
                raise type_error(f"{subject} cannot return a value", node.value.span)
            return ir.Return(
                node.span,
                self.expressions.receiver(node.span).code if routine.is_constructor else None,
            )
        if node.value is None:
            if routine.result.type == BROKEN:
                return ir.Return(node.span, None)
            raise type_error(
                f"this function must return {describe(routine.result.type)}", node.span
            )
        value = self.expressions.converted(node.value, routine.result, "the result")
        # A function's own variables end with it, so their contents can be handed over as they are.
        is_own = isinstance(value.code, ir.Load) and value.code.variable in routine.owned
        return ir.Return(node.span, value.code if is_own else owned(value))


def initialise(node: tree.Declarator, symbol: Variable, value: ir.Expression) -> ir.Statement:
    return building.assign(node.span, symbol.variable, value, defines=True)
