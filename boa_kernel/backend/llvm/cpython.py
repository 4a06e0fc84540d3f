"""Where the running CPython keeps what native code reads and writes directly.

What differs between versions is measured. `check_layout` tests the rest, so that an unexpected
build stays in Python instead of crashing.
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
RANDOM_INDEX, RANDOM_WORDS = 16, 20
HAS_IMMORTALS = sys.version_info >= (3, 12)
"""If so, an object whose count is negative as a 32-bit number is not counted."""
WATCHES_THE_STACK = sys.version_info >= (3, 14)
"""If so, Python must be told when it runs on another stack."""
CAN_BE_TOLD_OF_A_STACK = hasattr(ctypes.pythonapi, "PyUnstable_ThreadState_SetStackProtection")
"""Python 3.14.0 watches the stack, but lacks this."""

_THREAD_STATE_WORDS = 24
_thread_state = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))
_new_list = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_ssize_t)(("PyList_New", ctypes.pythonapi))
_per_thread = threading.local()


def word_at(value: object, offset: int, kind: Any = ctypes.c_ssize_t) -> int:
    return int(kind.from_address(id(value) + offset).value)


def empty_list_with_capacity(capacity: int) -> list[object]:
    made: list[object] = _new_list(capacity)
    ctypes.c_ssize_t.from_address(id(made) + SIZE).value = 0
    return made


class _Text(str):
    pass


def _flags_of(text: str) -> int:
    """Without the two lowest bits, which say whether the string is interned."""
    return word_at(text, STRING_FLAGS, ctypes.c_uint8) & ~0b11


ASCII_FLAGS = _flags_of("a" * ITEMS) & ~_flags_of(_Text("\xe9" * ITEMS))
"""CPython's `ascii` and `compact` bits."""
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
def check_layout() -> None:
    text, items, numbers, dice = "ab" * SIZE, [None, True], array("i", [5, 6]), random.Random(1)
    *words, index = dice.getstate()[1]
    first_item = ctypes.c_void_p.from_address(word_at(items, ITEMS))
    facts = [
        all(word_at(each, TYPE) == id(type(each)) for each in (text, items, numbers)),
        all(word_at(each, SIZE) == len(each) for each in (text, items, numbers)),
        all(2 <= word_at(each, CAPACITY) < SIZE for each in (items, numbers)),
        first_item.value == id(None) and word_at(numbers, ITEMS) == numbers.buffer_info()[0],
        ASCII_FLAGS.bit_count() == 2 and ctypes.string_at(id(text) + ASCII_CHARACTERS, 2) == b"ab",
        word_at(dice, RANDOM_INDEX, ctypes.c_int) == index,
        word_at(dice, RANDOM_WORDS, ctypes.c_uint32) == words[0],
    ]
    try:
        calls_left()
    except ValueError:
        facts.append(False)
    if not all(facts):
        raise Unsupported("this build of Python lays its objects out in an unexpected way")
