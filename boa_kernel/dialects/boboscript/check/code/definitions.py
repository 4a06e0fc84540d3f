"""Checks the code inside functions and classes, and gives their typed definitions.

    class B : A { Int n = 1; };   =>   RecordDefinition(B) with a ConstructorDefinition that was
                                       not written: it calls `super()` and initialises `n`

It assumes that `declarations/` has found the signatures and members of the top-level definitions.
For a definition inside a block, it finds those itself first.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import calls, externs
from boa_kernel.dialects.boboscript.check.code.statements import StatementChecker
from boa_kernel.dialects.boboscript.check.declarations import members
from boa_kernel.dialects.boboscript.check.declarations.fingerprints import identify_inner
from boa_kernel.dialects.boboscript.check.declarations.written_types import WrittenTypes
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.scopes import EnclosingFunction
from boa_kernel.dialects.boboscript.check.symbols import Function, Symbol, Variable
from boa_kernel.dialects.boboscript.check.types import (
    CONSTRUCTOR,
    Class,
    Enum,
    Field,
    Method,
    Qualified,
    Record,
    Signature,
    is_unsized_array,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.text.source import Span


class DefinitionChecker:
    def __init__(self, types: WrittenTypes) -> None:
        self.statements = StatementChecker(types, self._inner_definition)
        self._types = types
        self._scopes = types.scopes
        self._expressions = self.statements.expressions
        self._top_level_name = ""
        """Of the top-level definition that is being checked, if there is one."""

    def top_level_definition(self, node: tree.Definition, symbol: Symbol) -> typed.Definition:
        self._top_level_name = symbol.name
        try:
            return self._definition(node, symbol)
        finally:
            self._top_level_name = ""

    def _inner_definition(self, node: tree.Definition) -> typed.Definition:
        scopes, types = self._scopes, self._types
        if isinstance(node, tree.Function):
            types.check_function_heading(node, ())
            function = Function(node.name.text, node.name.span, types.signature(node))
            scopes.declare(node.name, function)
            return self._definition(node, function)
        assert isinstance(node, tree.TypeDefinition)
        defined = members.empty_type(scopes, node, node.name.text)
        location = f" as {node.span.text} at {node.span.start} in {scopes.module.name}"
        defined.inner_location = location
        scopes.declare(node.name, defined)
        members.fill(types, node, defined)
        identify_inner(defined)
        if isinstance(defined, Record):
            defined.enclosing_definition = self._top_level_name
            members.check_structure(scopes, defined, {})
            members.check_overrides(scopes, defined)
        return self._definition(node, defined)

    def _definition(self, node: tree.Definition, symbol: Symbol) -> typed.Definition:
        if isinstance(node, tree.Function) and isinstance(symbol, Function):
            return self._function(node, symbol)
        if isinstance(node, tree.Struct | tree.Class) and isinstance(symbol, Record):
            return self._record(node, symbol)
        assert isinstance(node, tree.Enum)
        assert isinstance(symbol, Enum)
        constants = self._types.constants
        written = {
            v.name.text: constants[v.value] for v in node.values if v.value and v.value in constants
        }
        return typed.EnumDefinition(node.span, symbol, written)

    def _function(self, node: tree.Function, symbol: Function) -> typed.Definition:
        if node.body is None:
            return externs.definition(self._scopes.problems, node, symbol)
        with self._inside(node.parameters, symbol.signature) as parameters:
            body = self.statements.statements(node.body.statements)
        result_sizes = self._types.constant_sizes(node.result)
        return typed.FunctionDefinition(node.span, symbol, parameters, result_sizes, body)

    def _record(self, node: tree.Struct | tree.Class, record: Record) -> typed.RecordDefinition:
        fields = [
            typed.FieldDefinition(each.span, field, self._types.constant_sizes(type_node))
            for type_node, each, field in _written_fields(node, record)
        ]
        methods = []
        if isinstance(node, tree.Class):
            written = {m.name.span: m for m in node.members if isinstance(m, tree.Function)}
            with self._scopes.block(record):
                methods = [
                    self._method(node, written.get(each.span), each)
                    for each in record.members.values()
                    if isinstance(each, Method)
                ]
        return typed.RecordDefinition(node.span, record, tuple(fields), tuple(methods))

    def _method(
        self, class_node: tree.Class, node: tree.Function | None, method: Method
    ) -> typed.MethodDefinition:
        """`node` is None for the constructor of a class that writes none."""
        scopes, signature = self._scopes, method.signature
        receiver = Variable("self", method.span, Qualified(method.owner, signature.is_const))
        outer, scopes.receiver = scopes.receiver, receiver
        if node and node.body and method.name != CONSTRUCTOR:
            with self._inside(node.parameters, signature) as parameters:
                body = self.statements.statements(node.body.statements)
            sizes = self._types.constant_sizes(node.result)
            result = typed.MethodDefinition(node.span, method, receiver, parameters, sizes, body)
        else:
            result = self._constructor(class_node, node, method, receiver)
        scopes.receiver = outer
        return result

    def _constructor(
        self, class_node: tree.Class, node: tree.Function | None, method: Method, receiver: Variable
    ) -> typed.ConstructorDefinition:
        span, parent = node.span if node else method.span, method.owner.parent
        written = node.parameters if node else ()
        statements = node.body.statements if node and node.body else ()
        with self._inside(written, method.signature, is_constructor=True) as parameters:
            parent_call = None
            if parent:
                call = self._leading_super_call(statements)
                statements = statements[1:] if call else statements
                with self._scopes.problems.recovering():
                    if call is None:
                        _require_no_arguments(parent, span)
                    parent_call = self._parent_call(parent, call, class_node.name.span)
            initialisers = self._initialisers(class_node, method.owner)
            body = self.statements.statements(statements)
        return typed.ConstructorDefinition(
            span, method, receiver, parameters, (), body, parent_call, initialisers, bool(node)
        )

    def _leading_super_call(self, statements: Sequence[tree.Node]) -> tree.Call | None:
        first = statements[0] if statements else None
        if isinstance(first, tree.Call) and self._scopes.is_special_word(first.callee, "super"):
            return first
        return None

    def _parent_call(
        self, parent: Class, call: tree.Call | None, class_name: Span
    ) -> typed.ParentConstructorCall:
        span, written = (call.span, call.arguments) if call else (class_name, ())
        arguments = calls.constructor_arguments(self._expressions, span, parent, written)
        position = self._scopes.position()
        return typed.ParentConstructorCall(span, position, parent, arguments, bool(call))

    def _initialisers(self, node: tree.Class, record: Record) -> tuple[typed.Initialiser, ...]:
        """They run in the constructor, but its parameters are hidden from them."""
        scopes, found = self._scopes, []
        parameters = scopes.blocks.pop()
        for _, each, field in _written_fields(node, record):
            if each.value:
                with scopes.problems.recovering():
                    subject = f"`{field.name}`"
                    value = self._expressions.converted(each.value, field.declared, subject)
                    found.append(typed.Initialiser(each.span, field, value))
        scopes.blocks.append(parameters)
        return tuple(found)

    @contextmanager
    def _inside(
        self, nodes: Sequence[tree.Parameter], signature: Signature, *, is_constructor: bool = False
    ) -> Iterator[tuple[typed.Parameter, ...]]:
        """Enters a function's scope, and declares its parameters there."""
        scopes, statements = self._scopes, self.statements
        outer = scopes.function, statements.loop_depth
        scopes.function = EnclosingFunction(signature.result, is_constructor)
        statements.loop_depth = 0
        with scopes.block():
            pairs = zip(nodes, signature.parameters, strict=True)
            yield tuple([self._parameter(node, each.declared) for node, each in pairs])
        scopes.function, statements.loop_depth = outer

    def _parameter(self, node: tree.Parameter, declared: Qualified) -> typed.Parameter:
        by_reference = is_unsized_array(declared.type)
        symbol = Variable(node.name.text, node.name.span, declared, is_reference=by_reference)
        default = None
        if node.default:
            with self._scopes.problems.recovering():
                default = self._expressions.converted(
                    node.default, declared, f"`{symbol.name}`", by_reference=by_reference
                )
        self._scopes.declare(node.name, symbol)
        return typed.Parameter(node.span, symbol, self._types.constant_sizes(node.type), default)


def _written_fields(
    node: tree.Struct | tree.Class, record: Record
) -> Iterator[tuple[tree.Type, tree.Declarator, Field]]:
    for member in node.members:
        if isinstance(member, tree.Variables):
            for each in member.declarators:
                # It is a method only if the name was declared twice, which has been reported.
                if isinstance(field := record.members[each.name.text], Field):
                    yield member.type, each, field


def _require_no_arguments(parent: Class, constructor: Span) -> None:
    signature = parent.constructor.signature
    if not all(each.is_optional for each in signature.parameters):
        message = f"the constructor of the parent class, `{parent}`, needs arguments"
        hint = f"Begin this class's constructor with `{signature.usage('super')};`."
        raise type_error(message, constructor, hint)
