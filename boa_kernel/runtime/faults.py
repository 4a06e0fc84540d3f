"""Run-time errors before they know where they happened, and the words for the IR's checks.

Every back end takes its messages from here, so that they cannot differ. `runtime.limits` words
the two limits, and an intrinsic words what is wrong with its own arguments.
"""

import math
from collections.abc import Sized

from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Span


class Fault(Exception):
    """Raised by a helper. The machine adds the place and the call stack from the traceback."""

    def __init__(
        self, kind: Kind, message: str, hint: str | None = None, span: Span | None = None
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.message = message
        self.hint = hint
        self.span = span
        """A more exact place than the generated code has, if the helper knows one."""
        self.report_at_caller = False
        """The innermost function was only checking how it was called, so it is left out."""


def unset(name: str) -> Fault:
    hint = "Its declaration has not run yet, or did not succeed."
    return Fault(Kind.NAME, f"{wording.code(name)} has no value yet", hint)


def null_reference(text: str) -> Fault:
    hint = "It refers to no object. Make one with `new`, or test for `null` first."
    return Fault(Kind.RUNTIME, f"{wording.code(text)} is null", hint)


def bad_index(items: Sized, index: int, name: str) -> Fault:
    unit = "character" if isinstance(items, str) else "element"
    return index_out_of_range(index, len(items), wording.code(name), unit)


def index_out_of_range(index: int, size: int, subject: str, unit: str) -> Fault:
    hint = f"Indexes start at 0, so the last one is {size - 1}." if size else None
    if index < 0:
        return Fault(Kind.INDEX, f"index {index} is negative", hint or "Indexes start at 0.")
    message = f"index {index} is past the end of {subject}, which has {wording.count(size, unit)}"
    return Fault(Kind.INDEX, message, hint)


def zero_divisor() -> Fault:
    return Fault(Kind.ZERO_DIVISION, "division by zero")


def int_overflow(shown: str, low: int, high: int) -> Fault:
    message = f"{wording.shorten(shown)} does not fit in {(high - low).bit_length()} bits"
    return Fault(Kind.OVERFLOW, message, f"These integers go from {low} to {high}.")


def float_overflow() -> Fault:
    hint = "A 32-bit float is at most 3.4028235e+38 in size."
    return Fault(Kind.OVERFLOW, "this number is too large for a float", hint)


def bad_shift_distance(places: int, bits: int) -> Fault:
    return Fault(Kind.VALUE, f"a shift must be by 0 to {bits - 1} places, not by {places}")


def negative_shifted_left(value: int) -> Fault:
    return Fault(Kind.VALUE, f"cannot shift {value} left, because it is negative")


def not_finite(value: float) -> Fault:
    """For an infinity or a NaN that is converted to an integer."""
    kind = Kind.OVERFLOW if math.isinf(value) else Kind.VALUE
    return Fault(kind, f"{value} cannot become an integer")


def empty_array(size: int) -> Fault:
    return Fault(Kind.VALUE, f"an array needs at least one element, and this size is {size}")


def too_many_elements(given: int, size: int) -> Fault:
    values = wording.count(given, "value")
    return Fault(Kind.VALUE, f"{values} are too many for an array of {size}")


def wrong_class(actual: str, wanted: str) -> Fault:
    if actual == wanted:
        message = f"this object was made before `{wanted}` changed: run the cell that made it again"
    else:
        is_really, is_not = wording.with_article(actual), wording.with_article(wanted)
        message = f"this object is {is_really}, not {is_not}"
    return Fault(Kind.TYPE, message)


def no_result(function: str) -> Fault:
    message = f"{wording.code(function)} reached its end without returning a value"
    return Fault(Kind.RUNTIME, message)


def out_of_memory() -> Fault:
    return Fault(Kind.LIMIT, "the program ran out of memory")


def interrupted() -> Fault:
    return Fault(Kind.INTERRUPT, "the program was interrupted")
