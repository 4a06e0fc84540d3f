"""The embedding API, which the kernel and the command line are built on."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from boa_kernel.dialects.protocol import Completeness, Program
from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS, choices
from boa_kernel.runtime.console import Console
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.session.cells import split_magics
from boa_kernel.session.hints import with_notebook_hint
from boa_kernel.session.magics import plan_magics
from boa_kernel.session.output import CellOutput
from boa_kernel.session.result import Result
from boa_kernel.session.workspace import Workspace
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, diagnostic
from boa_kernel.text.files import check_size, write_atomically
from boa_kernel.text.source import Source

File = str | PathLike[str] | Source

_log = logging.getLogger(__name__)


class Session:
    """One notebook's worth of state. A fault in the user's code is returned, never raised."""

    def __init__(
        self,
        dialect: str = DEFAULT_DIALECT,
        *,
        console: Console | None = None,
        limits: Limits | None = None,
    ) -> None:
        if dialect not in DIALECTS:
            raise ValueError(f"there is no dialect {dialect!r}; the choices are {choices()}")
        self.limits = replace(limits) if limits else Limits()
        self._console = console
        self._output = CellOutput(console, self.limits)
        self._workspace = Workspace(DIALECTS[dialect], self._output, self.limits)
        self.interrupts = self._workspace.interrupts
        self._cells_run = 0

    @property
    def dialect(self) -> str:
        return self._workspace.dialect.name

    def run(self, code: str, *, name: str | None = None) -> Result:
        """Runs one cell. Messages call it `name`, or `Cell In[n]`."""
        self._cells_run += 1
        source = Source(name or f"Cell In[{self._cells_run}]", code)
        return self._guarded(lambda result: self._run_cell(source, result))

    def run_files(self, *files: File) -> Result:
        """Runs files in the current dialect, as one program."""
        return self._guarded(lambda result: self._run_files(files, result, check_only=False))

    def check_files(self, *files: File) -> Result:
        """Finds the errors that can be found without running. This session is not involved."""
        scratch = Session(self.dialect, console=self._console, limits=self.limits)
        return scratch._guarded(lambda result: scratch._run_files(files, result, check_only=True))

    def build_files(self, *files: File) -> Result:
        """Writes each source's compiled form beside it. This session is not involved."""
        scratch = Session(self.dialect, console=self._console, limits=self.limits)
        return scratch._guarded(lambda _result: scratch._build_files(files))

    def completeness(self, code: str) -> Completeness:
        """Whether a console should run this code, or wait for another line."""
        source = Source("", code)
        try:
            check_size(len(code), source.name)
            calls, rest = split_magics(source.whole())
            dialect = plan_magics(self._workspace, calls).dialect
            if calls and calls[-1].head.text.startswith("%%") and not rest.text.strip():
                verdict = Completeness("incomplete")
            else:
                with room_to_compile():
                    verdict = dialect.completeness(rest)
        except ProgramError:
            return Completeness("invalid")
        # Two blank lines give up on an unfinished statement, and so show what is wrong with it.
        last_lines = source.text.split("\n")[1:][-2:]
        gives_up = len(last_lines) == 2 and not "".join(last_lines).strip()
        return Completeness("invalid") if verdict.status == "incomplete" and gives_up else verdict

    def reset(self) -> None:
        """Forgets everything, as `%reset` does."""
        self._workspace.reset()

    def _run_cell(self, source: Source, result: Result) -> None:
        check_size(len(source.text.encode(errors="replace")), source.name)
        calls, code = split_magics(source.whole())
        plan = plan_magics(self._workspace, calls)
        with self._workspace.undone_on_error():
            for action in plan.actions:
                action()
            interpreter = self._workspace.interpreter(plan.dialect)
            prepare = interpreter.prepare
            if magic := plan.dialect_magic:
                prepare = partial(interpreter.prepare_magic, magic.head.text, magic.words[0])
            try:
                program = self._prepare(lambda: prepare(code))
            except ProgramError as failure:
                with room_to_compile(), self.interrupts.allowed():
                    first = with_notebook_hint(failure.diagnostics[0], code, plan.dialect)
                raise ProgramError(first, *failure.diagnostics[1:]) from None
        self._execute(program, result)

    def _run_files(self, files: Sequence[File], result: Result, *, check_only: bool) -> None:
        steps = self._workspace.interpreter(self._workspace.dialect).prepare_files(
            self._read(files)
        )
        for prepare in steps:
            self._execute(self._prepare(prepare), result, check_only=check_only)

    def _build_files(self, files: Sequence[File]) -> None:
        interpreter, sources = (
            self._workspace.interpreter(self._workspace.dialect),
            self._read(files),
        )
        with room_to_compile(), self.interrupts.allowed():
            built = interpreter.build(sources)
        for path, data in built.items():
            write_atomically(path, data)

    def _read(self, files: Sequence[File]) -> list[Source]:
        read, report = self._workspace.dialect.read_file, self._output.report
        with self.interrupts.allowed():
            return [
                each if isinstance(each, Source) else read(Path(each), report) for each in files
            ]

    def _prepare(self, prepare: Callable[[], Program]) -> Program:
        with room_to_compile(), self.interrupts.allowed():
            return prepare()

    def _execute(self, program: Program, result: Result, *, check_only: bool = False) -> None:
        try:
            with self.interrupts.allowed():
                if check_only:
                    program.review()
                else:
                    result.shown = program.run()
            result.exit_status = program.exit_status
        finally:
            program.settle(has_run=not check_only)

    def _guarded(self, action: Callable[[Result], None]) -> Result:
        result = Result()
        self.interrupts.hold()
        try:
            action(result)
        except ProgramError as failure:
            result.errors = failure.diagnostics
        except (Exception, KeyboardInterrupt) as failure:
            result.errors = (_explain_exception(failure),)
        finally:
            self._output.finish(result)
            self.interrupts.release()
        return result


def _explain_exception(failure: BaseException) -> Diagnostic:
    """For what goes wrong outside the user's running program."""
    match failure:
        case KeyboardInterrupt():
            return diagnostic(Kind.INTERRUPT, "the program was interrupted")
        case MemoryError():
            return diagnostic(Kind.LIMIT, "the program ran out of memory")
        case RecursionError():
            return diagnostic(Kind.LIMIT, "the program is nested too deeply to compile")
    _log.debug("internal error", exc_info=failure)
    return diagnostic(
        Kind.INTERNAL,
        f"this is a bug in boa-kernel, not in your program ({type(failure).__name__}: {failure})",
        hint="Please report it, with the code that you ran.",
    )
