"""Sessions that take a script's cells, so that messages name the file and its lines."""

from collections.abc import Sequence
from functools import partial

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.session.cells import MagicCall, question, split_magics
from boa_kernel.session.magics import MAGICS, plan_magics
from boa_kernel.session.magics.plan import Plan
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.source import Source

_SWITCHES = ("%dialect", "%reset", "%warnings")
_DECLARE_BY_RUNNING = ("%run", "%share", "%csv")


class ScriptSession(Session):
    def play(self, cell: Source) -> Result:
        return self._guarded(lambda result: self._run_cell(cell, result))


class CheckingSession(ScriptSession):
    """Prepares each cell and keeps its declarations, but runs nothing.

    `Program.review` is not called: it warns of what a whole program lacks, and a later cell may
    supply that.
    """

    _knows_every_name = True
    """False after a magic that declares names only when it runs. Only syntax is then checked."""

    def _run_cell(self, source: Source, result: Result) -> None:
        workspace = self._workspace
        calls, code = split_magics(source.whole(), workspace.dialect, workspace.home)
        plan = plan_magics(workspace, calls)
        with workspace.undone_on_error():
            self._check_magics(calls, workspace.dialect)
            if plan.instead or question(code):
                return
            code, below = self._split_below(plan, code)
            if not self._knows_every_name:
                with room_to_compile(), self.interrupts.allowed():
                    workspace.interpreter(plan.dialect).syntax_tree(code)
                return
            program = self._prepare(plan, code)
        program.settle(has_run=False)
        self._check_magics(below.calls, plan.dialect)

    def _check_magics(self, calls: Sequence[MagicCall], dialect: Dialect) -> None:
        workspace, plan = self._workspace, Plan(self._workspace, dialect, MAGICS, calls)
        for call in calls:
            name = call.head.text
            MAGICS[name].plan(plan, call)
            if name in _SWITCHES:
                plan.actions[-1]()
            elif name in _DECLARE_BY_RUNNING:
                self._knows_every_name = False
            elif name == "%assert" and self._knows_every_name:
                interpreter = workspace.interpreter(plan.dialect)
                workspace.prepare(partial(interpreter.prepare_condition, call.arguments))
