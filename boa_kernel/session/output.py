"""Stands between a program and the real console, and keeps one cell's output within bounds."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from boa_kernel.runtime.console import Console, PromptingConsole, RichConsole
from boa_kernel.runtime.drawing.sketch import Sketch
from boa_kernel.runtime.limits import Limits, how_to_raise
from boa_kernel.runtime.views import View
from boa_kernel.session.pictures.easel import Easel, LiveConsole
from boa_kernel.session.pictures.picture import Picture
from boa_kernel.session.result import Bundle, Result
from boa_kernel.text import wording
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import Diagnostic, Kind, diagnostic

_MOST_WARNINGS = 20
_MOST_ALIKE = 3
_DETAIL = re.compile(r"`[^`]*`|[0-9]+")
"""Warnings are alike if their messages differ only in these."""
_BYTES_PER_DISPLAY = 1000
"""Each display is a message and an element of the page, however little it shows."""


class OutputLimitNotice(Diagnostic):
    """Says that output was dropped. A notebook also puts the output above it in a box."""


class CellOutput:
    def __init__(
        self,
        console: Console | None,
        limits: Limits,
        bundle_of: Callable[[View], Bundle] = lambda view: {"text/plain": view.text},
    ) -> None:
        """Without a console, what is shown is kept for the cell's result."""
        self._bundle_of = bundle_of
        self.next_input: str | None = None
        self._console = console
        # Testing for a protocol is slow, and a filter asks about input once for each line.
        self._prompter = console if isinstance(console, PromptingConsole) else None
        self._limits = limits
        self._kept: list[str] = []
        self._write = console.write if console else self._kept.append
        self._displays: list[Bundle] = []
        self._notices: list[Diagnostic] = []
        self._withheld: list[str] | None = None
        self._bytes_written = 0
        self._is_dropping = self._is_line_open = False
        self._line_read_ahead: str | None = None
        self._hides_notices = False
        self.shows_warnings = True
        self._alike: Counter[str] = Counter()
        self._live_console = console if isinstance(console, LiveConsole) else None
        self._easel: Easel | None = None
        self.sketch = Sketch()
        """What the cell has drawn."""

    def write(self, text: str, /) -> None:
        if self._is_dropping or not text:
            return
        if self._easel and self.sketch.shapes:
            self._easel.take_place()
        self._is_line_open = text[-1] != "\n"
        if (limit := self._limits.output) is not None:
            room = max(0, limit - self._bytes_written)
            self._bytes_written += len(text) if text.isascii() else len(_encode(text))
            if self._bytes_written > limit:
                self._write(_encode(text[:room])[:room].decode(errors="ignore"))
                self._start_dropping(limit)
                return
        self._write(text)

    def show(self, view: View, /) -> None:
        """A program may do this without end, so it counts toward the output limit."""
        if self._is_dropping:
            return
        if self._console and not isinstance(self._console, RichConsole):
            self.write("\n" * self._is_line_open + view.text + "\n")
            return
        # What was printed before it must appear before it.
        self.release()
        bundle, limit = self._bundle_of(view), self._limits.output
        self._bytes_written += _BYTES_PER_DISPLAY + len(_encode("".join(bundle.values())))
        if limit is not None and self._bytes_written > limit:
            self._start_dropping(limit, f", counting {_BYTES_PER_DISPLAY:,} more for each `show`")
        else:
            self.display(bundle)

    def _start_dropping(self, limit: int, detail: str = "") -> None:
        self._is_dropping = True
        printed = wording.count(limit, "byte")
        message = f"this cell has printed {printed}{detail}, so the rest is not shown"
        hint = f"The program goes on running. {how_to_raise('output')}"
        self._show(OutputLimitNotice(Kind.NOTICE, message, hint=hint))

    def say(self, lines: str) -> None:
        """Prints a magic's message on a new line, even if the output limit has been reached."""
        if self._easel:
            self._easel.take_place()
        self._write("\n" * self._is_line_open + lines + "\n")
        self._is_line_open = False

    def display(self, bundle: Bundle) -> None:
        if self._easel:
            self._easel.take_place()
        if self._console is None:
            self._displays.append(bundle)
        elif isinstance(self._console, RichConsole):
            self._console.display(bundle)
        else:
            self.say(bundle["text/plain"])

    def start_picture(self, *, is_watched: bool) -> None:
        live = self._live_console
        self._easel = Easel(live) if is_watched and live and live.can_update else None
        self.sketch = self._easel.sketch if self._easel else Sketch()

    def end_picture(self, deliver: Callable[[Picture], None] | None) -> None:
        """Shows what was drawn, if anything, or gives it to `deliver` instead."""
        sketch, easel = self.sketch, self._easel
        self.sketch, self._easel = Sketch(), None
        if not sketch.shapes:
            return
        picture = Picture(sketch)
        if deliver:
            deliver(picture)
        elif easel and easel.display_id:
            easel.show(picture.to_bundle())
        elif self._console is None or isinstance(self._console, RichConsole):
            self.display(picture.to_bundle())
        else:
            self.say(picture.to_text())

    def clear(self) -> None:
        self._kept.clear()
        self._displays.clear()
        if self._easel:
            self._easel.display_id = None
        if isinstance(self._console, RichConsole):
            self._console.clear()

    @contextmanager
    def muted(self) -> Iterator[None]:
        was_dropping, self._is_dropping = self._is_dropping, True
        sketch, self.sketch = self.sketch, Sketch(keeps_shapes=False)
        try:
            yield
        finally:
            self._is_dropping, self.sketch = was_dropping, sketch

    @contextmanager
    def without_notices(self) -> Iterator[None]:
        try:
            self._hides_notices = True
            yield
        finally:
            self._hides_notices = False

    @contextmanager
    def withheld(self, copy: Callable[[str], None]) -> Iterator[None]:
        """Passes what is printed to `copy`. A notebook is not shown it, until `release`.

        Afterwards, `take_withheld` gives what is still to be shown.
        """
        write = self._write

        def write_and_copy(text: str, /) -> None:
            copy(text)
            if self._withheld is None:
                write(text)
            else:
                self._withheld.append(text)

        try:
            self._write = write_and_copy
            self._withheld = [] if isinstance(self._console, RichConsole) else None
            yield
        finally:
            self._write = write

    def take_withheld(self) -> str:
        pieces, self._withheld = self._withheld or [], None
        return "".join(pieces)

    def release(self) -> None:
        if (text := self.take_withheld()) and self._console:
            self._console.write(text)

    def has_input(self) -> bool:
        if self._prompter:
            return self._prompter.can_prompt()
        if self._line_read_ahead is None:
            with suppress(EOFError):
                self._line_read_ahead = self.read_line("")
        return self._line_read_ahead is not None

    def read_line(self, prompt: str) -> str:
        if (line := self._line_read_ahead) is not None:
            self._line_read_ahead = None
            self.write(prompt)
            return line
        if self._console is None:
            raise EOFError("this session has no console to read from")
        # Whoever answers needs to see what was printed before the question.
        self.release()
        if self._easel:
            self._easel.on_wait(math.inf)
        return self._console.read_line(prompt)

    def warn(self, analyse: Callable[[], Iterable[Diagnostic]], /) -> None:
        found: list[Diagnostic] = []
        if self.shows_warnings and not self._hides_notices:
            with ignoring_bugs():
                found += analyse()
        for warning in found:
            self.report(warning)

    def report(self, notice: Diagnostic, /) -> None:
        if self._hides_notices or (notice.kind is Kind.WARNING and not self.shows_warnings):
            return
        if notice.kind is Kind.WARNING:
            self._alike[pattern := _DETAIL.sub("", notice.message)] += 1
            if self._alike[pattern] > _MOST_ALIKE:
                return
            if self._alike[pattern] == _MOST_ALIKE:
                notice = _more_alike(notice)
        if len(self._notices) < _MOST_WARNINGS:
            self._show(notice)
        elif len(self._notices) == _MOST_WARNINGS:
            self._show(diagnostic(Kind.NOTICE, "further warnings and notices are not shown"))

    def finish(self, result: Result) -> None:
        """Hands over what was gathered, and starts afresh for the next cell."""
        result.output, result.notices = "".join(self._kept), self._notices
        result.displays, result.next_input = self._displays, self.next_input
        self._kept.clear()
        self._alike.clear()
        self._displays, self._notices, self.next_input = [], [], None
        self._bytes_written, self._is_dropping, self._is_line_open = 0, False, False

    def _show(self, notice: Diagnostic) -> None:
        self._notices.append(notice)
        if self._console:
            self._console.report(notice)


def _more_alike(warning: Diagnostic) -> Diagnostic:
    hint = "Any further warnings like this one are not shown."
    return replace(warning, hint="\n".join(filter(None, (warning.hint, hint))))


def _encode(text: str) -> bytes:
    return text.encode(errors="replace")
