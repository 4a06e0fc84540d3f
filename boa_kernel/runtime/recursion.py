"""Sets Python's recursion limit, which is also how the user's call depth is limited.

Counting calls in generated code would slow every call down. Python counts them anyway.
This also pauses the cycle collector while compiling, and puts such settings back after a cell.
"""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

_Result = TypeVar("_Result")

_HELPER_FRAMES = 9
"""The deepest call still needs room for the runtime's helpers."""
_LOWEST_LIMIT = 200
"""Other threads share the limit, and must not run out."""
_COMPILER_FRAMES = 2_000_000
_LARGE_TREE = 20_000
"""The collector would scan this many objects once in each generation, and find no garbage."""


def call_with_depth(depth: int, function: Callable[[], _Result]) -> _Result:
    """Call `function` so that calls nested more than about `depth` deep raise RecursionError."""
    original = sys.getrecursionlimit()
    probe_limit = _frames_in_use() + _LOWEST_LIMIT
    try:
        sys.setrecursionlimit(probe_limit)
        # Some versions of Python count calls made from C too, so the room left is measured.
        shortfall = depth + _HELPER_FRAMES - _frames_left()
        sys.setrecursionlimit(probe_limit + max(0, shortfall))
        return _descend(-shortfall, function)
    finally:
        sys.setrecursionlimit(original)


def call_with_headroom(function: Callable[..., _Result], *arguments: object) -> _Result:
    """Call code that is not the user's, whose frames must not count against their limit."""
    limit = sys.getrecursionlimit()
    try:
        sys.setrecursionlimit(limit + _LOWEST_LIMIT)
        return function(*arguments)
    finally:
        sys.setrecursionlimit(limit)


def room_to_compile() -> AbstractContextManager[None]:
    """Trees are walked recursively, and a long chain of operators makes a deep one.

    The collector is paused because rescanning a growing tree makes compiling superlinear.
    """
    return _RoomToCompile()


class _RoomToCompile:
    """Not a generator, which an interrupt could leave to restore a stale limit later."""

    def __enter__(self) -> None:
        self._limit, self._collecting = sys.getrecursionlimit(), gc.isenabled()
        sys.setrecursionlimit(self._limit + _COMPILER_FRAMES)
        gc.disable()

    def __exit__(self, *_details: object) -> None:
        if self._collecting:
            _resume_collecting(_LARGE_TREE)
        sys.setrecursionlimit(self._limit)


def restorer() -> Callable[[], None]:
    """Puts back the settings that a cell changes, in case an interrupt cut its tidying short."""
    limit, collecting, trace = sys.getrecursionlimit(), gc.isenabled(), sys.gettrace()

    def restore() -> None:
        sys.settrace(trace)
        if collecting:
            gc.enable()
        sys.setrecursionlimit(limit)

    return restore


@contextmanager
def collector_paused() -> Iterator[None]:
    """Afterwards, the new objects move to the oldest generation without being scanned."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            _resume_collecting(0)


def _resume_collecting(most_scanned: int) -> None:
    """More new objects than this move to the oldest generation unscanned."""
    if gc.get_count()[0] > most_scanned and not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
    gc.enable()


def _frames_in_use() -> int:
    frames, frame = 0, sys._getframe()
    while frame.f_back:
        frames, frame = frames + 1, frame.f_back
    return frames


def _frames_left() -> int:
    try:
        return _frames_left() + 1
    except RecursionError:
        return 0


def _descend(frames: int, function: Callable[[], _Result]) -> _Result:
    return _descend(frames - 1, function) if frames > 0 else function()
