"""`run` and `check`, for a file that was exported from a notebook."""

import sys
from collections.abc import Callable

from boa_kernel.cli.terminal import TerminalConsole
from boa_kernel.runtime.limits import Limits
from boa_kernel.session.pictures.picture import Picture
from boa_kernel.session.result import Result
from boa_kernel.text.diagnostics import Kind
from boa_kernel.tools.playing import CheckingSession, ScriptSession
from boa_kernel.tools.scripts import Cell, Script


class _NotebookOnTerminal:
    """Sends displays to stderr, so that stdout holds just what the notebook printed."""

    def __init__(self, terminal: TerminalConsole) -> None:
        self._flush = terminal.flush
        self.write, self.read_line, self.report = (
            terminal.write,
            terminal.read_line,
            terminal.report,
        )

    def display(self, bundle: dict[str, str], /) -> None:
        self._flush()
        print(bundle["text/plain"], file=sys.stderr)

    def clear(self) -> None:
        """What has been printed cannot be taken back."""


def run_script(
    script: Script,
    console: TerminalConsole,
    limits: Limits,
    engine: str | None,
    on_picture: Callable[[Picture], None] | None,
) -> Result:
    """Like Run All. The exit status is the last one other than 0 that a cell asked for."""
    session = ScriptSession(
        script.dialect.name,
        console=_NotebookOnTerminal(console),
        limits=limits,
        engine=engine,
        on_picture=on_picture,
    )
    status = 0
    for cell in script.cells:
        result = session.play(cell.source)
        if _ends_the_script(cell, result):
            return result
        for problem in result.errors:
            console.report(problem)
        status = result.exit_status or status
    return Result(exit_status=status)


def check_script(script: Script, console: TerminalConsole) -> Result:
    """Stops at the first wrong cell, since later ones would miss what it declares."""
    # With no console of its own, the session keeps to itself what magics print.
    session = CheckingSession(script.dialect.name)
    for cell in script.cells:
        result = session.play(cell.source)
        for notice in result.notices:
            console.report(notice)
        if _ends_the_script(cell, result):
            return result
    return Result()


def _ends_the_script(cell: Cell, result: Result) -> bool:
    if result.error is None:
        return False
    return not cell.may_fail or result.error.kind in (Kind.INTERRUPT, Kind.INTERNAL)
