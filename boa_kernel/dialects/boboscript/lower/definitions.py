"""IR for a whole module: its functions, its records, and the statements that start it.

    function f(Int n = 1) -> Int { ... };   =>   function f(n) { if is_omitted(n) { n = 1 } ... }

It assumes a typed tree without errors. A record that is defined inside a block is moved to the top
level, so that it is defined only once.
"""

from dataclasses import dataclass, field

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Module, Variable
from boa_kernel.dialects.boboscript.check.types import BOOL, STRING, VOID, Record, Signature
from boa_kernel.dialects.boboscript.lower import zeros
from boa_kernel.dialects.boboscript.lower.statements import StatementLowerer
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.text.source import Span


@dataclass
class LoweredModule:
    """Each body is independent of the others: it uses none of their locals."""

    externs: list[ir.Body] = field(default_factory=list)
    functions: list[ir.Body] = field(default_factory=list)
    records: list[tuple[Record, ir.Body]] = field(default_factory=list)
    statements: list[ir.Body] = field(default_factory=list)


def lower_module(checked: typed.CheckedModule) -> LoweredModule:
    lowerer = _ModuleLowerer(checked.module)
    for node in checked.body:
        lowerer.top_level(node)
    return lowerer.result


def folder_of(module: Module) -> ir.Global:
    """Holds the folder of a module's file, so that its C libraries are found beside it."""
    return ir.Global(f"folder of {module.name}", STRING.ir_type)


class _ModuleLowerer:
    def __init__(self, module: Module) -> None:
        self.result = LoweredModule()
        self._module = module

    def top_level(self, node: typed.Statement) -> None:
        result = self.result
        match node:
            case typed.FunctionDefinition():
                result.functions.append(self._definition(node))
            case typed.ExternDefinition():
                result.externs.append(self._definition(node))
            case typed.Definition():
                self._definition(node)
            case typed.Variables():
                result.statements += [self._global(node, each) for each in node.declarators]
            case _:
                result.statements.append(StatementLowerer(self._definition).statements((node,)))

    def _global(self, node: typed.Variables, declarator: typed.Declarator) -> ir.Body:
        """Each variable takes effect on its own, and so is a step of its own for a debugger."""
        span = node.span if declarator is node.declarators[0] else declarator.span
        store = StatementLowerer(self._definition).declarator(declarator)
        body = (store,) if self._module.is_standard else (ir.Mark(span, node.position), store)
        if declarator.number is None:
            return body
        return (*body, ir.Declared(declarator.span, declarator.number))

    def _definition(self, node: typed.Definition) -> ir.Body:
        """What must run where the definition stands. For a type that is nothing."""
        match node:
            case typed.FunctionDefinition(symbol=symbol):
                parameters = [_local(each.symbol) for each in node.parameters]
                body = self._function_body(node, symbol.signature)
                parts = node.span, symbol.variable, parameters, body
                return (building.function(*parts, is_hidden=self._module.is_standard),)
            case typed.ExternDefinition():
                return (self._extern(node),)
            case typed.RecordDefinition():
                definition = self._record(node)
                self.result.records.append((node.record, (definition,)))
        return ()

    def _extern(self, node: typed.ExternDefinition) -> ir.Statement:
        span, symbol, signature = node.span, node.symbol, node.symbol.signature
        read_only = tuple([each.declared.for_callers.is_const for each in signature.parameters])
        folder = building.operand(span, folder_of(self._module))
        function = ir.ForeignFunction(
            span, signature.ir_type, folder, node.library, symbol.short_name, read_only
        )
        return building.assign(span, symbol.variable, function, defines=True)

    def _record(self, node: typed.RecordDefinition) -> ir.Statement:
        record = node.record
        methods = (zeros.blank_method(record), *[each.method.ir_method for each in node.methods])
        functions = [zeros.blank_function(record.span, record)]
        functions += [self._method(each) for each in node.methods]
        return aggregates.DefineRecord(record.span, record.ir_type, methods, tuple(functions))

    def _method(self, node: typed.MethodDefinition) -> ir.Function:
        """The function's name is what a call stack shows."""
        method, class_name = node.method, node.method.owner.short_name
        if isinstance(node, typed.ConstructorDefinition):
            name, body = f"new {class_name}", self._constructor_body(node)
        else:
            name, body = f"{class_name}.{method.name}", self._function_body(node, method.signature)
        parameters = (_local(node.receiver), *[_local(each.symbol) for each in node.parameters])
        variable, is_hidden = ir.Local(name, method.ir_method.type), self._module.is_standard
        return ir.Function(node.span, variable, parameters, body, is_hidden=is_hidden)

    def _function_body(
        self, node: typed.FunctionDefinition | typed.MethodDefinition, signature: Signature
    ) -> ir.Body:
        lowerer = StatementLowerer(self._definition, [each.symbol for each in node.parameters])
        body = (*_defaults(lowerer, node.parameters), *lowerer.statements(node.body))
        if signature.result.type is VOID or (body and isinstance(body[-1], ir.Return)):
            return body
        return (*body, ir.ReturnNothing(_closing_brace(node.span)))

    def _constructor_body(self, node: typed.ConstructorDefinition) -> ir.Body:
        parameters = [each.symbol for each in node.parameters]
        lowerer = StatementLowerer(self._definition, parameters, node.receiver)
        expressions, this = lowerer.expressions, building.operand(node.span, node.receiver.variable)
        body = _defaults(lowerer, node.parameters)
        if call := node.parent_call:
            if call.is_written:
                body.append(ir.Mark(call.span, call.position))
            code = expressions.constructor_call(call.span, call.parent, this, call.arguments)
            body.append(ir.Evaluate(call.span, code))
        for each in node.initialisers:
            span, slot = each.field.span, each.field.slot
            place = aggregates.Field(span, slot.type, this, slot, "self")
            store = aggregates.StoreField(span, slot.type, place, expressions.copied(each.value))
            body.append(ir.Evaluate(span, store))
        return (*body, *lowerer.statements(node.body), ir.Return(_closing_brace(node.span), this))


def _defaults(lowerer: StatementLowerer, nodes: tuple[typed.Parameter, ...]) -> list[ir.Statement]:
    """The function fills them in, so that its callers need not change when a default does."""
    expressions, body = lowerer.expressions, []
    for node in nodes:
        if default := node.default:
            span, variable = default.span, _local(node.symbol)
            by_reference = node.symbol.is_reference
            value = expressions.expression(default) if by_reference else expressions.copied(default)
            is_omitted = ir.IsOmitted(span, BOOL.ir_type, variable)
            body.append(building.when(span, is_omitted, building.assign(span, variable, value)))
    return body


def _local(parameter: Variable) -> ir.Local:
    assert isinstance(parameter.variable, ir.Local)
    return parameter.variable


def _closing_brace(span: Span) -> Span:
    """A constructor that was not written has none, and gets the start of its class's name."""
    offset = span.source.text.rfind("}", span.start, span.end) - span.start
    return span.skip(max(0, offset)).prefix(1)
