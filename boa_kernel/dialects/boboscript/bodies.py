"""Checks the code inside functions and classes, and gives the IR that defines them."""

from collections.abc import Iterator
from contextlib import contextmanager

from boa_kernel.dialects.boboscript import annotations, calls, definitions
from boa_kernel.dialects.boboscript.fingerprints import identify_inner
from boa_kernel.dialects.boboscript.names import Names, Routine
from boa_kernel.dialects.boboscript.problems import type_error
from boa_kernel.dialects.boboscript.size_checks import size_check
from boa_kernel.dialects.boboscript.statements import StatementChecker
from boa_kernel.dialects.boboscript.symbols import Function, Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BOOL,
    CONSTRUCTOR,
    STRING,
    VOID,
    Array,
    Field,
    Method,
    Primitive,
    Qualified,
    Record,
    Signature,
    Type,
    describe,
    is_reference_parameter,
)
from boa_kernel.dialects.boboscript.values import BLANK, blank_method, owned, zero
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.text.source import Span


class BodyChecker:
    def __init__(self, names: Names) -> None:
        self.statements = StatementChecker(names, self._inner_definition)
        self.inner_types: dict[Record, ir.Body] = {}
        """Types from inside blocks. They are defined once, with the top-level ones."""
        self._names = names
        self._expressions = self.statements.expressions

    def function(self, node: tree.Function, symbol: Function) -> ir.Statement:
        if node.body is None:
            return self._native(node, symbol)
        with self._routine(node, symbol.signature) as (parameters, body):
            body += self._rest(node.body.statements, node.span, symbol.signature)
        return building.function(node.span, symbol.variable, parameters, body)

    def record(self, node: tree.Struct | tree.Class, record: Record) -> ir.Statement:
        methods = {blank_method(record): _blank(node.name.span, record)}
        if isinstance(node, tree.Class):
            with self._names.block(record):
                for member in record.members.values():
                    if isinstance(member, Method):
                        methods[member.stored] = self._method(node, member)
        functions = tuple(methods.values())
        return aggregates.DefineRecord(node.name.span, record.stored, tuple(methods), functions)

    def _inner_definition(self, node: tree.Definition) -> ir.Body:
        names = self._names
        if isinstance(node, tree.Function):
            annotations.check_function_heading(names, node, ())
            symbol = Function(node.name.text, node.name.span, annotations.signature(names, node))
            names.declare(node.name, symbol)
            return (self.function(node, symbol),)
        assert isinstance(node, tree.TypeDefinition)
        defined = definitions.empty_type(names, node, node.name.text)
        defined.place = f" as {node.span.text} at {node.span.start} in {names.module.name}"
        names.declare(node.name, defined)
        definitions.fill(names, node, defined)
        identify_inner(defined)
        if isinstance(defined, Record) and not isinstance(node, tree.Enum):
            definitions.check_structure(names, defined, {})
            definitions.check_overrides(names, defined)
            self.inner_types[defined] = (self.record(node, defined),)
        return ()

    def _method(self, owner: tree.Class, method: Method) -> ir.Function:
        names, record, signature = self._names, method.owner, method.signature
        written = [each for each in owner.members if isinstance(each, tree.Function)]
        node = next((each for each in written if each.name.span == method.span), None)
        node = node or tree.Function(method.span, owner.name, (), (), None, None)
        statements = node.body.statements if node.body else ()
        receiver = Variable("self", method.span, Qualified(record, signature.is_const))
        outer, names.receiver = names.receiver, receiver
        is_constructor = method.name == CONSTRUCTOR
        with self._routine(node, signature, is_constructor=is_constructor) as (parameters, body):
            if is_constructor:
                body += self._construction(owner, record, node.span, statements)
            else:
                body += self._rest(statements, node.span, signature)
        names.receiver = outer
        assert isinstance(receiver.variable, ir.Local)
        title = f"new {owner.name.text}" if is_constructor else f"{owner.name.text}.{method.name}"
        variable = ir.Local(title, method.stored.type)
        return ir.Function(node.span, variable, (receiver.variable, *parameters), tuple(body))

    def _construction(
        self, node: tree.Class, record: Record, span: Span, statements: tuple[tree.Node, ...]
    ) -> list[ir.Statement]:
        """The parent's constructor, then the members' initialisers, then the body."""
        names, body = self._names, list[ir.Statement]()
        this = self._expressions.receiver(span).code
        first = statements[0] if statements else None
        if record.parent:
            where, arguments = node.name.span, tuple[tree.Expression, ...]()
            if isinstance(first, tree.Call) and names.is_special(first.callee, "super"):
                where, arguments, statements = first.span, first.arguments, statements[1:]
            with names.problems.recovering():
                if where is node.name.span:
                    _require_no_arguments(record.parent, span)
                body += [names.mark(first)] if first and where is first.span else []
                call = calls.construct(self._expressions, where, record.parent, this, arguments)
                body.append(ir.Evaluate(where, call))
        parameters = names.blocks.pop()
        for member in node.members:
            for each in member.declarators if isinstance(member, tree.Variables) else ():
                field = record.members[each.name.text]
                if each.value and isinstance(field, Field):
                    with names.problems.recovering():
                        body.append(self._initialise(this, field, each.value))
        names.blocks.append(parameters)
        return [*body, *self.statements.statements(statements), ir.Return(_last_brace(span), this)]

    def _initialise(self, this: ir.Expression, field: Field, node: tree.Expression) -> ir.Statement:
        value = owned(self._expressions.converted(node, field.declared, f"`{field.name}`"))
        place = aggregates.Field(field.span, field.slot.type, this, field.slot, "self")
        return ir.Evaluate(field.span, aggregates.StoreField(field.span, place.type, place, value))

    @contextmanager
    def _routine(
        self, node: tree.Function, signature: Signature, *, is_constructor: bool = False
    ) -> Iterator[tuple[list[ir.Local], list[ir.Statement]]]:
        """Declares the parameters, and gives them with the code for their defaults."""
        names = self._names
        outer = names.routine, self.statements.loops
        names.routine, self.statements.loops = Routine(signature.result, is_constructor), 0
        parameters, body = [], []
        with names.block():
            for written, parameter in zip(node.parameters, signature.parameters, strict=True):
                declared = parameter.declared
                symbol = Variable(parameter.name, written.name.span, declared)
                symbol.is_reference = is_reference_parameter(declared.type)
                assert isinstance(symbol.variable, ir.Local)
                parameters.append(symbol.variable)
                if written.default:
                    with names.problems.recovering():
                        body.append(self._default(symbol, written.default))
                names.declare(written.name, symbol)
            yield parameters, body
        names.routine, self.statements.loops = outer

    def _default(self, parameter: Variable, node: tree.Expression) -> ir.Statement:
        """The function fills it in, so that its callers need not change when the default does."""
        span, variable, by_reference = node.span, parameter.variable, parameter.is_reference
        subject = f"`{parameter.name}`"
        value = self._expressions.converted(
            node, parameter.declared, subject, by_reference=by_reference
        )
        assert isinstance(variable, ir.Local)
        is_omitted = ir.IsOmitted(span, BOOL.stored, variable)
        store = ir.Store(
            span, variable.type, variable, value.code if by_reference else owned(value)
        )
        return building.when(span, is_omitted, ir.Evaluate(span, store))

    def _rest(self, statements: tuple[tree.Node, ...], span: Span, signature: Signature) -> ir.Body:
        body, end = self.statements.statements(statements), _last_brace(span)
        if signature.result.type == VOID or (body and isinstance(body[-1], ir.Return)):
            return body
        return (*body, ir.ReturnNothing(end))

    def _native(self, node: tree.Function, symbol: Function) -> ir.Statement:
        signature = symbol.signature
        assert node.result
        for written, type_ in zip((*node.parameters, node.result), signature.types, strict=True):
            with self._names.problems.recovering():
                _require_c_type(written, type_)
        read_only = tuple(each.declared.to_callers.is_const for each in signature.parameters)
        folder = ir.Load(node.span, STRING.stored, folder_of(self._names.module.name))
        function = ir.ForeignFunction(
            node.span, signature.stored, folder, node.library or "", node.name.text, read_only
        )
        return ir.Evaluate(
            node.span, ir.Store(node.span, function.type, symbol.variable, function, defines=True)
        )


def folder_of(module: str) -> ir.Global:
    """Holds where a module's file is, so that its libraries are found beside it."""
    return ir.Global(f"folder of {module}", STRING.stored)


def _require_c_type(node: tree.Node, type_: Type) -> None:
    is_parameter = isinstance(node, tree.Parameter)
    if isinstance(node, tree.Parameter) and node.default:
        raise type_error("a native function cannot have default arguments", node.span)
    inner = type_.element if isinstance(type_, Array) and is_parameter else type_
    if isinstance(inner, Primitive) and (inner is type_ or inner != STRING):
        return
    hint = (
        "Primitives, Strings and VOID_PTR can, and so can flat arrays of primitives as arguments."
    )
    raise type_error(f"{describe(type_)} cannot be passed to or from C", node.span, hint)


def _require_no_arguments(parent: Record, constructor: Span) -> None:
    method = parent.members[CONSTRUCTOR]
    if isinstance(method, Method) and not all(p.is_optional for p in method.signature.parameters):
        message = f"the constructor of the parent class, `{parent}`, needs arguments"
        hint = f"Begin this class's constructor with `{method.signature.usage('super')};`."
        raise type_error(message, constructor, hint)


def _blank(span: Span, record: Record) -> ir.Function:
    zeros = tuple(zero(span, each.declared.type) for each in record.fields)
    body: list[ir.Statement] = [ir.Return(span, aggregates.MakeRecord(span, record.stored, zeros))]
    if record.holds_aggregates:
        body.insert(0, size_check(span, record.cells))
    variable = ir.Local(BLANK, blank_method(record).type)
    return ir.Function(span, variable, (), tuple(body), is_hidden=True)


def _last_brace(span: Span) -> Span:
    return span.skip(max(0, span.source.text.rfind("}", span.start, span.end) - span.start)).prefix(
        1
    )
