"""Puts together one session's directive Boa: its engine, modules, symbols and top level."""

import os
from functools import partial
from importlib.util import find_spec

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.builtins import catalogue, table
from boa_kernel.dialects.directive.model.bodies import Body, Resume
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.values import NO_RESULT, NoResult, Value
from boa_kernel.dialects.directive.runtime import operators, variables
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.item_by_item import ItemByItem
from boa_kernel.dialects.directive.runtime.modules import Modules
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.text.source import Source

FRAMES_PER_CALL = 40
"""Room for a call to pass through several of the library's control directives on its way."""
OPTIMISER_SWITCH = "BOA_DIRECTIVE_OPTIMISE"
"""Setting this environment variable to 0 turns all optimisation off, for sessions made after."""


class World:
    def __init__(self, machine: Machine) -> None:
        engine = self.engine = Engine(machine)
        item_by_item = self._item_by_item = ItemByItem(engine, self.call_builtin)
        self.symbols = item_by_item.symbols
        self.modules = Modules(
            engine.definitions,
            {**catalogue.PUBLIC},
            {**catalogue.PRIMITIVES},
            self._run_top_level,
            machine.runtime.console.report,
        )
        self._new_site = partial(table.Site, engine, self.modules, self.symbols)
        machine.helpers |= operators.helpers(engine.limits) | {
            "NO_RESULT": NO_RESULT,
            "NoResult": NoResult,
            "make_lambda": Lambda,
            "make_site": self._new_site,
            "read": variables.read,
            "argument": variables.argument,
            "address": variables.address,
            "call_by_name": engine.call_by_name,
            "call_builtin": self.call_builtin,
            "ungrouped_statement": item_by_item.statement,
            "ungrouped_array": item_by_item.array,
            "ungrouped_operand": item_by_item.operand,
        }
        _install_optimiser(engine)
        with machine.runtime.interrupts.deferred(), engine.limits.lifted():
            self.main = self.modules.new_scope(b"main", parse(Source("", "").whole()))

    def run_cell(self, run: tree.Lambda, module: Name | None) -> Value:
        """With `module`, the cell defines the module of that name."""
        main = self.main
        self.engine.cell += 1
        self.symbols.begin_cell()
        self.modules.begin_cell()
        # The limits may have changed, or the debugger started, so compiled code must be checked.
        self.engine.definitions.start_epoch()
        if module:
            return self.modules.define(module, run)
        if main.body.run is not run:
            main.body = Body(run, main.body.module, "")
        main.labels = None
        return self._run_top_level(main)

    def _run_top_level(self, scope: Scope) -> Value:
        with self.symbols.allowing_early_use(scope):
            if scope.body.module.is_library:
                return self._run_definitions(scope)
            return self.engine.execute(scope)

    def _run_definitions(self, scope: Scope) -> Value:
        """The library's top level runs once, so compiling it would only slow a session's start."""
        outcome: Value = Resume(0)
        while type(outcome) is Resume and outcome.position < len(scope.body.run.items):
            outcome = self._item_by_item.statement(scope, outcome.position)
        return outcome

    def call_builtin(self, scope: Scope, name: Name, arguments: list[Value], offset: int) -> Value:
        site = self._new_site(scope, scope, scope.depth, offset)
        return table.call(catalogue.ALL[name], site, arguments)


def _install_optimiser(engine: Engine) -> None:
    """The only place that refers to `optimise/`, and it does without if the folder is missing."""
    is_present = find_spec("boa_kernel.dialects.directive.optimise") is not None
    if is_present and os.environ.get(OPTIMISER_SWITCH) != "0":
        from boa_kernel.dialects.directive.optimise.optimiser import Optimiser

        Optimiser(engine)
