"""Growing arrays that behave as values, and are copied only when a store could be noticed.

Passing or assigning a list shares it. Each list variable has a companion, its *room*: the
number of elements that may be overwritten in place. Sharing sets the room to 0, which sends the
next store here. By then the other holder has often gone, as after a call, and the reference
count shows that no copy is needed.
"""

import sys
from itertools import repeat
from typing import Any

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.limits import Limits
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

# Later versions borrow references without counting them. There, every shared list is copied.
_COUNTS_ARE_EXACT = sys.implementation.name == "cpython" and sys.version_info < (3, 14)
_SOLE_HOLDER = 3
"""The user's variable, our parameter, and the argument of getrefcount."""


def store_list_element(
    limits: Limits, index: int, value: object, items: list[Any], room: int, name: str
) -> list[Any]:
    if index < 0:
        raise bad_index(items, index, name)
    if not room and not (_COUNTS_ARE_EXACT and sys.getrefcount(items) == _SOLE_HOLDER):
        items = items.copy()
    gap = index - len(items)
    if gap < 0:
        items[index] = value
        return items
    limits.check_size(index + 1)
    if gap:
        zero = type(value)()
        items.extend(repeat(zero, gap))
    items.append(value)
    return items


def bad_index(items: list[Any] | str, index: int, name: str) -> Fault:
    size = len(items)
    if index < 0:
        return Fault(Kind.INDEX, f"index {index} is negative", "Indexes count up from 0.")
    contents = wording.count(size, "character" if isinstance(items, str) else "element")
    message = f"index {index} is past the end of {wording.code(name)}, which has {contents}"
    hint = f"Indexes start at 0, so the last one is {size - 1}." if size else None
    return Fault(Kind.INDEX, message, hint)
