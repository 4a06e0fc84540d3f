"""The stack on which native recursion runs. A thread's own would overflow long before the limit.

It is only address space until it is used, and is given back when the program stops.
"""

import sys
from typing import Any

_MB = 2**20
_FOR_PYTHON = 16 * _MB
"""Python's helpers run on it too."""
_LEAST_PER_CALL, _MOST_PER_CALL = 512, 4096
"""What is set aside for each call that the depth limit allows. A usual frame takes about 100."""
_NOT_RESERVED = 0x4000 if sys.platform == "linux" else 0


class Stack:
    def __init__(self) -> None:
        self.address = self.size = 0
        self.is_in_use = False
        self._memory: Any = None
        self._margin = 0

    def reserve(self, depth: int, frame_bytes: int, unchecked_calls: int) -> bool:
        """No frame passes `frame_bytes`, and `is_nearly_full` is asked every so many calls."""
        self._margin = max(self._margin, _FOR_PYTHON + frame_bytes * min(unchecked_calls, depth))
        size = self._margin + depth * max(_LEAST_PER_CALL, min(frame_bytes, _MOST_PER_CALL))
        return self.is_in_use or self.size >= size or self._map((size // _MB + 2) * _MB)

    def is_nearly_full(self, stack_pointer: int) -> bool:
        return self.is_in_use and stack_pointer - self.address < self._margin

    def free(self) -> None:
        if not self.is_in_use:
            self._memory, self.size, self._margin = None, 0, 0

    def _map(self, size: int) -> bool:
        # Imported here so that a kernel starts without them.
        import ctypes
        import mmap

        try:
            memory = mmap.mmap(-1, size, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS | _NOT_RESERVED)
        except OSError:
            return False
        address = ctypes.addressof(ctypes.c_char.from_buffer(memory))
        self._memory, self.address, self.size = memory, address, size
        return True
