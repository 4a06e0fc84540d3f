"""Describes checked Boboscript in the terms of `dialects/mistakes`.

    list.get(i) + list.size()   =>   Binary("+", Element(list, i), Call("length", list))

The standard lists' `get` and `size` are described as above, so that rules about arrays fit them.
"""

from collections.abc import Iterator, Sequence

from boa_kernel.dialects.boboscript.check import symbols, types
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.library.names import LISTS, standard_module_of
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.text.source import Span

_PRIMITIVES = {
    "Int": Sort.INTEGER,
    "Float": Sort.REAL,
    "Double": Sort.REAL,
    "Bool": Sort.TRUTH,
    "Char": Sort.CHARACTER,
    "String": Sort.STRING,
    "Void": Sort.NOTHING,
}
_OTHERS: dict[type, Sort] = {
    types.Array: Sort.ARRAY,
    types.Struct: Sort.STRUCT,
    types.Enum: Sort.ENUM,
}


def _sort(type_: types.Type) -> Sort:
    if isinstance(type_, types.Primitive):
        return _PRIMITIVES.get(type_.name, Sort.REFERENCE)
    return _OTHERS.get(type(type_), Sort.REFERENCE)


class Outliner:
    def __init__(self, module: symbols.Module, draft: Draft) -> None:
        self._module, self._draft = module, draft
        self._variables: dict[object, o.Variable] = {}
        self._sizes: dict[symbols.Variable, list[o.Expression | None]] = {}
        """Of the arrays whose sizes are computed."""

    def global_named(self, name: str) -> o.Variable | None:
        declared = self._draft.lookup(self._module.qualify(name))
        symbol = declared.meaning if declared else None
        return self._variable(symbol) if isinstance(symbol, symbols.Variable) else None

    def block(self, body: typed.Body, span: Span, *, has_braces: bool = True) -> o.Block:
        return o.Block(span, self._statements(body), has_braces)

    def _statements(self, body: typed.Body) -> list[o.Node]:
        found: list[o.Node] = []
        for each in body:
            if isinstance(each, typed.Variables):
                found += self._declarations(each)
            else:
                found.append(self._statement(each))
        return found

    def _block(self, node: typed.Block) -> o.Block:
        return self.block(node.body, node.span, has_braces=node.has_braces)

    def _variable(self, symbol: symbols.Variable) -> o.Variable:
        found = self._variables.get(symbol)
        if found is None:
            found = self._variables[symbol] = o.Variable(
                symbol.name.rpartition("::")[2],
                _sort(symbol.declared.type),
                symbol.span,
                symbol.is_global,
                symbol.is_reference,
                symbol.constant,
            )
        return found

    def _callee(self, symbol: symbols.Function | types.Method) -> o.Variable:
        if symbol not in self._variables:
            is_global = isinstance(symbol, symbols.Function) and symbol.is_global
            sort = _sort(symbol.signature.result.type)
            self._variables[symbol] = o.Variable(symbol.name, sort, symbol.span, is_global)
        return self._variables[symbol]

    def _declarations(self, node: typed.Variables) -> Iterator[o.Node]:
        for each in node.declarators:
            sizes = [self._optional(size) for size in typed.computed_sizes(each.sizes)]
            self._sizes[each.symbol] = sizes
            variable, value = self._variable(each.symbol), self._optional(each.value)
            name = o.Name(each.symbol.span, variable.sort, variable)
            is_alone = len(node.declarators) == 1
            span = node.span.through(each.span) if is_alone else each.span
            yield o.Store(span, name.sort, name, value, "", True, [*filter(None, sizes)])

    def _statement(self, node: typed.Statement) -> o.Node:
        span = node.span
        match node:
            case typed.ExpressionStatement():
                return self._expression(node.expression)
            case typed.If():
                arms = [self._arm(each) for each in node.arms]
                return o.If(span, arms, self._block(node.otherwise) if node.otherwise else None)
            case typed.Return():
                return o.Return(span, self._optional(node.value))
            case typed.For():
                start, test = (
                    self._statements(node.start),
                    self._optional(node.condition.expression),
                )
                return o.Loop(span, test, self._block(node.body), start, self._each(node.steps))
            case typed.While() | typed.DoWhile():
                test, body = self._optional(node.condition.expression), self._block(node.body)
                return o.Loop(span, test, body, tests_last=isinstance(node, typed.DoWhile))
            case typed.Block():
                return self._block(node)
            case typed.Break():
                return o.Break(span)
            case typed.Continue():
                return o.Continue(span)
            case typed.CellValue():
                return o.Return(span, self._expression(node.expression))
            case typed.FunctionDefinition():
                return o.Function(span, self._callee(node.symbol), *self._contents(node))
            case typed.RecordDefinition():
                members = {each.name: _sort(each.declared.type) for each in node.record.fields}
                return o.Definitions(span, [self._method(each, members) for each in node.methods])
        return o.Definitions(span)

    def _arm(self, node: typed.Arm) -> o.Arm:
        assert node.condition.expression
        return o.Arm(node.span, self._expression(node.condition.expression), self._block(node.body))

    def _contents(
        self, node: typed.FunctionDefinition | typed.MethodDefinition
    ) -> tuple[list[o.Variable], o.Block, list[o.Expression]]:
        """Its parameters, body and preamble."""
        preamble = self._each([each.default for each in node.parameters if each.default])
        if isinstance(node, typed.ConstructorDefinition) and node.parent_call:
            preamble += self._each(node.parent_call.arguments)
        body = node.body
        span = body[0].span.through(body[-1].span) if body else node.span.after()
        return [self._variable(p.symbol) for p in node.parameters], self.block(body, span), preamble

    def _method(self, node: typed.MethodDefinition, members: dict[str, Sort]) -> o.Method:
        method, parent = node.method, node.method.owner.parent
        is_constructor = isinstance(node, typed.ConstructorDefinition)
        overrides = not is_constructor and bool(parent and parent.find(method.name))
        contents = self._contents(node)
        return o.Method(
            node.span, self._callee(method), *contents, members, is_constructor, overrides
        )

    def _optional(self, node: typed.Expression | None) -> o.Expression | None:
        return self._expression(node) if node else None

    def _each(self, nodes: Sequence[typed.Expression]) -> list[o.Expression]:
        return [self._expression(each) for each in nodes]

    def _expression(self, node: typed.Expression) -> o.Expression:
        span, sort = node.span, _sort(node.type)
        match node:
            case typed.Read() | typed.Self() | typed.Super():
                return o.Name(span, sort, self._variable(node.symbol))
            case typed.Literal():
                return o.Literal(span, sort, node.value)
            case typed.Binary(operator=symbol):
                left, right = self._expression(node.left), self._expression(node.right)
                return o.Binary(span, sort, o.FROM_C.get(symbol, symbol), left, right)
            case typed.Assignment():
                return o.Store(
                    span, sort, self._expression(node.target), self._expression(node.value)
                )
            case typed.Member():
                return o.Member(span, sort, self._expression(node.owner), node.field.name)
            case typed.Index():
                array, index = self._expression(node.array), self._expression(node.index)
                return o.Element(span, sort, array, index, self._size_of(node.array))
            case typed.Conversion():
                operand = self._expression(node.operand)
                operand.becomes = str(node.type)
                return operand
            case typed.Group():
                return self._expression(node.inner)
            case typed.Increment():
                one = o.Literal(span.after(), Sort.INTEGER, 1)
                return o.Store(span, sort, self._expression(node.target), one, node.operator[0])
            case typed.CompoundAssignment(operator=symbol):
                target, value = self._expression(node.target), self._expression(node.value)
                return o.Store(span, sort, target, value, o.FROM_C.get(symbol, symbol))
            case typed.Unary(operator=symbol):
                operand = self._expression(node.operand)
                return o.Unary(span, sort, o.FROM_C.get(symbol, symbol), operand)
            case typed.EnumValue():
                return o.Literal(span, sort, node.type.values[node.name])
            case typed.Conditional():
                return o.Choice(
                    span, sort, *self._each([node.condition, node.if_true, node.if_false])
                )
        return self._call(node, sort)

    def _call(self, node: typed.Expression, sort: Sort) -> o.Expression:
        span = node.span
        match node:
            case typed.LibraryCall(function=row):
                return o.Call(span, sort, row.name, self._each(node.arguments), o.effect_of(row))
            case typed.Call():
                callee = self._callee(node.function)
                return o.Call(span, sort, "", self._each(node.arguments), Effect.ANY, callee)
            case typed.MethodCall():
                return self._method_call(node, sort)
            case typed.Cast():
                return o.Call(span, sort, str(node.type), [self._expression(node.operand)])
            case typed.New():
                callee = self._callee(node.type.constructor)
                return o.Call(span, sort, "new", self._each(node.arguments), Effect.ANY, callee)
            case typed.Braces():
                return o.Call(span, sort, "", self._each(node.items))
        assert isinstance(node, typed.NewArray)
        return o.Call(span, sort, "", self._each(node.sizes))

    def _method_call(self, node: typed.MethodCall, sort: Sort) -> o.Expression:
        method, arguments = node.method, self._each([node.owner, *node.arguments])
        if standard_module_of(method.owner.name) == LISTS and method.name == "size":
            return o.Call(node.span, sort, "length", arguments)
        if standard_module_of(method.owner.name) == LISTS and method.name == "get":
            return o.Element(node.span, sort, arguments[0], arguments[1])
        if standard_module_of(method.owner.name) == LISTS:
            return o.Call(node.span, sort, f"list.{method.name}", arguments, Effect.ANY)
        # On another object, the method that runs may be an override.
        callee = self._callee(method) if isinstance(node.owner, typed.Self) else None
        return o.Call(node.span, sort, "", arguments, Effect.ANY, callee)

    def _size_of(self, array: typed.Expression) -> int | o.Expression | None:
        if isinstance(array.type, types.Array) and array.type.size:
            return array.type.size
        depth = 0
        while isinstance(array, typed.Index):
            array, depth = array.array, depth + 1
        sizes = self._sizes.get(array.symbol, ()) if isinstance(array, typed.Read) else ()
        return sizes[depth] if depth < len(sizes) else None
