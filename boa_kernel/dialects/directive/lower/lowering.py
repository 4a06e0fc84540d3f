"""Lowers a stretch of statements to IR, under what is now known of the directives in scope."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.grouping import Call, Grouper, TooEarly
from boa_kernel.dialects.directive.model.scopes import Body, Builtin, Module, Scope
from boa_kernel.dialects.directive.model.values import NO_RESULT, PRIMITIVES
from boa_kernel.dialects.directive.optimise import operators as arithmetic
from boa_kernel.dialects.directive.optimise import shortcuts, variables
from boa_kernel.dialects.directive.optimise.links import Links
from boa_kernel.dialects.directive.optimise.variables import Place, Variables
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, I32, I64, FunctionType
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

STATEMENTS_PER_TRACE = 200
_CONSTANTS = {"null": None, "true": True, "false": False}
_QUIET = ("def", "var", "set", "import", "expand", "export", "symbol.new")
"""A cell that ends with one of these has no value to show."""


class Surroundings(Protocol):
    local_names: set[Name]
    links: Links

    def body_number(self, run: syntax.Run, outer: Body) -> int: ...


@dataclass
class ScopeUses:
    """What the code so far does with its scope. It decides what an inlined block needs."""

    declarations: int = 0
    escapes: int = 0
    """Pointers, references and lambdas, which may outlive a pass of a loop."""
    lambdas: list[syntax.Lambda] = field(default_factory=list)
    calls: int = 0
    """Of anything that might run the user's code."""


class NeedsScope(Exception):
    """Something could see the variables of a block that was being lowered without a scope."""


Inliner = Callable[["Lowering", Call], ir.Body | None]


class Lowering:
    def __init__(
        self, world: Surroundings, scope: Scope, body: Body, inline: Inliner, is_observed: bool
    ) -> None:
        self.assumptions = Assumptions(scope, world.local_names)
        self.scope = self._base = ir.Local("scope", DYNAMIC)
        """Holds the current scope, which an inlined block may replace."""
        self.running: tuple[ir.Local, ...] = ()
        """In a routine, its caller and its depth, for the helpers that may run code."""
        self.is_busy = False
        """The code is known to run often, so it is worth more of it for the usual cases."""
        self.sure_size = 0
        """An array literal of up to this length is known to be within the limit."""
        self.inlined_loops = self.inlined_blocks = 0
        self.uses = ScopeUses()
        self.variables = Variables()
        self.is_scopeless = False
        """The variables of the current block are plain locals."""
        self.is_optimising = not is_observed
        """False for the debugger, and for a statement during which names may change."""
        self._world = world
        self._runtime_scope = scope
        self._body = body
        self._inline = inline
        self._has_marks = is_observed and not body.module.is_library
        self.end = 0
        self._can_return_directly = not scope.mode and body is scope.body

    def trace(self, position: int) -> ir.Function:
        """The code gives a result, NO_RESULT for none, or a tuple with the position to go on from."""
        run = self._body.run
        if isinstance(run, syntax.Lambda):
            code = self._statements(run, position)
        else:
            code = [ir.Return(run.span, self.expression(run))]
        variable = ir.Local(self._body.lasting_title, FunctionType((DYNAMIC,), DYNAMIC))
        span = code[0].span if code else run.span
        code[:0] = self.variables.fetch_arguments(span, self._base)
        return ir.Function(
            span, variable, (self._base,), tuple(code), is_hidden=self._body.module.is_library
        )

    def _statements(self, run: syntax.Lambda, position: int) -> list[ir.Statement]:
        grouper, code = Grouper(run, position, self.assumptions.find), list[ir.Statement]()
        span = run.span.after()
        for _ in range(STATEMENTS_PER_TRACE):
            if grouper.is_done:
                return [*code, ir.Return(span, self.constant(span, NO_RESULT))]
            start = grouper.position
            span = run.items[start].span
            try:
                statement = grouper.expression(is_statement=True)
                self.end = grouper.position
                if isinstance(statement, Call) and self._needs_position(statement, start):
                    raise TooEarly
            except TooEarly:
                return [
                    *code,
                    *self.mark(span),
                    ir.Return(span, self.call(span, "late_statement", start)),
                ]
            except ProgramError as failure:
                return [*code, ir.Evaluate(span, self._failure(failure))]
            is_last = self.assumptions.may_change_names(statement)
            is_label = isinstance(statement, Call) and statement.directive.role == "label"
            self.is_optimising &= is_label or not is_last
            self.is_optimising &= self.assumptions.declares_openly(statement)
            if grouper.is_done and gives_result(self._runtime_scope, statement):
                return [
                    *code,
                    *self.mark(_heading(statement)),
                    ir.Return(statement.span, self.expression(statement)),
                ]
            if is_label:
                continue
            code += self.statement(statement)
            if is_last:
                break
        return [*code, ir.Return(span, self.constant(span, (grouper.position,)))]

    def _needs_position(self, call: Call, position: int) -> bool:
        """Symbols and labels have to be noted where they are, unless that was done beforehand."""
        if call.directive.role == "label":
            return self._body.labels.get(syntax.literal_token(call.arguments[0]) or b"") != position
        return call.directive.role == "symbol.new"

    def statement(self, item: Item) -> ir.Body:
        if isinstance(item, Call) and (direct := self._variable_statement(item)):
            return direct
        mark = self.mark(_heading(item))
        value = self._call(item, is_kept=False) if isinstance(item, Call) else self.expression(item)
        code = value.body if isinstance(value, ir.Sequence) else (ir.Evaluate(item.span, value),)
        return (*mark, *code)

    def _variable_statement(self, call: Call) -> ir.Body | None:
        """A `@var` or `@set` of a literal name, whose own value is not wanted."""
        role, span = call.directive.role, call.span
        if role not in ("var", "set") or not self.is_optimising:
            return None
        if not (name := syntax.literal_token(call.arguments[-2])):
            return None
        if role == "var":
            return self._declare(call, name)
        value = self.expression(call.arguments[1])
        if place := self.variables.place(name):
            return variables.write(span, self.run, name, place, value)
        return (ir.Evaluate(span, self.run(span, "assign", name, value, self._plain_names())),)

    def _declare(self, call: Call, name: Name) -> ir.Body:
        span, declared = call.span, self.variables.declared
        specification, value = [self.expression(each) for each in call.arguments[::2]]
        kind = _constant_specification(specification)
        primitive = PRIMITIVES.get(kind)
        type_ = arithmetic.NUMBER_TYPES.get(primitive.python if primitive else None, DYNAMIC)
        if self.is_scopeless and name not in declared.maps[0]:
            setup: ir.Body = ()
            if not kind:
                held = ir.Local("specification", DYNAMIC)
                setup = (variables.store(span, held, specification),)
                specification = building.operand(span, held)
                value = dynamic.call_helper(span, value.type, "specified", held, value)
            local = ir.Local(name.decode(), type_)
            declared[name] = Place(local, type_, True, None if kind == b"any" else specification)
            return (*setup, *variables.write(span, self.run, name, declared[name], value))
        self._need_scope()
        self.uses.declarations += 1
        arguments = dynamic.Pack(span, DYNAMIC, (specification, self.constant(span, name), value))
        made = self.call(span, "call_builtin", "var", arguments, span.start)
        if self._runtime_scope.lands_in and not self.inlined_blocks:
            return (ir.Evaluate(span, made),)
        declared[name] = Place(ir.Local(name.decode(), DYNAMIC), type_)
        return (variables.store(span, declared[name].local, made),)

    def _read(self, span: Span, name: Name) -> ir.Expression:
        if place := self.is_optimising and self.variables.place(name):
            return variables.read(span, place)
        return self.call(span, "read", name, self._plain_names())

    def _argument(self, span: Span, index: int) -> ir.Expression:
        scope = self._runtime_scope
        is_steady = self.is_optimising and self._body is scope.body
        if not is_steady or index >= len(scope.argument_types) or scope.body.points_at_arguments:
            return self.call(span, "argument", index)
        type_ = arithmetic.NUMBER_TYPES.get(scope.argument_types[index], DYNAMIC)
        local = self.variables.arguments.setdefault(index, ir.Local("argument", type_))
        return building.operand(span, local)

    def _plain_names(self) -> bytes:
        """For "did you mean"."""
        return b" ".join(self.variables.in_blocks())

    def _need_scope(self) -> None:
        if self.is_scopeless:
            raise NeedsScope

    def mark(self, span: Span) -> ir.Body:
        return (ir.Mark(span, self.scope),) if self._has_marks else ()

    def expression(self, item: Item) -> ir.Expression:
        span = item.span
        match item:
            case syntax.Literal():
                type_ = arithmetic.NUMBER_TYPES.get(type(item.value), DYNAMIC)
                return ir.Constant(span, type_, item.value)
            case syntax.Variable(name=name) if name.isdigit() and len(name) < 9:
                return self._argument(span, int(name))
            case syntax.Variable():
                return self._read(span, item.name)
            case syntax.Address():
                self._need_scope()
                self.uses.escapes += 1
                return self.call(span, "address", item.name)
            case syntax.Lambda():
                self._need_scope()
                self.uses.escapes += 1
                self.uses.lambdas.append(item)
                return self.call(span, "close_over", self._world.body_number(item, self._body))
            case Call():
                return self._call(item, is_kept=True)
            case grouping.Binary():
                return self._binary(item)
            case grouping.Prefixed(symbol="!"):
                return ir.Not(span, BOOL, self.expression(item.operand))
            case grouping.Prefixed():
                return dynamic.call_helper(
                    span, DYNAMIC, "prefix", item.symbol, self.expression(item.operand)
                )
            case grouping.Choice():
                parts = [
                    self.expression(each) for each in (item.condition, item.if_true, item.if_false)
                ]
                return ir.Choose(span, DYNAMIC, *parts)
        assert isinstance(item, syntax.Run)
        try:
            return self._brackets(item)
        except ProgramError as failure:
            return self._failure(failure)
        except TooEarly:
            self._need_scope()
            helper = "late_array" if isinstance(item, syntax.Array) else "late_operand"
            return self.call(span, helper, self._world.body_number(item, self._body))

    def _brackets(self, run: syntax.Run) -> ir.Expression:
        grouper = Grouper(run, 0, self.assumptions.find)
        if isinstance(run, syntax.Formula):
            return self.expression(grouper.formula())
        if isinstance(run, grouping.Late) or self.assumptions.may_change_names(run):
            raise TooEarly
        elements = []
        while not grouper.is_done:
            elements.append(self.expression(grouper.expression()))
        array = dynamic.Pack(run.span, DYNAMIC, tuple(elements))
        if len(elements) <= self.sure_size:
            return array
        return dynamic.call_helper(run.span, DYNAMIC, "checked_list", array)

    def _binary(self, item: grouping.Binary) -> ir.Expression:
        span, left, right = item.span, self.expression(item.left), self.expression(item.right)
        if item.symbol in ("&&", "||"):
            truths = [ir.Not(span, BOOL, ir.Not(span, BOOL, each)) for each in (left, right)]
            return ir.Logical(span, BOOL, "and" if item.symbol == "&&" else "or", *truths)
        if item.symbol != "->":
            lower = arithmetic.likely_ints if self.is_busy else arithmetic.binary
            return lower(span, item.symbol, left, right)
        text = wording.shorten(item.left.span.prefix(100).text)
        if self.is_busy and isinstance(right, ir.Constant) and type(right.value) is bytes:
            return arithmetic.field(span, left, right, text)
        # A bad index is explained from the frame that met it, and the library's are hidden.
        if (
            right.type == I64
            and (self.is_busy or self.inlined_loops)
            and not self._body.module.is_library
        ):
            return arithmetic.element(span, left, right, text)
        return dynamic.call_helper(span, DYNAMIC, "operator ->", left, right, text)

    def _call(self, item: Call, *, is_kept: bool) -> ir.Expression:
        span, role = item.span, item.directive.role
        if role in _CONSTANTS:
            return self.constant(span, _CONSTANTS[role])
        if (code := self._inline(self, item)) is not None:
            return ir.Sequence(span, DYNAMIC, code, self.constant(span, None))
        if role.startswith("constant "):
            return dynamic.call_helper(span, DYNAMIC, "library_constant", role)
        if role == "primitive" and (name := syntax.literal_token(item.arguments[0])) in PRIMITIVES:
            return dynamic.call_helper(span, DYNAMIC, "primitive", name)
        if role in ("var", "set") or item.directive.sees_caller:
            self._need_scope()
        earlier_calls = self.uses.calls
        arguments = [self.expression(each) for each in item.arguments]
        if role in shortcuts.RESULTS:
            return dynamic.call_helper(span, shortcuts.RESULTS[role], f"builtin {role}", *arguments)
        if role == "return" and self._can_return_directly:
            return ir.Sequence(
                span, DYNAMIC, (ir.Return(span, arguments[0]),), self.constant(span, None)
            )
        self.uses.declarations += role == "var"
        self.uses.escapes += role == "set" and is_kept
        if role == "set" and syntax.literal_token(item.arguments[0]):
            return self.call(span, "assign", *arguments)
        packed = dynamic.Pack(span, DYNAMIC, tuple(arguments))
        if isinstance(item.directive, Builtin):
            return self.run(span, "call_builtin", role, packed, span.start)
        if self.assumptions.is_local(item.name):
            return self.call(span, "call_local", item.name, packed)
        module = self._body.module
        if self.uses.calls == earlier_calls:
            return self.linked_call(span, module, item.name, arguments)
        # The arguments could redefine the directive, so its link is read after them.
        return building.holding(
            arguments, lambda *held: self.linked_call(span, module, item.name, held)
        )

    def linked_call(
        self, span: Span, module: Module, name: Name, arguments: Sequence[ir.Expression]
    ) -> ir.Expression:
        self.uses.calls += 1
        scope = building.operand(span, self.scope)
        running = self.running or (scope, dynamic.Member(span, I32, scope, "depth"))
        link = self._world.links.variable(module, name, len(arguments))
        return ir.Call(
            span, DYNAMIC, link, (*[building.operand(span, e) for e in running], *arguments)
        )

    def run(self, span: Span, helper: str, *arguments: building.Operand) -> ir.Expression:
        """For a helper that may run the user's code."""
        return self.call(span, helper, *arguments, *self.running)

    def call(self, span: Span, helper: str, *arguments: building.Operand) -> ir.Expression:
        self.uses.calls += helper not in ("read", "argument")
        return dynamic.call_helper(span, DYNAMIC, helper, self.scope, *arguments)

    def constant(self, span: Span, value: Any) -> ir.Expression:
        return ir.Constant(span, DYNAMIC, value)

    def _failure(self, failure: ProgramError) -> ir.Expression:
        """The mistake matters only if execution gets there."""
        problem = failure.diagnostics[0]
        span = problem.span or self._body.run.span
        return dynamic.call_helper(
            span, DYNAMIC, "fail", problem.kind.value, problem.message, problem.hint
        )


def _constant_specification(code: ir.Expression) -> Name:
    """The name of a primitive type, or `any`. Empty for anything else."""
    match code:
        case dynamic.CallHelper(name="primitive", arguments=(ir.Constant(value=bytes(name)),)):
            return name
        case dynamic.CallHelper(name="library_constant", arguments=(ir.Constant(value=str(role)),)):
            return role.removeprefix("constant ").encode()
    return b""


def _heading(item: Item) -> Span:
    """Without any block that follows on further lines, which has steps of its own."""
    first_line = item.span.source.line(item.span.position.line)
    return item.span.prefix(first_line.end - item.span.start)


def gives_result(scope: Scope, last: Item) -> bool:
    """Whether a body's last statement is its result, without a `@return`."""
    if scope.parent is None or scope.is_question:
        return not (isinstance(last, Call) and last.directive.role in _QUIET)
    return len(scope.body.run.items) == 1 and not isinstance(last, Call)
