"""The ways in which running an IR node can fail. Each node lists its own, as `faults`.

A back end may detect a fault however it likes, and may leave out a check that cannot fail. It
takes the message from `runtime.faults`, and reports it at the node's span.
Running out of memory, and an interrupt, can happen anywhere and are not listed.
"""

from enum import Enum, auto

from boa_kernel.text.diagnostics import Kind


class Check(Enum):
    UNSET = auto()
    """A global is read before it has been given a value."""
    NULL = auto()
    """A field or method of the null reference is used."""
    INDEX = auto()
    """An index is negative, or past the last element."""
    ZERO_DIVISOR = auto()
    OVERFLOW = auto()
    """A number does not fit in the node's type."""
    BAD_VALUE = auto()
    """An operand is outside the values that the operation accepts."""
    WRONG_CLASS = auto()
    """An object is not of the class that was asked for, or its class has been redefined."""
    NO_RESULT = auto()
    """A function whose result is needed returned none."""
    TOO_LARGE = auto()
    """A new array or string would pass the size limit."""
    TOO_DEEP = auto()
    """A call would pass the depth limit."""
    FALSE_ASSERTION = auto()
    MISSING_LIBRARY = auto()
    """A C library, or a function in it, cannot be found."""
    UNAVAILABLE = auto()
    """What was asked for is not there, such as a line of input."""


KINDS = {
    Check.UNSET: Kind.NAME,
    Check.NULL: Kind.RUNTIME,
    Check.INDEX: Kind.INDEX,
    Check.ZERO_DIVISOR: Kind.ZERO_DIVISION,
    Check.OVERFLOW: Kind.OVERFLOW,
    Check.BAD_VALUE: Kind.VALUE,
    Check.WRONG_CLASS: Kind.TYPE,
    Check.NO_RESULT: Kind.RUNTIME,
    Check.TOO_LARGE: Kind.LIMIT,
    Check.TOO_DEEP: Kind.RECURSION,
    Check.FALSE_ASSERTION: Kind.ASSERTION,
    Check.MISSING_LIBRARY: Kind.IMPORT,
    Check.UNAVAILABLE: Kind.RUNTIME,
}
"""The kind of error that users see for each."""
