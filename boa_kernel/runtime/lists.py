"""Growing arrays that behave as values, and are copied only when a store could be noticed.

Passing or assigning a list shares it. Beside each list variable, generated code keeps its *room*:
the number of elements that may be overwritten in place. Sharing sets the room to 0, which sends
the next store here. By then the other holder has often gone, as after a call, and the reference
count shows that no copy is needed.

From Python 3.14, a variable or an argument may borrow its value without being counted. So the
caller first makes its variable a counted holder, and passes the list in a one-element box.
"""

import sys
from typing import Any

from boa_kernel.runtime.faults import bad_index
from boa_kernel.runtime.limits import Limits

_HAS_COUNTS = sys.implementation.name == "cpython"
_UNSHARED = 3
"""The user's variable, the box, and the argument of getrefcount."""


def store_list_element(
    limits: Limits, index: int, value: object, box: list[list[Any]], room: int, name: str
) -> list[Any]:
    """Gives the list that now holds the value: the one in the box, or a copy of it."""
    is_unshared = room or (_HAS_COUNTS and sys.getrefcount(box[0]) == _UNSHARED)
    items = box[0] if is_unshared else box[0][:]
    if index == len(items) < limits.size:
        items.append(value)
    else:
        store_with_growth(limits, name, items, index, value)
    return items


def store_with_growth(limits: Limits, name: str, items: Any, index: int, value: object) -> None:
    """Changes the list itself."""
    if index < 0:
        raise bad_index(items, index, name)
    gap = index - len(items)
    if gap < 0:
        items[index] = value
        return
    limits.check_size(index + 1)
    if gap:
        zeros = items[:0]
        zeros.append(type(value)())
        items += zeros * gap
    items.append(value)
