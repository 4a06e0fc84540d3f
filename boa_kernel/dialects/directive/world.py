"""One session's directive Boa: its modules, symbols and main scope."""

from typing import Any

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.builtins import core as builtins
from boa_kernel.dialects.directive.builtins import primitives
from boa_kernel.dialects.directive.builtins import types as type_builtins
from boa_kernel.dialects.directive.builtins.table import Site
from boa_kernel.dialects.directive.model.scopes import Body, Builtin, Scope
from boa_kernel.dialects.directive.model.values import BY_PYTHON_TYPE, Lambda, Value
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.optimise import shortcuts
from boa_kernel.dialects.directive.optimise.methods import Methods
from boa_kernel.dialects.directive.runtime import operators
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.errors import argument_name, refusal
from boa_kernel.dialects.directive.runtime.modules import Modules
from boa_kernel.dialects.directive.runtime.stepping import Stepper
from boa_kernel.dialects.directive.runtime.symbols import Symbols
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Source

BUILTINS = builtins.TABLE.directives | type_builtins.TABLE.directives
_BY_ROLE = {
    each.role: each
    for each in (*BUILTINS.values(), *primitives.TABLE.directives.values())
    if isinstance(each, Builtin)
}
FRAMES_PER_CALL = 40
"""Room for a call to pass through several of the library's control directives on its way."""
_INLINED = (b"if", b"ifelse", b"while", b"for", b"foreach", b"break", b"continue")


class World:
    def __init__(self, machine: Machine) -> None:
        self.engine = Engine(machine)
        self.common: dict[str, Any] = dict(machine.helpers)
        self.thread_data: dict[Name, Value] = {}
        self.cell = 0
        stepper = Stepper(self)
        self.symbols = Symbols(stepper.step)
        report = machine.runtime.console.report
        self.modules = Modules(self.engine.compiler, BUILTINS, self._run_top_level, report)
        self._constants: dict[str, Value] = {}
        machine.helpers.update(self.engine.helpers())
        machine.helpers.update(operators.helpers(machine.runtime.limits))
        late = (stepper.late_statement, stepper.late_array, stepper.late_operand)
        machine.helpers.update({each.__name__: each for each in (*late, self.call_builtin)})
        machine.helpers["library_constant"] = self._constants.__getitem__
        with machine.runtime.interrupts.deferred(), machine.runtime.limits.lifted():
            self._mark_library()
            self.main = self.modules.new_scope(b"main", parse(Source("", "").whole()))

    def run_cell(self, run: syntax.Lambda, module: Name | None) -> Value:
        main = self.main
        self.cell += 1
        self.symbols.begin_cell()
        if module:
            return self.modules.define(module, run)
        # Code that was compiled with marks, or without, may now be the wrong kind.
        self.engine.compiler.invalidate()
        if main.body.run is not run:
            main.body = Body(run, main.body.module, "")
        main.labels = None
        return self._run_top_level(main)

    def _run_top_level(self, scope: Scope) -> Value:
        with self.symbols.promised_by(scope):
            value = self.engine.execute(scope)
        if scope.body.module.is_library and scope.body.module.name == b"oop":
            Methods(self.engine, scope)
        return value

    def _mark_library(self) -> None:
        """Tells the compiler which directives it may replace with what they are known to do."""
        types = self.modules.library(b"types")
        for name in types.exports:
            role = types.directives[name].role = f"constant {name.decode()}"
            caller = self.modules.new_scope(
                b"types", parse(Source("", "").whole()), is_library=True
            )
            self._constants[role] = self.engine.call(caller, name, [], types.directives[name])
        math = self.modules.library(b"math").directives
        self.engine.shortcuts |= {math[name]: each for name, each in shortcuts.MATH.items()}
        control = self.modules.library(b"control")
        for name in _INLINED:
            control.directives[name].role = name.decode()
        self.engine.compiler.invalidate()

    def call_builtin(
        self,
        scope: Scope,
        role: str,
        arguments: list[Value],
        offset: int,
        caller: Scope | None = None,
        depth: int = 0,
    ) -> Value:
        builtin, index = _BY_ROLE[role], 0
        for accepted in builtin.accepted:
            if accepted and type(arguments[index]) not in accepted:
                raise _wrong_type(builtin, index, arguments[index])
            index += 1  # noqa: SIM113 - `enumerate` would slow every builtin down
        return builtin.function(Site(self, scope, offset, caller, depth), arguments)

    def reach_label(self, scope: Scope, name: Value, start: int, end: int) -> None:
        if type(name) is not bytes:
            return
        if (
            scope.body.labels.get(name, start) != start
            or (scope.labels or {}).get(name, end) != end
        ):
            hint = "A label's name must be unique in its lambda, or at the top level."
            raise Fault(Kind.NAME, f"the label {glimpse(name)} is declared twice", hint)
        if name not in scope.body.labels:
            scope.labels = {**(scope.labels or {}), name: end}

    def specification_for(self, accepted: tuple[type, ...]) -> Value:
        """A type specification that lets through what a builtin's parameter does."""
        types = [BY_PYTHON_TYPE[each] for each in accepted if each in BY_PYTHON_TYPE]
        if len(types) == 1:
            return types[0]
        tests = " || ".join(f"@type.get $value == @primitive {each.name}" for each in types)
        code = parse(
            Source(
                "a builtin's type specification", f"{{ ({tests}) }}" if types else "{ 1 }"
            ).whole()
        )
        scope = self.modules.new_scope(b"builtins", code, is_library=True)
        assert isinstance(code.items[0], syntax.Lambda)
        return Lambda(Body(code.items[0], scope.body.module), scope)


def _wrong_type(builtin: Builtin, index: int, value: Value) -> Fault:
    names = [
        BY_PYTHON_TYPE[each].name if each in BY_PYTHON_TYPE else "instance"
        for each in builtin.accepted[index]
    ]
    wanted = wording.listing([wording.with_article(each) for each in names], "or")
    return refusal(argument_name(builtin, index), wanted, value, builtin)
