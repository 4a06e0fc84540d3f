"""Installs the optimiser in an engine, with the helpers that only optimised code calls."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NoReturn

from boa_kernel.dialects.directive.builtins import catalogue
from boa_kernel.dialects.directive.builtins.flow import value_of_only_directive
from boa_kernel.dialects.directive.builtins.table import check_arguments
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.grouping import CannotGroupYet
from boa_kernel.dialects.directive.model.bodies import Body, Segment
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda, Scope
from boa_kernel.dialects.directive.model.types import (
    KIND_NAMES,
    is_sure_to_satisfy,
    primitive_class,
)
from boa_kernel.dialects.directive.model.values import NoResult, Value, Variable
from boa_kernel.dialects.directive.optimise import functions
from boa_kernel.dialects.directive.optimise.blocks import NotOptimisable, Unit
from boa_kernel.dialects.directive.optimise.links import Function, Links
from boa_kernel.dialects.directive.optimise.lowering import OptimisingLowering
from boa_kernel.dialects.directive.runtime import variables
from boa_kernel.dialects.directive.runtime.engine import Engine, Unwind
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.diagnostics import ProgramError


class Optimiser:
    def __init__(self, engine: Engine) -> None:
        self._engine, self._links = engine, Links(engine, self.function_for)
        engine.run_lambda, engine.compiler.new_lowering = self._links.run_lambda, self._new_lowering
        helpers = engine.machine.helpers
        helpers |= {f"{name} kind": kind for kind, name in KIND_NAMES.items()}
        helpers |= {f"@{name.decode()}": each.function for name, each in catalogue.ALL.items()}
        helpers |= {
            "engine": engine,
            "Exception": Exception,
            "Unwind": Unwind,
            "make_scope": Scope,
            "open_block": Scope.open_block,
            "add_variable": _add_variable,
            "find_variable": variables.find,
            "read_or_null": variables.read_or_null,
            "locate": _locate,
            "store": self._store,
            "checked": engine.checked,
            "is_sure_to_satisfy": is_sure_to_satisfy,
            "check_builtin": lambda name, given: check_arguments(catalogue.ALL[name], given),
            "check_arguments": engine.check_arguments,
            "call_directive": engine.call,
            "find_directive": Scope.find_directive,
            "run_lambda": self._links.run_lambda,
            "count_lambda": self._links.count_lambda,
            "returned_to": _returned_to,
            "refuse_call": self._refuse_call,
            "refuse_depth": self._refuse_depth,
            "no result kind": NoResult,
            "value_of_only_directive": value_of_only_directive,
            "abandon_copy": _abandon_copy,
        }

    def _new_lowering(
        self, body: Body, assumptions: Assumptions, is_observed: bool
    ) -> OptimisingLowering:
        return OptimisingLowering(Unit(self._links, body), body, assumptions, is_observed)

    def function_for(
        self, action: Lambda, directive: Defined | None, names: tuple[Name, ...], count: int
    ) -> Function | None:
        """The function for a busy body, or None if each call must run in the ordinary way.

        `names` are the extra variables of each call, and `count` is its number of arguments.
        """
        body, compiler = action.body, self._engine.compiler
        if self._engine.machine.is_observed or (
            directive and (directive.changes_names or len(directive.specifications) != count)
        ):
            return None
        scope, unit = Scope(action.scope, None, body, [], 0), Unit(self._links, body)
        assumptions = compiler.assumptions(scope)

        def attempt() -> tuple[OptimisingLowering, list[ir.Function]]:
            lowering = OptimisingLowering(unit, body, assumptions, is_observed=False)
            if directive:
                return lowering, functions.for_directive(lowering, directive)
            return lowering, functions.for_lambda(lowering, names, count)

        def compile_function() -> Segment:
            run: Function | None = None
            with room_to_compile(), suppress(NotOptimisable, CannotGroupYet, ProgramError):
                lowering, code = unit.lower_until_stable(attempt)
                run = compiler.load(lowering, *code)
            # `Compiler.variant` keeps only segments, so this one's `run` hands over the function.
            return Segment(lambda: run, 0, assumptions.made, setting=None)

        made = compiler.variant(
            scope, body, "function", (directive, names, count), compile_function
        )
        return made.run() if assumptions.hold_in_every_scope(made.assumptions) else None

    def _store(
        self, caller: Scope, depth: int, variable: "Variable | _Unlocated", value: Value
    ) -> None:
        found = variable.find() if isinstance(variable, _Unlocated) else variable
        self._engine.store(caller, depth, found, value)

    def _refuse_call(
        self, directive: Defined, caller: Scope, depth: int, arguments: list[Value]
    ) -> None:
        """Raises the TypeError for a function's wrong argument, marked to be shown at the call."""
        try:
            self._engine.check_arguments(directive, caller, depth, arguments)
        except Fault as fault:
            fault.report_at_caller = not directive.action.body.module.is_library
            raise

    def _refuse_depth(self) -> NoReturn:
        fault = self._engine.limits.too_deep()
        fault.report_at_caller = True
        raise fault


@dataclass(eq=False, slots=True)
class _Unlocated:
    """Stands in for a `Variable` that has to be searched for at each use."""

    scope: Scope
    name: Name
    other_names: bytes
    primitive_class = None

    def find(self) -> Variable:
        return variables.find(self.scope, self.name, self.other_names)

    @property
    def value(self) -> Value:
        return self.find().value


def _locate(scope: Scope, name: Name, other_names: bytes) -> Variable | _Unlocated:
    """Finds a variable once, before a loop.

    Gives a stand-in if there is none yet, or if `@context` could declare a nearer one meanwhile.
    """
    holder: Scope | None = scope
    while holder and name not in holder.variables:
        holder = None if holder.has_called_context else holder.parent
    return holder.variables[name] if holder else _Unlocated(scope, name, other_names)


def _add_variable(scope: Scope, name: Name, specification: Value, value: Value) -> Variable:
    return scope.add(Variable(name, value, specification, primitive_class(specification)))


def _returned_to(scope: Scope, unwind: Unwind) -> Value:
    """The result of a `@return` inside a `@block`, if it belongs to this scope."""
    if unwind.scope is not scope:
        raise unwind
    return unwind.outcome


def _abandon_copy() -> NoReturn:
    """Fails inside an inlined directive of the user's, so that it is called for real."""
    raise NotOptimisable
