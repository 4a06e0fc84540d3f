"""Works out the `dim` for nested lists that come from outside BBB."""

from boa_kernel.dialects.bbb.syntax.tree import MOST_DIMENSIONS
from boa_kernel.ir.types import I16


def flattened(value: object) -> tuple[list[int], list[object]]:
    """The bounds, of which a single value has none, and all the values in order.

    Raises ValueError, with a message that is fit to show, if no BBB array has this shape.
    """
    bounds: list[int] = []
    items = [value]
    while rows := [each for each in items if isinstance(each, list | tuple)]:
        if len(rows) < len(items) or len(set(map(len, rows))) > 1:
            raise ValueError("the rows of a BBB array must be equally long")
        if not 1 <= len(rows[0]) <= I16.high + 1:
            raise ValueError(f"a BBB array has 1 to {I16.high + 1:,} elements in each dimension")
        if len(bounds) == MOST_DIMENSIONS:
            raise ValueError(f"a BBB array has at most {MOST_DIMENSIONS} dimensions")
        bounds.append(len(rows[0]) - 1)
        items = [each for row in rows for each in row]
    return bounds, items
