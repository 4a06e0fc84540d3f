"""Chooses how much stack Python may use in a browser. `web/worker/stack.js` says why it matters.

The sizes were measured in Chromium, in a worker without promise integration, where the browser's
own stack is smallest. Whatever goes past them raises RecursionError.
"""

import builtins
from collections.abc import Callable
from typing import Any

_USUAL_BYTES = 160 * 1024
"""Python that calls itself through C takes 0.5 KB a level, and the browser allows 400 levels."""
_COMPILING_BYTES = 2 * 1024 * 1024
"""`compile` takes 2.5 KB for each nested statement, and the browser allows 2,000 of them."""
_HOLDS_OBJECTS = 1 << 14
"""CPython's `Py_TPFLAGS_HAVE_GC`."""


class StackGuard:
    def __init__(self, set_size: Callable[[int], None]) -> None:
        self._set_size = set_size
        self._usual_compile, builtins.compile = builtins.compile, self._compile

    def enforce(self) -> None:
        """Call it for each request, since Pyodide may give each a new thread state."""
        self._set_size(_USUAL_BYTES)

    def _compile(self, *arguments: Any, **options: Any) -> Any:
        try:
            self._set_size(_COMPILING_BYTES)
            return self._usual_compile(*arguments, **options)
        finally:
            self._set_size(_USUAL_BYTES)


def container_types() -> list[int]:
    """The address of each type whose objects can hold others."""
    found: list[type] = [object]
    for each in found:
        found += type.__subclasses__(each)
    return [id(each) for each in found if each.__flags__ & _HOLDS_OBJECTS]
