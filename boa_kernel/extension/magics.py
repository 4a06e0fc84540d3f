"""The magics that the extension adds to one shell, and the session behind them."""

import re
import sys
import threading
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import no_var_expand
from IPython.core.page import page

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.extension import front_end
from boa_kernel.extension.completion import dialect_of_cell, matcher_for
from boa_kernel.extension.variables import PythonVariables
from boa_kernel.jupyter.console import NotebookConsole
from boa_kernel.jupyter.replies import encodable, value_content
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Kind, diagnostic
from boa_kernel.text.source import Source, Span

_SHARE_HELP = """%share NAME --from DIALECT [--as NAME]

Copies a number, a string or an array from one of boa-kernel's languages to a Python variable.
To copy the other way, write `%share NAME --from python` in that language's cell."""
_loaded: dict[InteractiveShell, "Extension"] = {}


def load(shell: InteractiveShell) -> None:
    if shell not in _loaded:
        _loaded[shell] = Extension(shell)


def unload(shell: InteractiveShell) -> None:
    if extension := _loaded.pop(shell, None):
        extension.remove()


class Extension:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._console = NotebookConsole(lambda: self._session.interrupts.deferred())
        variables = PythonVariables(shell.user_ns, lambda name: name in shell.user_ns_hidden)
        self._session: Session = Session(console=self._console, host=variables)
        self._is_running = threading.Lock()
        self._typed = ""
        """The running cell as the user wrote it."""
        self._undo: list[Callable[[], object]] = []
        for name, dialect in DIALECTS.items():
            text = (
                f"Runs this cell in {dialect.title}. For a guide, write `%help` below `%%{name}`."
            )
            self._add_magic("cell", name, partial(self._run_cell, name), text)
        self._add_magic("line", "share", self._share, _SHARE_HELP)
        for event, callback in (
            ("pre_run_cell", self._note_cell),
            ("post_execute", self._forget_cell),
        ):
            shell.events.register(event, callback)
            self._undo.append(partial(shell.events.unregister, event, callback))
        if matcher := matcher_for(self._session):
            matchers = shell.Completer.custom_matchers
            matchers.append(matcher)
            self._undo.append(partial(matchers.remove, matcher))

    def remove(self) -> None:
        for step in self._undo:
            step()

    def _add_magic(self, kind: str, name: str, run: Callable[..., object], text: str) -> None:
        """`$` and braces belong to our languages, so IPython must not put Python's values there."""

        def magic(*line_and_cell: str) -> object:
            return run(*line_and_cell)

        magic.__name__, magic.__doc__ = name, text
        table = self._shell.magics_manager.magics[kind]
        earlier, table[name] = table.get(name), no_var_expand(magic)

        def remove() -> None:
            if table.get(name) is magic:
                del table[name]
                if earlier:
                    table[name] = earlier

        self._undo.append(remove)

    def _note_cell(self, cell: Any) -> None:
        self._typed = cell.raw_cell

    def _forget_cell(self) -> None:
        self._typed = ""

    def _run_cell(self, dialect: str, line: str, body: str) -> front_end.CellValue | None:
        # IPython has tidied `body` as if it were Python: it drops blank lines above the magic,
        # empties lines of spaces, and strips what look like prompts, even inside our strings.
        is_whole_cell = dialect_of_cell(self._typed) == dialect
        code = self._typed if is_whole_cell else f"%%{dialect} {line}".rstrip() + f"\n{body}"

        def run() -> Result:
            self._session.move_home(dialect)
            return self._session.run(encodable(code), name=self._cell_name())

        result = self._checked(run)
        if result.page:
            page(result.page)
        if (text := result.next_input) is not None:
            heading = "" if dialect_of_cell(text) else f"%%{dialect}\n"
            self._shell.set_next_input(heading + text, replace=True)
        return front_end.CellValue(value_content(result)["data"]) if result.view else None

    def _share(self, line: str) -> None:
        self._checked(lambda: self._session.share_with_host(self._place_of_share(line)))

    def _place_of_share(self, arguments: str) -> Span:
        """The magic where it stands in the cell, so that an error can give its line."""
        arguments = encodable(arguments.partition("#")[0].strip())
        source = Source(self._cell_name(), encodable(self._typed))
        pattern = rf"^[ \t]*(%share[ \t]*{re.escape(arguments)})[ \t]*(?:#|$)"
        if found := re.search(pattern, source.text, re.MULTILINE):
            return Span(source, *found.span(1))
        return Source("A line of Python", f"%share {arguments}").whole()

    def _cell_name(self) -> str:
        return f"Cell In[{self._shell.displayhook.prompt_count}]"

    def _checked(self, action: Callable[[], Result]) -> Result:
        """Raises the result's errors, which is how a magic stops Run All."""
        # A subshell or a thread could start a second cell, and the two would share one state.
        if not self._is_running.acquire(blocking=False):
            message = "another cell in one of these languages is still running"
            raise front_end.failure((diagnostic(Kind.USAGE, message),))
        interrupts, tracer = self._session.interrupts, sys.gettrace()
        try:
            interrupts.hold()
            self._console.client = front_end.client_for(self._shell)
            result = action()
            # An interrupt that came too late for the session must still stop a Python loop.
            with interrupts.allowed() if result.ok else nullcontext():
                pass
        except KeyboardInterrupt:
            result = Result((diagnostic(Kind.INTERRUPT, "the program was interrupted"),))
        finally:
            # Python drops a debugger's hook that fails, as it does in too deep a recursion.
            if sys.gettrace() is not tracer:
                sys.settrace(tracer)
            self._is_running.release()
            interrupts.release()
        if result.errors:
            raise front_end.failure(result.errors)
        return result
