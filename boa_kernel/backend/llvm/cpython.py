"""Where the running CPython keeps what native code reads and writes directly.

What differs between versions is measured. `check` tests the rest, so that an unexpected build
stays in Python instead of crashing.
"""

import ctypes
import random
import sys
import threading
from array import array
from functools import cache
from typing import Any

from boa_kernel.backend.llvm.group import Unsupported

TYPE, SIZE, ITEMS, CAPACITY = 8, 16, 24, 32
"""Offsets in a list, and in an `array.array` alike. A string has the first two."""
STRING_FLAGS = 32
COLLECTORS_LINK = -16
"""It is 0 while the cycle collector does not track the object."""
RANDOM_INDEX, RANDOM_WORDS = 16, 20
HAS_IMMORTALS = sys.version_info >= (3, 12)
"""If so, an object whose count is negative as a 32-bit number is not counted."""
WATCHES_THE_STACK = sys.version_info >= (3, 14)
"""If so, Python must be told when it runs on another stack."""

_THREAD_STATE_WORDS = 24
_thread_state = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))
_per_thread = threading.local()


def word_at(value: object, offset: int, kind: Any = ctypes.c_ssize_t) -> int:
    return int(kind.from_address(id(value) + offset).value)


ASCII_FLAG = word_at("a" * ITEMS, STRING_FLAGS, ctypes.c_uint8) & ~(
    word_at("\xe9" * ITEMS, STRING_FLAGS, ctypes.c_uint8) | 0b11
)
"""The two lowest bits say whether the string is interned."""
ASCII_CHARACTERS = sys.getsizeof("a") - 2


def calls_left() -> ctypes.c_int:
    """This thread's count of the calls that Python still allows. Writing to it changes that."""
    if not hasattr(_per_thread, "calls_left"):
        words = (ctypes.c_int * _THREAD_STATE_WORDS).from_address(_thread_state())
        limit, before = sys.getrecursionlimit(), words[:]
        deeper = (lambda: words[:])()
        # It is the word that a call lowers by one, and that the limit follows.
        [index] = [n for n in range(len(before) - 1) if _is_count(before, deeper, n, limit)]
        _per_thread.calls_left = ctypes.c_int.from_buffer(words, 4 * index)
    count: ctypes.c_int = _per_thread.calls_left
    return count


def _is_count(before: list[int], deeper: list[int], index: int, limit: int) -> bool:
    return deeper[index] == before[index] - 1 and before[index + 1] == limit


@cache
def check() -> None:
    text, items, numbers, dice = "ab" * SIZE, [None, True], array("i", [5, 6]), random.Random(1)
    *words, index = dice.getstate()[1]
    first_item = ctypes.c_void_p.from_address(word_at(items, ITEMS))
    facts = [
        all(word_at(each, TYPE) == id(type(each)) for each in (text, items, numbers)),
        all(word_at(each, SIZE) == len(each) for each in (text, items, numbers)),
        all(2 <= word_at(each, CAPACITY) < SIZE for each in (items, numbers)),
        first_item.value == id(None) and word_at(numbers, ITEMS) == numbers.buffer_info()[0],
        ASCII_FLAG.bit_count() == 1 and ctypes.string_at(id(text) + ASCII_CHARACTERS, 2) == b"ab",
        sys.getsizeof(items) - items.__sizeof__() == -COLLECTORS_LINK,
        word_at(dice, RANDOM_INDEX, ctypes.c_int) == index,
        word_at(dice, RANDOM_WORDS, ctypes.c_uint32) == words[0],
    ]
    try:
        calls_left()
    except ValueError:
        facts.append(False)
    if not all(facts):
        raise Unsupported("this build of Python lays its objects out in an unexpected way")
