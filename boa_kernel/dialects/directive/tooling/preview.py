"""Groups and compiles a cell without running it, by reading its `@def`s off the text."""

from boa_kernel.dialects.directive import vocabulary
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.lower.grouping import Grouper
from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.directives import Directive
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name


class Preview:
    def __init__(self, main: Scope, code: tree.Lambda) -> None:
        self._code = code
        self._scope = Scope(main, None, Body(code, main.body.module, ""), [], 0)
        self._scope.passes_return_on, self._scope.directives = True, {}
        self._definitions: list[tuple[Name, tree.Lambda]] = []
        self._read_definitions(code)

    def statements(self) -> tuple[Item, ...]:
        return self._statements(self._code)

    def compile(self, compiler: Compiler) -> None:
        """Compiles each top-level statement, and each directive's body."""
        scope, start = self._scope, 0
        positions = {item.span.start: index for index, item in enumerate(self._code.items)}
        grouper = Grouper(self._code, 0, self._find)
        while not grouper.is_done:
            if (position := positions[grouper.expression().span.start]) >= start:
                start = compiler.compile(scope, scope.body, position).end
        for name, run in self._definitions:
            body = Body(run, scope.body.module, f"@{name.decode()}")
            compiler.compile(Scope(scope, scope, body, [], 0), body, 0)

    def _read_definitions(self, run: tree.Run) -> None:
        for position, name in tree.named_after(run, b"def"):
            match run.items[position + 2 : position + 4]:
                case [tree.Array() as types, tree.Lambda() as body]:
                    assert self._scope.directives is not None
                    parameters = ("value",) * len(self._statements(types))
                    self._scope.directives[name] = Directive(name, parameters, False)
                    self._definitions.append((name, body))
        for item in run.items:
            if isinstance(item, tree.Run):
                self._read_definitions(item)

    def _find(self, name: Name) -> Directive:
        """A directive that is not known yet is shown without arguments."""
        if known := self._scope.find_directive(name):
            return Directive(name, known.parameter_names, False)
        # `oop` is the one library module that the cell itself would have to bring in.
        listed = vocabulary.library().get(name.decode().removeprefix("oop."))
        return Directive(name, tuple(listed.parameters) if listed else (), False)

    def _statements(self, run: tree.Run) -> tuple[Item, ...]:
        grouper, statements = Grouper(run, 0, self._find), []
        while not grouper.is_done:
            statements.append(self._grouped_throughout(grouper.expression()))
        return tuple(statements)

    def _grouped_throughout(self, item: Item) -> Item:
        span = item.span
        match item:
            case tree.Formula():
                return self._grouped_throughout(Grouper(item, 0, self._find).formula())
            case tree.Run():
                return type(item)(span, self._statements(item))
            case grouping.Call():
                arguments = tuple([self._grouped_throughout(each) for each in item.arguments])
                return grouping.Call(span, item.name, item.directive, arguments)
            case grouping.Binary():
                return grouping.Binary(
                    span,
                    self._grouped_throughout(item.left),
                    item.symbol,
                    self._grouped_throughout(item.right),
                )
            case grouping.Prefixed():
                return grouping.Prefixed(span, item.symbol, self._grouped_throughout(item.operand))
            case grouping.Choice():
                parts = [
                    self._grouped_throughout(e)
                    for e in (item.condition, item.if_true, item.if_false)
                ]
                return grouping.Choice(span, *parts)
        return item
