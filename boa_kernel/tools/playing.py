"""Sessions that take a script's cells, so that messages name the file and its lines."""

from boa_kernel.dialects.protocol import Program
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.source import Source
from boa_kernel.tools.companions import companion


class ScriptSession(Session):
    def play(self, cell: Source) -> Result:
        return self._guarded(lambda result: self._run_cell(cell, result))


class CheckingSession(ScriptSession):
    """Prepares each cell and keeps its declarations, but runs nothing.

    Programs are not reviewed, because a review takes each to be whole.
    """

    def _execute(self, program: Program, result: Result, *, check_only: bool = False) -> None:
        program.settle(has_run=False)
        if checking := companion(program, "checking"):
            checking.keep_declarations(program)
