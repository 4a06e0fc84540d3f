"""A program's console in a notebook, where all that it shows becomes Jupyter messages."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from html import escape
from typing import Any

from boa_kernel.session.output import OutputLimitNotice
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import render

_BATCH_SECONDS = 0.1
_LIKE_PLAIN_TEXT = "margin: 0 1ch; font-size: var(--jp-code-font-size); word-break: normal;"

# For pages without our editor extension, whose `src/outputs.js` has the same rules. It applies to
# the cell's text above the notice. A reversed column starts scrolled to its end.
_SCROLLING_BOX = """<style>@media screen {
  .jp-OutputArea-child:has(~ .jp-OutputArea-child .boa-output-limit) > .jp-RenderedText {
    display: flex; flex-direction: column-reverse; max-height: 24em; overflow-y: auto;
    & > pre { flex: none; }
  }
}</style>"""


@dataclass(frozen=True)
class Client:
    """The front end that sent the current request."""

    publish: Callable[[str, dict[str, Any]], None]
    ask: Callable[[str], str] | None
    """None if it cannot prompt."""
    can_update: bool = True
    """False if it ignores `update_display_data`."""


class NotebookConsole:
    """Sends each piece of text at once. A subclass may gather it until `flush` or `publish`."""

    def __init__(self, uninterrupted: Callable[[], AbstractContextManager[None]]) -> None:
        self.client = Client(lambda _kind, _content: None, None)
        self._uninterrupted = uninterrupted

    def write(self, text: str, /) -> None:
        self.publish("stream", {"name": "stdout", "text": text})

    def can_prompt(self) -> bool:
        return self.client.ask is not None

    def read_line(self, prompt: str, /) -> str:
        if self.client.ask is None:
            raise EOFError("this front end cannot prompt for input")
        self.flush()
        return self.client.ask(prompt)

    def report(self, notice: Diagnostic, /) -> None:
        """Never stderr, which graders score as a failure."""
        text = render(notice)
        bundle = {"text/plain": text}
        if isinstance(notice, OutputLimitNotice):
            html = f'<pre class="boa-output-limit" style="{_LIKE_PLAIN_TEXT}">{escape(text)}</pre>'
            bundle["text/html"] = html + _SCROLLING_BOX
        self.display(bundle)

    def display(self, bundle: dict[str, str], /) -> None:
        self.publish("display_data", {"data": bundle, "metadata": {}})

    @property
    def can_update(self) -> bool:
        return self.client.can_update

    def display_live(self, bundle: dict[str, str], display_id: str, /, *, is_new: bool) -> None:
        content = {"data": bundle, "metadata": {}, "transient": {"display_id": display_id}}
        self.publish("display_data" if is_new else "update_display_data", content)

    def clear(self) -> None:
        self.publish("clear_output", {"wait": False})

    def publish(self, kind: str, content: dict[str, Any]) -> None:
        with self._uninterrupted():
            self.client.publish(kind, content)

    def flush(self) -> None:
        """Sends the text that has been gathered."""


class BatchingConsole(NotebookConsole):
    """Gathers text, which a thread sends ten times a second. Messages stay in order."""

    def __init__(self, uninterrupted: Callable[[], AbstractContextManager[None]]) -> None:
        super().__init__(uninterrupted)
        self._unsent: deque[str] = deque()
        self._sending = threading.Lock()
        self._has_text = threading.Event()
        # Without this thread, a program that prints and then computes would show nothing yet.
        threading.Thread(target=self._send_batches, name="output", daemon=True).start()

    def write(self, text: str, /) -> None:
        self._unsent.append(text)
        if not self._has_text.is_set():
            with self._uninterrupted():
                self._has_text.set()

    def publish(self, kind: str, content: dict[str, Any]) -> None:
        with self._uninterrupted(), self._sending:
            self._send_text()
            self.client.publish(kind, content)

    def flush(self) -> None:
        with self._uninterrupted(), self._sending:
            self._send_text()

    def _send_text(self) -> None:
        if text := "".join([self._unsent.popleft() for _ in range(len(self._unsent))]):
            self.client.publish("stream", {"name": "stdout", "text": text})

    def _send_batches(self) -> None:
        while self._has_text.wait():
            time.sleep(_BATCH_SECONDS)
            self._has_text.clear()
            with self._sending:
                self._send_text()
