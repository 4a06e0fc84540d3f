"""C for statements. Loops keep their form, unless a part of the heading needs statements.

    while (n++ < 3) { ... }   =>   while (true) { int old_n = n; ... if (!(old_n < 3)) break; ... }

It assumes a typed tree without errors. Definitions inside a block are written elsewhere.
"""

from collections.abc import Sequence

from boa_kernel.dialects.boboscript.c.code import arrays, externs, operators, variables
from boa_kernel.dialects.boboscript.c.code.expressions import ExpressionWriter
from boa_kernel.dialects.boboscript.c.code.fragments import Bounds, Code
from boa_kernel.dialects.boboscript.c.program.trees import can_finish, changed_in, has_jump, walk
from boa_kernel.dialects.boboscript.c.text import braced, remarks_above
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Module, Variable
from boa_kernel.dialects.boboscript.check.types import BOOL, INT

_DEEPEST_INDENT = 20
"""Otherwise thousands of `elseif` arms would make a file of quadratic size."""


class StatementWriter(ExpressionWriter):
    continue_label = ""
    """Where `continue` must go, if not to the end of C's own loop."""

    def statements(self, nodes: Sequence[typed.Statement]) -> list[str]:
        lines: list[str] = []
        for node in nodes:
            if written := self._statement(node):
                lines += remarks_above(node.span) + written
        return lines

    def finished(self, code: Code) -> list[str]:
        self.objects.end_statement()
        return list(code.done().setup)

    def _statement(self, node: typed.Statement) -> list[str]:
        match node:
            case typed.ExpressionStatement() | typed.CellValue():
                return self._expression_statement(node.expression)
            case typed.Variables():
                return [line for each in node.declarators for line in variables.local(self, each)]
            case typed.If():
                return self._if(node)
            case typed.While() | typed.For():
                with self.block():
                    return self._loop(node)
            case typed.DoWhile():
                return self._do_while(node)
            case typed.Return():
                return self._return(node)
            case typed.Break():
                return ["break;"]
            case typed.Continue():
                return [f"goto {self.continue_label};" if self.continue_label else "continue;"]
            case typed.Block():
                return braced("", self._body(node))
            case typed.ExternDefinition():
                return [externs.importing(self, node)]
        return []

    def _expression_statement(self, node: typed.Expression) -> list[str]:
        is_object = isinstance(node, typed.Assignment) and self.objects.is_object(node.value)
        lines = self.finished(self.effect(node))
        if is_object and isinstance(node, typed.Assignment) and isinstance(node.target, typed.Read):
            self.objects.note_object(node.target.symbol)
        return lines

    def _body(self, node: typed.Block) -> list[str]:
        with self.block():
            return self.statements(node.body)

    def _test(self, node: typed.Condition) -> Code:
        code = self.value(node.expression) if node.expression else operators.literal(BOOL, True)
        self.objects.end_statement()
        return code

    def _return(self, node: typed.Return) -> list[str]:
        if node.value is None:
            return ["return;"]
        assert not isinstance(self.caller, Module)
        value = arrays.copied(self, node.value, self.caller.signature.result.type)
        self.objects.end_statement()
        return [*value.setup, f"return {value};"]

    def _if(self, node: typed.If) -> list[str]:
        first, objects = node.arms[0], self.objects
        arms = [(self._test(first.condition), self._branch(first.condition, first.body))]
        with objects.branch(first.condition.expression, False):
            for arm in node.arms[1:]:
                arms.append((self._test(arm.condition), self._branch(arm.condition, arm.body)))
                objects.assume(arm.condition.expression, False)
            otherwise = self._body(node.otherwise) if node.otherwise else None
        objects.end_statement()
        if len(arms) == 1 and otherwise is None and not can_finish(first.body.body):
            objects.assume(first.condition.expression, False)
        return _chain(arms, otherwise)

    def _branch(self, condition: typed.Condition, body: typed.Block) -> list[str]:
        with self.objects.branch(condition.expression, True):
            return self._body(body)

    def _loop_body(self, node: typed.Block, *, needs_label: bool) -> list[str]:
        """With `needs_label`, more code follows the body, and `continue` must not skip it."""
        outer = self.continue_label
        needs_label = needs_label and has_jump(node, typed.Continue)
        self.continue_label = label = self.label() if needs_label else ""
        with self.objects.branch(None, True):
            lines = self.statements(node.body)
        self.continue_label = outer
        return [*braced("", lines), f"{label}:;"] if needs_label else lines

    def _loop(self, node: typed.While | typed.For) -> list[str]:
        start, steps = (node.start, node.steps) if isinstance(node, typed.For) else ((), ())
        first = [line for each in start for line in self._statement(each)]
        self.objects.forget_changed_in(node.body, node.condition, *steps)
        test = self._test(node.condition)
        counter = self._counter(node) if isinstance(node, typed.For) else {}
        self.counters |= counter
        with self.objects.branch(node.condition.expression, True):
            # The steps are written first, since their form decides what `continue` is.
            with self.objects.branch(None, True):
                self.objects.forget_changed_in(node.body)
                stepping = [self._step(each) for each in steps]
            are_plain = not any(each.setup or not each.text for each in stepping)
            with self.block():
                body = self._loop_body(node.body, needs_label=not are_plain)
        for each in counter:
            del self.counters[each]
        if test.setup:
            body = [*test.setup, *_leaving_unless(test), *body]
        if not are_plain:
            body += [line for each in stepping for line in each.done().setup]
        condition = "" if test.setup or node.condition.expression is None else test.text
        if isinstance(node, typed.While):
            return braced(f"while ({condition or 'true'})", body)
        opening = _opening(start, first)
        last = ", ".join(map(str, stepping)) if are_plain else ""
        heading = f"for ({opening or ';'}{f' {condition}'.rstrip()};{f' {last}'.rstrip()})"
        loop = braced(heading, body)
        return braced("", first + loop) if first and not opening else loop

    def _step(self, node: typed.Expression) -> Code:
        code = self.effect(node)
        self.objects.end_statement()
        return code

    def _counter(self, node: typed.For) -> dict[Variable, Bounds]:
        """In `for (Int i = 0; i < n; i++)`, `i` stays in bounds if nothing else changes it."""
        match node:
            case typed.For(
                start=[typed.Variables(declarators=[typed.Declarator() as counter])],
                condition=typed.Condition(
                    expression=typed.Binary(left=typed.Read() as tested, right=limit) as test
                ),
                steps=[typed.Increment(target=typed.Read() as stepped) as step],
            ) if counter.value and tested.symbol is stepped.symbol is counter.symbol:
                symbol = counter.symbol
                if symbol.declared.type is not INT or symbol in changed_in(walk([node.body, test])):
                    return {}
                first, last = self._bounds_of(counter.value), self._bounds_of(limit)
                bounds = {
                    ("<", "++"): (first[0], last[1] - 1),
                    ("<=", "++"): (first[0], last[1]),
                    (">", "--"): (last[0] + 1, first[1]),
                    (">=", "--"): (last[0], first[1]),
                }.get((test.operator, step.operator))
                return {symbol: bounds} if bounds and bounds[0] <= bounds[1] else {}
        return {}

    def _bounds_of(self, node: typed.Expression) -> Bounds:
        """Writes the expression once more, in a scope whose names are then free again."""
        with self.block(), self.objects.branch(None, True):
            return self.value(node).bounds

    def _do_while(self, node: typed.DoWhile) -> list[str]:
        self.objects.forget_changed_in(node)
        with self.block():
            # The test is written first, since its form decides what `continue` is.
            with self.objects.branch(None, True):
                test = self._test(node.condition)
            with self.block():
                body = self._loop_body(node.body, needs_label=bool(test.setup))
        if not test.setup:
            return braced("do", body, f"}} while ({test});")
        return braced("while (true)", [*body, *test.setup, *_leaving_unless(test)])


def _leaving_unless(test: Code) -> list[str]:
    return braced(f"if ({operators.negation(test)})", ["break;"])


def _opening(start: typed.Body, lines: Sequence[str]) -> str:
    """The statements that start a `for`, as one that fits in its heading. Empty if they do not."""
    if len(lines) == 1:
        return lines[0]
    if start and isinstance(first := start[0], typed.Variables):
        are_ints = len(lines) == len(first.declarators) and all(e.startswith("int ") for e in lines)
        names = [each.removeprefix("int ").removesuffix(";") for each in lines]
        return f"int {', '.join(names)};" if are_ints else ""
    are_plain = len(lines) == len(start) > 0
    return ", ".join(each.removesuffix(";") for each in lines) + ";" if are_plain else ""


def _chain(arms: Sequence[tuple[Code, list[str]]], otherwise: list[str] | None) -> list[str]:
    """An arm whose test needs statements goes inside the `else` of the one before."""
    lines: list[str] = []
    depth = 0

    def add(*new: str) -> None:
        lines.extend("    " * min(depth, _DEEPEST_INDENT) + each if each else "" for each in new)

    for number, (test, body) in enumerate(arms):
        if number and test.setup:
            add("} else {")
            depth += 1
        opening = "} else if" if number and not test.setup else "if"
        add(*test.setup, *braced(f"{opening} ({test})", body)[:-1])
    if otherwise is not None:
        add(*braced("} else", otherwise)[:-1])
    while depth >= 0:
        add("}")
        depth -= 1
    return lines
