"""Checks statements, declaring each local variable as it comes to it.

    do { n--; } while (n > 0);   =>   DoWhile(Block([ExpressionStatement(...)]), Condition(...))

A statement with an error is reported and left out, so that the rest are still checked. It assumes
that such a tree is never used.
"""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import operators
from boa_kernel.dialects.boboscript.check.code.expressions import ExpressionChecker
from boa_kernel.dialects.boboscript.check.declarations.written_types import Role, WrittenTypes
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import INVALID, VOID, Array, describe
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

_JUMPS: dict[str, type[typed.Break | typed.Continue]] = {
    "break": typed.Break,
    "continue": typed.Continue,
}


class StatementChecker:
    def __init__(
        self, types: WrittenTypes, check_definition: Callable[[tree.Definition], typed.Definition]
    ) -> None:
        """`check_definition` is for a function or a type that is defined inside a block."""
        self.expressions = ExpressionChecker(types.scopes)
        self.loop_depth = 0
        """How many loops of the current function are around the statement."""
        self._types = types
        self._scopes = types.scopes
        self._check_definition = check_definition

    def statements(self, nodes: Sequence[tree.Node]) -> typed.Body:
        body: list[typed.Statement] = []
        for node in nodes:
            with self._scopes.problems.recovering():
                body.append(self._statement(node))
        return tuple(body)

    def is_jump(self, node: tree.Node) -> bool:
        return any(self._scopes.is_special_word(node, word) for word in _JUMPS)

    def declarator(
        self, type_node: tree.Type, node: tree.Declarator, symbol: Variable
    ) -> typed.Declarator:
        """Checks a variable's computed sizes and its value. The caller declares it afterwards."""
        declared = symbol.declared
        known = declared.type.sizes if isinstance(declared.type, Array) else ()
        sizes = tuple(
            [
                self._size(written, size)
                for written, size in zip(type_node.sizes, known, strict=False)
            ]
        )
        value = None
        if node.value:
            subject, computed = wording.code(node.name.text), typed.computed_sizes(sizes)
            value = self.expressions.converted(node.value, declared, subject, computed)
        return typed.Declarator(node.span, symbol, sizes, value)

    def _size(self, written: tree.Expression | None, known: int | None) -> typed.Expression | None:
        if written is None:
            return None
        if known is None:
            return operators.as_int(self.expressions.value(written), "an array's size")
        return self._types.constants[written]

    def _statement(self, node: tree.Node) -> typed.Statement:
        span, scopes = node.span, self._scopes
        match node:
            case tree.Path() if self.is_jump(node):
                if not self.loop_depth:
                    hint = "Remove it: an `if` needs none. To leave a function, write `return`."
                    raise error(Kind.SYNTAX, f"`{span.text}` is outside any loop", span, hint=hint)
                return _JUMPS[span.text](span, scopes.position())
            case tree.Expression():
                expression = self.expressions.expression(node)
                return typed.ExpressionStatement(span, scopes.position(), expression)
            case tree.Variables():
                return self._variables(node)
            case tree.If():
                arms = [
                    typed.Arm(arm.span, self._condition(arm.condition), self._block(arm.body))
                    for arm in node.arms
                ]
                otherwise = self._block(node.otherwise) if node.otherwise else None
                return typed.If(span, tuple(arms), otherwise)
            case tree.For():
                return self._for_or_while(node)
            case tree.DoWhile():
                return typed.DoWhile(
                    span, self._loop_body(node.body), self._condition(node.condition)
                )
            case tree.Return():
                return typed.Return(span, scopes.position(), self._returned_value(node))
            case tree.Block():
                return self._block(node)
            case tree.Definition():
                return self._check_definition(node)
        hint = "A cell or a file holds one module, and its header comes first."
        raise error(Kind.SYNTAX, "a module header cannot stand here", span, hint=hint)

    def _block(self, node: tree.Block) -> typed.Block:
        with self._scopes.block():
            return typed.Block(node.span, self.statements(node.statements))

    def _condition(self, node: tree.Expression) -> typed.Condition:
        """After an error in it, the statements that it guards are still checked."""
        expression = None
        with self._scopes.problems.recovering():
            expression = self.expressions.condition(node)
        return typed.Condition(node.span, self._scopes.position(), expression)

    def _variables(self, node: tree.Variables) -> typed.Variables:
        scopes, declarators = self._scopes, []
        position = scopes.position()
        for each in node.declarators:
            declared = self._types.declared_type(node.type, Role.VARIABLE, each.value)
            symbol = Variable(each.name.text, each.name.span, declared)
            self._types.record_constant(symbol, each.value)
            with scopes.problems.recovering():
                declarators.append(self.declarator(node.type, each, symbol))
            scopes.declare(each.name, symbol)
        return typed.Variables(node.span, position, tuple(declarators))

    def _loop_body(self, node: tree.Block) -> typed.Block:
        self.loop_depth += 1
        body = self._block(node)
        self.loop_depth -= 1
        return body

    def _for_or_while(self, node: tree.For) -> typed.For | typed.While:
        with self._scopes.block():
            start = self.statements(node.start)
            if node.condition:
                condition = self._condition(node.condition)
            else:
                keyword = node.span.prefix(len("for"))
                condition = typed.Condition(keyword, self._scopes.position(), None)
            steps = []
            for step in node.steps:
                with self._scopes.problems.recovering():
                    steps.append(self.expressions.expression(step))
            body = self._loop_body(node.body)
        if node.heading == "while":
            return typed.While(node.span, condition, body)
        return typed.For(node.span, start, condition, tuple(steps), body)

    def _returned_value(self, node: tree.Return) -> typed.Expression | None:
        function = self._scopes.function
        if function is None:
            hint = "To show a value, print it, or make it the last statement of the cell."
            raise error(Kind.SYNTAX, "`return` is outside any function", node.span, hint=hint)
        result = function.result
        if node.value is None:
            if result.type not in (VOID, INVALID):
                hint = "Write the value after `return`, or make the function's result `-> Void`."
                raise type_error(
                    f"this function must return {describe(result.type)}", node.span, hint
                )
            return None
        if result.type == VOID:
            subject = "a constructor" if function.is_constructor else "a `Void` function"
            hint = (
                "Write `return;`."
                if function.is_constructor
                else "Write the value's type after the `->`, in place of `Void`."
            )
            raise type_error(f"{subject} cannot return a value", node.value.span, hint)
        return self.expressions.converted(node.value, result, "the result")
