"""Groups and compiles a cell without running it, by reading its `@def`s off the text."""

from boa_kernel.dialects.directive import vocabulary as reference
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.lower.grouping import Grouper
from boa_kernel.dialects.directive.model.scopes import Body, Directive, Scope
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Item, Name


class Preview:
    def __init__(self, main: Scope, code: syntax.Lambda) -> None:
        self._code = code
        self._scope = Scope(main, None, Body(code, main.body.module, ""), [], 0)
        self._scope.mode, self._scope.directives = 1, {}
        self._definitions: list[tuple[Name, syntax.Lambda]] = []
        self._read_definitions(code)

    def tree(self) -> tuple[Item, ...]:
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

    def _read_definitions(self, run: syntax.Run) -> None:
        for position, name in syntax.named_after(run, b"def"):
            match run.items[position + 2 : position + 4]:
                case [syntax.Array() as types, syntax.Lambda() as body]:
                    assert self._scope.directives is not None
                    parameters = ("value",) * len(self._statements(types))
                    self._scope.directives[name] = Directive(name, parameters, False)
                    self._definitions.append((name, body))
        for item in run.items:
            if isinstance(item, syntax.Run):
                self._read_definitions(item)

    def _find(self, name: Name) -> Directive:
        """A directive that is not known yet is shown without arguments."""
        if known := self._scope.find_directive(name):
            return Directive(name, known.parameter_names, False)
        # `oop` is the one library module that the cell itself would have to bring in.
        listed = reference.library().get(name.decode().removeprefix("oop."))
        return Directive(name, tuple(listed.parameters) if listed else (), False)

    def _statements(self, run: syntax.Run) -> tuple[Item, ...]:
        grouper, statements = Grouper(run, 0, self._find), []
        while not grouper.is_done:
            statements.append(self._deeply(grouper.expression()))
        return tuple(statements)

    def _deeply(self, item: Item) -> Item:
        span = item.span
        match item:
            case syntax.Formula():
                return self._deeply(Grouper(item, 0, self._find).formula())
            case syntax.Run():
                return type(item)(span, self._statements(item))
            case grouping.Call():
                arguments = tuple([self._deeply(each) for each in item.arguments])
                return grouping.Call(span, item.name, item.directive, arguments)
            case grouping.Binary():
                return grouping.Binary(
                    span, self._deeply(item.left), item.symbol, self._deeply(item.right)
                )
            case grouping.Prefixed():
                return grouping.Prefixed(span, item.symbol, self._deeply(item.operand))
            case grouping.Choice():
                parts = [self._deeply(e) for e in (item.condition, item.if_true, item.if_false)]
                return grouping.Choice(span, *parts)
        return item
