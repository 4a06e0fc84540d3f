"""A program's console on the command line."""

import errno
import io
import os
import sys
from collections.abc import Iterable
from typing import NoReturn, TextIO

from boa_kernel.text.diagnostics import Diagnostic, Kind
from boa_kernel.text.rendering import headline, render


class TerminalConsole:
    def __init__(self, *, warnings: bool = True) -> None:
        self._shows_warnings = warnings
        self._is_line_open = False
        # Python gives None for a stream that was closed before it started.
        sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
        sys.stdout = sys.stdout or io.TextIOWrapper(io.BytesIO())
        sys.stderr = sys.stderr or io.TextIOWrapper(io.BytesIO())
        # PowerShell can put a byte-order mark before what it pipes.
        _set_encoding(sys.stdin, "utf-8-sig", "replace")
        _set_encoding(sys.stdout, "utf-8", "backslashreplace")
        _set_encoding(sys.stderr, "utf-8", "backslashreplace")
        self._is_interactive = sys.stdout.isatty()

    def write(self, text: str, /) -> None:
        if not text:
            return
        try:
            sys.stdout.write(text)
        except OSError as failure:
            _stop_writing(failure)
        self._is_line_open = not text.endswith("\n")
        if self._is_line_open and self._is_interactive:
            self.flush()

    def read_line(self, prompt: str, /) -> str:
        self.write(prompt)
        self.flush()
        line = sys.stdin.readline()
        if not line:
            raise EOFError
        # A terminal echoes the Enter key, which ends the prompt's line.
        self._is_line_open &= not sys.stdin.isatty()
        return line.removesuffix("\n").removesuffix("\r")

    def report(self, notice: Diagnostic, /) -> None:
        if notice.kind is Kind.WARNING and not self._shows_warnings:
            return
        self.flush()
        # On a terminal the two streams share a line, and the program's output is not ours to end.
        if self._is_line_open and self._is_interactive:
            print(file=sys.stderr)
        print(render(notice, colour=wants_colour(sys.stderr)), file=sys.stderr)

    def report_errors(self, errors: Iterable[Diagnostic]) -> None:
        for error in errors:
            self.end_line()
            if error.brief_prefix:
                self.flush()
                print(headline(error), file=sys.stderr)
            else:
                self.report(error)

    def end_line(self) -> None:
        if self._is_line_open:
            self.write("\n")

    def flush(self) -> None:
        try:
            sys.stdout.flush()
        except OSError as failure:
            _stop_writing(failure)


def wants_colour(stream: TextIO) -> bool:
    is_refused = bool(os.environ.get("NO_COLOR")) or os.environ.get("TERM") == "dumb"
    return stream.isatty() and not is_refused


def _set_encoding(stream: TextIO, encoding: str, errors: str) -> None:
    """Python gives pipes and files the locale's encoding, which on Windows is seldom UTF-8."""
    if isinstance(stream, io.TextIOWrapper):
        keeps_its_own = stream.isatty() or os.environ.get("PYTHONIOENCODING")
        stream.reconfigure(encoding=None if keeps_its_own else encoding, errors=errors)


def _stop_writing(failure: OSError) -> NoReturn:
    # Python flushes once more as it exits, and would complain again.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    is_closed_on_windows = sys.platform == "win32" and failure.errno == errno.EINVAL
    if isinstance(failure, BrokenPipeError) or is_closed_on_windows:
        # The reader, such as `head`, has all it wants.
        raise SystemExit(0)
    raise SystemExit(f"boa-kernel: cannot write the output: {failure.strerror}")
