"""Lowers a whole directive or method to one function, which needs no scope for each call.

That works if nothing could see its variables, which then become plain locals.
"""

from boa_kernel.dialects.directive.lower.grouping import Call, TooEarly
from boa_kernel.dialects.directive.lower.lowering import (
    STATEMENTS_PER_TRACE,
    Lowering,
    NeedsScope,
    Surroundings,
    gives_result,
)
from boa_kernel.dialects.directive.model.scopes import Defined, Method, Scope
from boa_kernel.dialects.directive.model.values import Lambda, Value
from boa_kernel.dialects.directive.optimise import control as inlining
from boa_kernel.dialects.directive.optimise import operators as arithmetic
from boa_kernel.dialects.directive.optimise.variables import Place, store
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element
from boa_kernel.ir.types import BOOL, DYNAMIC, I32, Type
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

DEEPEST = ir.Global("deepest call", I32)
_ANYTHING, _INSTANCE, _TESTED = "anything", "instance", "tested"
_GIVEN_TO_METHODS: dict[bytes, Type] = {b"self": arithmetic.INSTANCE, b"class.parent": DYNAMIC}


def signature(directive: Defined) -> tuple[str, ...]:
    """All that its function assumes about the types of its arguments."""
    return tuple([_kind(each) for each in directive.specifications])


def _kind(specification: Value) -> str:
    if type(specification) is Lambda:
        return _ANYTHING if specification.body.is_always_true else _TESTED
    return str(specification.name) if specification.python else _INSTANCE


class RoutineLowering(Lowering):
    """`scope` stands for every call at once: it leads to the closure, and holds nothing."""

    def __init__(
        self, world: Surroundings, scope: Scope, directive: Defined, sure_size: int
    ) -> None:
        super().__init__(world, scope, scope.body, inlining.inline, is_observed=False)
        self.is_scopeless = self.is_busy = True
        self.sure_size = sure_size
        self._directive = directive
        self._caller, self._depth = ir.Local("caller", DYNAMIC), ir.Local("depth", I32)
        self.running = self._caller, self._depth
        self._given = {
            name: Place(ir.Local(name.decode(), type_), type_, is_plain=True)
            for name, type_ in _GIVEN_TO_METHODS.items()
        }
        self._arguments = [
            ir.Local("argument", arithmetic.NUMBER_TYPES.get(each, DYNAMIC))
            for each in directive.usual_types
        ]

    def maker(self) -> ir.Function | None:
        """Takes the scope, the directive and a method's `class.parent`, and gives the function.

        That takes the caller and the depth, then the arguments. A method's are those of `@call`.
        """
        try:
            code = self._code()
        except (NeedsScope, inlining.NotInlinable, TooEarly, ProgramError):
            return None
        body, directive = self._body, ir.Local("directive", DYNAMIC)
        span, parameters, opening = body.run.span.prefix(1), self._arguments, list[ir.Statement]()
        if isinstance(self._directive, Method):
            parameters = [
                self._given[b"self"].local,
                *(ir.Local(n, DYNAMIC) for n in ("name", "array")),
            ]
            array = building.operand(span, parameters[-1])
            opening = [
                store(span, local, Element(span, local.type, array, building.operand(span, at), ""))
                for at, local in enumerate(self._arguments)
            ]
        function = ir.Function(
            span,
            ir.Local(body.lasting_title, DYNAMIC),
            (self._caller, self._depth, *parameters),
            (*opening, *self._admission(span, directive), *code),
            is_hidden=body.module.is_library,
        )
        return ir.Function(
            span,
            ir.Local("make", DYNAMIC),
            (self.scope, directive, self._given[b"class.parent"].local),
            (function, ir.Return(span, building.operand(span, function.variable))),
            is_hidden=True,
        )

    def _code(self) -> ir.Body:
        body, variables = self._body, self.variables
        assert isinstance(body.run, syntax.Lambda)
        if _TESTED in signature(self._directive) or body.reads_caller or body.points_at_arguments:
            raise NeedsScope
        if isinstance(self._directive, Method):
            if any(inlining.may_set(body.run, name) for name in self._given):
                raise NeedsScope
            variables.declared = variables.declared.new_child(self._given)
        variables.declared = variables.declared.new_child()
        statements = inlining.statements_of(self, body.run)
        if len(statements) > STATEMENTS_PER_TRACE or not all(
            map(self.assumptions.declares_openly, statements)
        ):
            raise NeedsScope
        if statements and gives_result(self._runtime_scope, statements[-1]):
            return (ir.Return(statements[0].span, self.expression(statements[0])),)
        return tuple([each for statement in statements for each in self.statement(statement)])

    def _admission(self, span: Span, directive: ir.Local) -> ir.Body:
        """Checks the arguments and the depth, as the caller would have."""
        tests: list[ir.Expression] = []
        for index, kind in enumerate(signature(self._directive)):
            value = building.operand(span, self._arguments[index])
            if kind == _INSTANCE:
                tests.append(dynamic.call_helper(span, BOOL, "fits", directive, index, value))
            elif kind != _ANYTHING:
                tests.append(dynamic.HasKind(span, BOOL, value, kind))
        depth, descent = building.operand(span, self._depth), list[ir.Statement]()
        if not self._body.module.is_library:
            tests.append(ir.Compare(span, BOOL, "<", depth, building.operand(span, DEEPEST)))
            deeper = ir.Arithmetic(span, I32, ir.Operation.ADD, depth, building.operand(span, 1))
            descent = [store(span, self._depth, deeper)]
        packed = dynamic.Pack(
            span, DYNAMIC, tuple([building.operand(span, a) for a in self._arguments])
        )
        refusal = ir.Return(
            span, dynamic.call_helper(span, DYNAMIC, "refuse_call", directive, packed)
        )
        return (*[building.when(span, ir.Not(span, BOOL, t), refusal) for t in tests], *descent)

    def _argument(self, span: Span, index: int) -> ir.Expression:
        if index < len(self._arguments):
            return building.operand(span, self._arguments[index])
        return self.call(span, "argument", index)

    def _call(self, item: Call, *, is_kept: bool) -> ir.Expression:
        match item.directive.role, item.arguments:
            case "call", (_, syntax.Literal(value=bytes()), syntax.Array()):
                return self._method_call(item)
            case "super", (syntax.Literal(value=bytes()), syntax.Array()) if self._is_in_method():
                return self._super_call(item)
        return super()._call(item, is_kept=is_kept)

    def _method_call(self, item: Call) -> ir.Expression:
        """Does what `Methods.call` would, for a method that it has compiled already."""
        span, function = item.span, ir.Local("method", DYNAMIC)
        target, name, array = [self.expression(each) for each in item.arguments]
        link = building.operand(span, self._world.links.variable(self._body.module, item.name, 3))
        # Any other array is too long to be sure of, and no method has this count.
        count = building.operand(
            span, len(array.elements) if isinstance(array, dynamic.Pack) else None
        )
        self.uses.calls += 1

        def part(whole: ir.Expression, attribute: str) -> ir.Expression:
            return dynamic.Member(span, DYNAMIC, whole, attribute)

        def if_current(known: ir.Expression) -> ir.Expression:
            fits = ir.Compare(span, BOOL, "==", part(known, "count"), count)
            is_unchanged = ir.Compare(span, BOOL, "==", part(known, "method"), part(known, "copy"))
            is_usable = ir.Logical(span, BOOL, "and", fits, is_unchanged)
            return ir.Choose(span, DYNAMIC, is_usable, part(known, "function"), link)

        def call(target: ir.Expression, array: ir.Expression) -> ir.Expression:
            assert isinstance(name, ir.Constant)
            unknown = dynamic.call_helper(span, DYNAMIC, "unknown_method")
            known = dynamic.Entry(
                span, DYNAMIC, part(part(target, "type"), "compiled"), name, unknown
            )
            found = arithmetic.if_instance(
                span, target, building.holding([known], if_current), link
            )
            running = [building.operand(span, each) for each in self.running]
            result = ir.Call(span, DYNAMIC, function, (*running, target, name, array))
            return ir.Sequence(span, DYNAMIC, (store(span, function, found),), result)

        return building.holding([target, array], call)

    def _is_in_method(self) -> bool:
        declared = self.variables.declared
        return all(declared.get(name) is place for name, place in self._given.items())

    def _super_call(self, item: Call) -> ir.Expression:
        """The library's would search for the variables that are at hand here."""
        assert isinstance(item.directive, Defined)
        given = [building.operand(item.span, place.local) for place in self._given.values()]
        arguments = [*given, *[self.expression(each) for each in item.arguments]]
        return self.linked_call(item.span, item.directive.action.body.module, b"send", arguments)
