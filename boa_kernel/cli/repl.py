"""The interactive prompt."""

import sys
from collections.abc import Iterator
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import DynamicLexer, PygmentsLexer
from pygments.lexers import find_lexer_class_by_name

from boa_kernel import __version__
from boa_kernel.cli.terminal import TerminalConsole
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.session import Session


def converse(session: Session, console: TerminalConsole) -> None:
    is_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    for code in _typed_cells(session) if is_terminal else _piped_cells(session):
        if code.strip():
            may_leave = session.means_exit(code)
            result = session.run(code)
            # Piped text is a program, so it goes on where the dialect gives the word a value.
            if may_leave and (is_terminal or not result.ok):
                return
            console.end_line()
            console.report_errors(result.errors)
            for shown in (result.page, result.next_input, result.text):
                if shown is not None:
                    console.write(shown + "\n")
            console.flush()


def _piped_cells(session: Session) -> Iterator[str]:
    code = ""
    while line := sys.stdin.readline():
        code += line
        if session.completeness(code.removesuffix("\n")).status != "incomplete":
            yield code
            code = ""
    yield code


def _typed_cells(session: Session) -> Iterator[str]:
    print(f"boa-kernel {__version__}. Alt-Enter adds a line, and `exit` or Ctrl-D leaves.")
    lexers = {
        name: PygmentsLexer(find_lexer_class_by_name(dialect.lexer))
        for name, dialect in DIALECTS.items()
    }
    prompt: PromptSession[str] = PromptSession(
        multiline=True,
        history=_history(),
        key_bindings=_keys(session),
        completer=_Completer(session),
        complete_while_typing=False,
        lexer=DynamicLexer(lambda: lexers[session.dialect]),
        prompt_continuation=lambda width, _line, _wrapped: "... ".rjust(width),
    )
    while True:
        try:
            yield prompt.prompt(f"{session.dialect}> ")
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        start, entries = self._session.complete(document.text, document.cursor_position)
        for entry in entries:
            yield Completion(entry.name, start - document.cursor_position, display_meta=entry.kind)


def _keys(session: Session) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        verdict = session.completeness(buffer.text)
        if verdict.status == "incomplete":
            buffer.insert_text("\n" + verdict.indent)
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter")
    def add_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    return keys


def _history() -> History:
    path = Path(jupyter_data_dir(), "boa-kernel-history")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)
    except OSError:
        return InMemoryHistory()
    return FileHistory(path)
