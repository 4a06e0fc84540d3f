"""The embedding API, which the kernel and the command line are built on."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from boa_kernel.backend.engine import Engine
from boa_kernel.dialects.inspection import Entry
from boa_kernel.dialects.protocol import Completeness, Program
from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS, choices
from boa_kernel.runtime.console import Console
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.runtime.views import View
from boa_kernel.session import assistance
from boa_kernel.session.c_files import write_c_files
from boa_kernel.session.cells import next_magic, question, split_magics
from boa_kernel.session.corrections import followed_through
from boa_kernel.session.debugging import Debugger
from boa_kernel.session.display import tables
from boa_kernel.session.hints import with_notebook_hint
from boa_kernel.session.host import Host
from boa_kernel.session.magics import MAGICS, plan_magics
from boa_kernel.session.magics.below import plan_below, split_below, warning_of_old_values
from boa_kernel.session.magics.plan import Plan, no_code_below
from boa_kernel.session.magics.sharing import plan_share
from boa_kernel.session.output import CellOutput
from boa_kernel.session.pasted import blame_pasted_text
from boa_kernel.session.pictures.picture import Picture
from boa_kernel.session.result import Result
from boa_kernel.session.workspace import Workspace
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, diagnostic
from boa_kernel.text.files import check_size, write_atomically
from boa_kernel.text.source import Source, Span

File = str | PathLike[str] | Source

_EXIT = re.compile(r"\s*(exit|quit)(?:\(\))?;?\s*")
_log = logging.getLogger(__name__)


class Session:
    """One notebook's worth of state. A fault in the user's code is returned, never raised."""

    def __init__(
        self,
        dialect: str = DEFAULT_DIALECT,
        *,
        console: Console | None = None,
        limits: Limits | None = None,
        on_picture: Callable[[Picture], None] | None = None,
        warnings: bool = True,
        host: Host | None = None,
        engine: str | None = None,
    ) -> None:
        """`on_picture` is given each picture that a program draws, which is then not displayed.

        `host` is what `%share NAME --from python` reads. `engine` is as for `%engine`.
        """
        if dialect not in DIALECTS:
            raise ValueError(f"there is no dialect {dialect!r}; the choices are {choices()}")
        self.limits = replace(limits) if limits else Limits()
        self._console, self._on_picture = console, on_picture
        self._output = CellOutput(console, self.limits, tables.value)
        self._output.shows_warnings = warnings
        self._workspace = Workspace(DIALECTS[dialect], self._output, self.limits, Engine(engine))
        self._workspace.host = host
        self.interrupts = self._workspace.interrupts
        self.debugger: Debugger | None = None
        self._cells_run = 0

    @property
    def dialect(self) -> str:
        return self._workspace.dialect.name

    @property
    def compile_seconds(self) -> float:
        """The total time that compiling to native code has taken."""
        return self._workspace.engine.compile_seconds

    def run(self, code: str, *, name: str | None = None) -> Result:
        """Runs one cell. Messages call it `name`, or `Cell In[n]`."""
        self._cells_run += 1
        source = Source(name or f"Cell In[{self._cells_run}]", code)
        return self._guarded(lambda result: self._run_cell(source, result))

    def run_files(self, *files: File) -> Result:
        """Runs files in the current dialect, as one program."""
        workspace = self._workspace

        def run(result: Result) -> None:
            with self._drawing():
                result.exit_status = workspace.run_files(workspace.dialect, self._read(files))

        return self._guarded(run)

    def check_files(self, *files: File, strict: bool = False) -> Result:
        """Finds the errors that can be found without running. This session is not involved.

        With `strict`, whatever the dialect's original specification lacks is an error too.
        """
        scratch = self._scratch()
        dialect = self._workspace.dialect
        return scratch._guarded(
            lambda _: scratch._workspace.check_files(dialect, scratch._read(files), strict=strict)
        )

    def build_files(self, *files: File) -> Result:
        """Writes each source's compiled form beside it. This session is not involved."""
        scratch = self._scratch()
        return scratch._guarded(lambda _: scratch._build_files(files))

    def build_c(self, *files: File, folder: str | PathLike[str]) -> Result:
        """Writes the files as one program in C, with a Makefile. This session is not involved."""
        scratch = self._scratch()
        return scratch._guarded(lambda _: scratch._build_c(files, Path(folder)))

    def complete(self, code: str, cursor: int | None = None) -> tuple[int, list[Entry]]:
        """Where the word at the cursor starts, and the names that it could become."""
        cell, position = _with_cursor(code, cursor)
        start, entries = assistance.complete(self._workspace, MAGICS, cell, position)
        return _clamped(code, cursor) - (position - start), entries

    def inspect(self, code: str, cursor: int | None = None) -> str | None:
        """Help on what is at the cursor."""
        return assistance.inspect(self._workspace, MAGICS, *_with_cursor(code, cursor))

    def variables(self) -> dict[str, View]:
        """The current dialect's. Another thread may ask while a cell is running."""
        workspace = self._workspace
        is_started = workspace.dialect in workspace.started()
        return workspace.interpreter(workspace.dialect).inspector.variables() if is_started else {}

    def make_debugger(self, *callbacks: Any) -> Debugger:
        """It takes effect once it is assigned to `debugger`."""
        return Debugger(self._workspace, *callbacks)

    def completeness(self, code: str) -> Completeness:
        """Whether a console should run this code, or wait for another line."""
        source = Source("", code)
        try:
            check_size(len(code), source.name)
            current, home = self._workspace.dialect, self._workspace.home
            calls, rest = split_magics(source.whole(), current, home, may_grow=True)
            plan = plan_magics(self._workspace, calls)
            last_magic = calls[-1].head.text if calls else ""
            if last_magic.startswith("%%") and not rest.text.strip():
                verdict = Completeness("incomplete")
            elif last_magic == "%%writefile" or question(rest):
                verdict = Completeness("complete")
            else:
                rest, _ = split_below(plan, rest)
                with room_to_compile():
                    verdict = plan.dialect.completeness(rest)
        except ProgramError:
            return Completeness("invalid")
        # Two blank lines give up on an unfinished statement, and so show what is wrong with it.
        last_lines = source.text.split("\n")[1:][-2:]
        gives_up = len(last_lines) == 2 and not "".join(last_lines).strip()
        return Completeness("invalid") if verdict.status == "incomplete" and gives_up else verdict

    def means_exit(self, code: str) -> bool:
        """Whether the code is a lone `exit` or `quit` that names nothing of the user's."""
        dialect = self._workspace.dialect
        match = _EXIT.fullmatch(code.lower() if dialect.ignores_case else code)
        if match is None:
            return False
        entries = self._workspace.interpreter(dialect).inspector.entries()
        return all(entry.name != match[1] for entry in entries)

    def reset(self) -> None:
        """Forgets everything, as `%reset` does."""
        self._workspace.reset()

    def move_home(self, dialect: str) -> None:
        """Switches to a dialect, and makes it the one that `%reset` returns to."""
        self._workspace.home = self._workspace.dialect = DIALECTS[dialect]

    def share_with_host(self, magic: Span) -> Result:
        """Carries out a `%share` that stands in the host's own code."""
        workspace, found = self._workspace, next_magic(magic)
        assert found
        plan = Plan(workspace, workspace.dialect, MAGICS, [found[0]], is_below_code=True)

        def share(_result: Result) -> None:
            plan_share(plan, found[0], workspace.host)
            self._carry_out(plan)

        return self._guarded(share)

    def _scratch(self) -> "Session":
        warnings = self._output.shows_warnings
        scratch = Session(
            self.dialect, console=self._console, limits=self.limits, warnings=warnings
        )
        scratch._workspace.only_compiles = True
        return scratch

    def _run_cell(self, source: Source, result: Result) -> None:
        check_size(len(source.text.encode(errors="replace")), source.name)
        workspace = self._workspace
        calls, code = split_magics(source.whole(), workspace.dialect, workspace.home)
        plan = plan_magics(workspace, calls)
        if plan.needs_code and not code.text.strip():
            raise no_code_below(plan.needs_code)
        debugger = self.debugger
        running = debugger.running_cell() if debugger else nullcontext()
        with running, workspace.observed_by(debugger):
            with self._drawing(), plan.surroundings:
                with workspace.undone_on_error() if plan.can_be_undone else nullcontext():
                    self._carry_out(plan)
                    if self._answer_instead(plan, code, result):
                        return
                    code, below = self._split_below(plan, code)
                    program = self._prepare(plan, code)
                with warning_of_old_values(plan, below.calls):
                    view = workspace.execute(program, plan.runner)
            # A magic below may call code that changes the value, so its text is taken first.
            text = view.text if view else None
            if below.calls:
                with self._drawing():
                    self._carry_out(below)
        result.view, result.text = view, text
        result.exit_status = program.exit_status

    def _carry_out(self, plan: Plan) -> None:
        for action in plan.actions:
            with self.interrupts.allowed():
                action()

    def _split_below(self, plan: Plan, code: Span) -> tuple[Span, Plan]:
        code, calls = split_below(plan, code, partial(self._prepare, plan))
        return code, plan_below(plan, calls)

    @contextmanager
    def _drawing(self) -> Iterator[None]:
        """Starts an empty picture, and shows it at the end, even after an error."""
        self._output.start_picture(is_watched=self._on_picture is None)
        try:
            yield
        finally:
            # Painting can be slow, so it can be interrupted.
            with self.interrupts.allowed() if self._output.sketch.shapes else nullcontext():
                self._output.end_picture(self._on_picture)

    def _answer_instead(self, plan: Plan, code: Span, result: Result) -> bool:
        """Deals with a cell that is not to be run."""
        with self.interrupts.allowed():
            if plan.instead:
                plan.instead(code)
            elif topic := question(code):
                result.page = assistance.about(self._workspace, plan.dialect, MAGICS, topic)
        return bool(plan.instead or result.page)

    def _prepare(self, plan: Plan, code: Span) -> Program:
        interpreter = self._workspace.interpreter(plan.dialect)
        prepare = partial(interpreter.prepare, code)
        if magic := plan.dialect_magic:
            prepare = partial(interpreter.prepare_magic, magic.head.text, magic.words[0].span, code)
        try:
            return self._workspace.prepare(prepare)
        except ProgramError as failure:
            first = failure.diagnostics[0]
            with room_to_compile(), self.interrupts.allowed(), ignoring_bugs():
                with self._workspace.output.without_notices():
                    first = followed_through(failure, code, interpreter.prepare)
                first = with_notebook_hint(first, code, plan.dialect)
            raise ProgramError(first, *failure.diagnostics[1:]) from None

    def _build_files(self, files: Sequence[File]) -> None:
        interpreter = self._workspace.interpreter(self._workspace.dialect)
        sources = self._read(files)
        with room_to_compile(), self.interrupts.allowed():
            built = interpreter.build(sources)
        for path, data in built.items():
            write_atomically(path, data)

    def _build_c(self, files: Sequence[File], folder: Path) -> None:
        interpreter = self._workspace.interpreter(self._workspace.dialect)
        sources = self._read(files)
        with room_to_compile(), self.interrupts.allowed():
            texts = interpreter.c_files(sources)
        write_c_files(folder, texts)

    def _read(self, files: Sequence[File]) -> list[Source]:
        read, report = self._workspace.dialect.read_file, self._output.report
        with self.interrupts.allowed():
            return [
                each if isinstance(each, Source) else read(Path(each), report) for each in files
            ]

    def _guarded(self, action: Callable[[Result], None]) -> Result:
        result = Result()
        self.interrupts.hold()
        try:
            self._workspace.begin_cell()
            action(result)
        except ProgramError as failure:
            pasted = blame_pasted_text(failure.diagnostics[0])
            result.errors = (pasted,) if pasted else failure.diagnostics
        except (Exception, KeyboardInterrupt) as failure:
            result.errors = (_explain_exception(failure),)
        finally:
            self._output.finish(result)
            self.interrupts.release()
        return result


def _clamped(code: str, cursor: int | None) -> int:
    return len(code) if cursor is None else max(0, min(cursor, len(code)))


def _with_cursor(code: str, cursor: int | None) -> tuple[Span, int]:
    """The cursor moves back by one for each CRLF before it, since a Source has only newlines."""
    position = _clamped(code, cursor)
    return Source("this cell", code).whole(), position - code.count("\r\n", 0, position)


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
