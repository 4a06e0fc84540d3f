"""Lets an interrupt in only where stopping leaves the session's state consistent."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boa_kernel.runtime.recursion import restorer


class Interrupts:
    def __init__(self) -> None:
        self._holds = 0
        self._outer_handler: Any = None
        self._outer_hook = sys.unraisablehook
        self._is_allowed = False
        self._is_pending = False
        self._was_raised = False
        self._restore = restorer()

    def hold(self) -> None:
        """From now until `release`, an interrupt waits for an `allowed` block."""
        if not self._holds:
            self._is_pending = self._was_raised = False
            self._restore = restorer()
            if threading.current_thread() is threading.main_thread():
                self._outer_handler = signal.signal(signal.SIGINT, self._on_signal)
                self._outer_hook, sys.unraisablehook = sys.unraisablehook, self._on_unraisable
        self._holds += 1

    def release(self) -> None:
        self._holds -= 1
        if not self._holds and self._was_raised:
            self._restore()
        if not self._holds and self._outer_handler is not None:
            handler, self._outer_handler = self._outer_handler, None
            sys.unraisablehook = self._outer_hook
            signal.signal(signal.SIGINT, handler)

    @contextmanager
    def allowed(self) -> Iterator[None]:
        """Raises KeyboardInterrupt at most once, so that cleaning up after it is safe."""
        try:
            self.allow()
            yield
        finally:
            self._is_allowed = False

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """Protects a short step inside an `allowed` block."""
        was_allowed, self._is_allowed = self._is_allowed, False
        try:
            yield
        finally:
            if was_allowed:
                self.allow()

    def allow(self) -> None:
        self._is_allowed = True
        if self._is_pending:
            self._on_signal()

    def _on_unraisable(self, lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an interrupt that lands in a finalizer, so the next one must get in."""
        if lost.exc_type is KeyboardInterrupt:
            self._is_allowed = True
        else:
            self._outer_hook(lost)

    def _on_signal(self, *_details: object) -> None:
        self._is_pending = not self._is_allowed
        if self._is_allowed:
            self._is_allowed, self._was_raised = False, True
            raise KeyboardInterrupt
