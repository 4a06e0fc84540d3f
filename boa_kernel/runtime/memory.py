"""Frees objects that only refer to each other, before they use much memory.

Python starts its cycle collector by counting new objects, whatever their size, so thirty
unreachable arrays of 80 MB would never start it. Here it starts when the process has grown.
"""

import gc
import sys
import time
from collections.abc import Callable
from functools import cache

_MB = 2**20
_FIRST_COLLECTION = 128 * _MB
_GROWTH = 1.5
"""A collection takes time in proportion to the memory in use, so they must grow rarer with it."""
_ELEMENTS_BETWEEN_LOOKS = 1_000_000
_SECONDS_BETWEEN_LOOKS = 0.02
_MALLINFO_FIELDS, _BYTES_IN_USE = 10, 7
"""The length of C's `struct mallinfo`, and the index of its `uordblks`."""


class Collector:
    def __init__(self) -> None:
        self._least_since_collection = 0
        self._next_look = 0.0
        self._elements_since_look = 0

    def note_array(self, elements: int) -> None:
        """Call it before making an array, so that garbage cannot pile up within one cell."""
        self._elements_since_look += elements
        if self._elements_since_look >= _ELEMENTS_BETWEEN_LOOKS:
            self.collect_if_grown()

    def collect_if_due(self) -> None:
        """For code that runs with Python's own collector paused. It is cheap to call often."""
        if (now := time.perf_counter()) > self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            self.collect_if_grown()

    def collect_if_grown(self) -> None:
        self._elements_since_look = 0
        in_use = _memory_meter()()
        self._least_since_collection = min(self._least_since_collection, in_use)
        if in_use > max(_FIRST_COLLECTION, _GROWTH * self._least_since_collection):
            self.collect()

    def collect(self) -> None:
        gc.collect()
        _return_free_pages()
        self._least_since_collection = _memory_meter()()


COLLECTOR = Collector()
"""One for all sessions, since they share the process's memory."""


def _return_free_pages() -> None:
    """glibc would keep them, and then each collection would wait for more garbage than the last."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)


@cache
def _memory_meter() -> Callable[[], int]:
    if sys.platform == "emscripten":
        return _allocation_meter()
    # Imported here because a short program on the command line never needs it.
    import psutil

    process = psutil.Process()
    return lambda: int(process.memory_info().rss)


def _allocation_meter() -> Callable[[], int]:
    """In a browser there is no psutil, and memory never shrinks, so `malloc` is asked instead."""
    import ctypes

    # WebAssembly returns a struct through a pointer, which comes before any argument.
    figures, mallinfo = (ctypes.c_size_t * _MALLINFO_FIELDS)(), ctypes.CDLL(None).mallinfo
    mallinfo.restype = None

    def bytes_in_use() -> int:
        mallinfo(figures)
        return int(figures[_BYTES_IN_USE])

    return bytes_in_use
