"""Decides when code is busy enough to compile, and at which checkpoint to enter it.

A program that is about to finish must not take twice its time. So what holds the program up, which
is loading LLVM and writing its text, waits until Python has spent longer than that will take.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from boa_kernel.backend.llvm import compiling
from boa_kernel.backend.llvm.group import Group
from boa_kernel.backend.python.checkpoints import Checkpoint, Piece
from boa_kernel.ir import nodes as ir


@dataclass
class Pace:
    passes_between_looks: int = 100
    seconds_before_loading: float = 0.15
    """A process whose cells are all quicker than this never loads LLVM."""
    least_seconds: float = 0.008
    seconds_per_node: float = 5e-5
    waits: bool = False
    """Whether the program waits for LLVM, instead of going on in Python."""


PACE = Pace()

_QUICK_GAP, _QUICK_FACTOR = 0.001, 20
_SECONDS_PER_ENTRY = 1e-5
_LONGEST_GAP = 0.01
"""A longer time between two looks was probably spent waiting, for input or in `sleep`."""


class Pacer:
    """Watches one cell. A checkpoint that is seen here has been passed many times."""

    def __init__(self) -> None:
        self._seconds = self._last_look = 0.0
        self._needed = PACE.least_seconds
        self._seen: dict[Checkpoint, float] = {}
        """When each was last seen, the latest last."""

    def passes_until_next_look(self, checkpoint: Checkpoint) -> int:
        """A look takes as long as many passes of a quick loop, so that is seen less often."""
        is_quick = self._seconds - self._seen.get(checkpoint, -math.inf) < _QUICK_GAP
        return PACE.passes_between_looks * (_QUICK_FACTOR if is_quick and not PACE.waits else 1)

    def is_due(self, checkpoint: Checkpoint) -> bool:
        """Notes the checkpoint, and says whether it is time to `choose`."""
        now = time.perf_counter()
        self._seconds += min(now - self._last_look, _LONGEST_GAP) if self._last_look else 0
        self._last_look = now
        self._seen.pop(checkpoint, None)
        self._seen[checkpoint] = self._seconds
        loading = 0 if compiling.has_loaded() else PACE.seconds_before_loading
        return self._seconds >= max(self._needed, loading)

    def leave_out(self, seconds: float) -> None:
        """For time in native code. The cost of entering it still counts against the caller."""
        if self._last_look:
            self._last_look += max(0, seconds - _SECONDS_PER_ENTRY)

    def choose(
        self, group_of: Callable[[Checkpoint], Group | None]
    ) -> tuple[Checkpoint, Group] | None:
        """None if the code turns out to be so large that it must be busy for longer."""
        if choice := self._widest(group_of):
            self._needed = PACE.least_seconds + PACE.seconds_per_node * choice[1].size
        return choice if self._seconds >= self._needed else None

    def _widest(
        self, group_of: Callable[[Checkpoint], Group | None]
    ) -> tuple[Checkpoint, Group] | None:
        """Of the code seen lately, that which calls most of the rest."""
        best: tuple[Checkpoint, Group] | None = None
        covered: set[ir.Function] = set()
        has_piece, since = False, min(self._seconds / 2, self._seconds - 2 * _LONGEST_GAP)
        for checkpoint, seconds in reversed(self._seen.items()):
            # Only the latest piece can still be running.
            is_piece = isinstance(checkpoint.function, Piece)
            if seconds < since or checkpoint.function in covered or (is_piece and has_piece):
                continue
            has_piece |= is_piece
            entry = self._outermost_seen(checkpoint)
            if group := group_of(entry):
                covered.update(group.nodes)
                if best is None or group.size > best[1].size:
                    best = entry, group
        return best

    def _outermost_seen(self, checkpoint: Checkpoint) -> Checkpoint:
        found, outer = checkpoint, checkpoint.outer
        while outer:
            found, outer = outer if outer in self._seen else found, outer.outer
        return found
