"""The runtime's functions that typed IR can call: one table of signatures, effects and faults.

An intrinsic changes no variable, array or object of the program, and never calls back into it.
An argument may be of a narrower number type than its parameter, and is then widened.
"""

from dataclasses import dataclass
from enum import Enum, auto

from boa_kernel.ir.faults import Check
from boa_kernel.ir.types import (
    BOOL,
    F32,
    F64,
    I16,
    I32,
    I64,
    I128,
    IEEE32,
    IEEE64,
    POINTER,
    STRING,
    U8,
    VOID,
    ArrayType,
    Type,
)


class Effect(Enum):
    NONE = auto()
    """The same arguments give the same result, or the same fault."""
    STATE = auto()
    """Reads or changes something that the runtime keeps, such as the limits or the clock."""
    CONSOLE = auto()
    """Prints, or waits for input. Other threads may run, and an interrupt may arrive."""


@dataclass(frozen=True, eq=False)
class Intrinsic:
    name: str
    parameters: tuple[Type, ...]
    result: Type
    effect: Effect
    faults: tuple[Check, ...]


TABLE: dict[str, Intrinsic] = {}


def _row(
    name: str, parameters: list[Type], result: Type, *faults: Check, effect: Effect = Effect.NONE
) -> Intrinsic:
    TABLE[name] = Intrinsic(name, tuple(parameters), result, effect, faults)
    return TABLE[name]


_STATE, _CONSOLE = Effect.STATE, Effect.CONSOLE
_BAD, _OVERFLOW, _TOO_LARGE = Check.BAD_VALUE, Check.OVERFLOW, Check.TOO_LARGE
_INTS, _STRINGS = ArrayType(I32), ArrayType(STRING)

# The console
WRITE = _row("write", [STRING], VOID, effect=_CONSOLE)
PRINT = _row("print", [STRING], VOID, effect=_CONSOLE)
INPUT = _row("input", [STRING], STRING, Check.UNAVAILABLE, _TOO_LARGE, effect=_CONSOLE)

# Values as text. An enum is passed as its name, its values' names, and the values.
FORMAT_INT = _row("format_int", [I64], STRING)
FORMAT_F32 = _row("format_f32", [IEEE32], STRING)
FORMAT_F64 = _row("format_f64", [IEEE64], STRING)
FORMAT_BOOL = _row("format_bool", [BOOL], STRING)
FORMAT_CHAR = _row("format_char", [U8], STRING)
FORMAT_POINTER = _row("format_pointer", [POINTER], STRING)
FORMAT_ENUM = _row("format_enum", [I32, STRING, _STRINGS, _INTS], STRING)

# Text as values
PARSE_DIGITS = _row("parse_digits", [STRING], I16, _BAD, _OVERFLOW)
PARSE_I32 = _row("parse_i32", [STRING], I32, _BAD, _OVERFLOW)
PARSE_F32 = _row("parse_f32", [STRING], F32, _BAD, _OVERFLOW)
PARSE_IEEE32 = _row("parse_ieee32", [STRING], IEEE32, _BAD)
PARSE_IEEE64 = _row("parse_ieee64", [STRING], IEEE64, _BAD)
PARSE_BOOL = _row("parse_bool", [STRING], BOOL, _BAD)

# Strings. The last argument of CHARACTER_AT is how the user wrote the string, for messages.
SUBSTRING = _row("substring", [STRING, I32, I32], STRING, _BAD)
CHARACTER_AT = _row("character_at", [STRING, I32, STRING], U8, Check.INDEX, _BAD)
JOIN = _row("join", [STRING, _STRINGS], STRING)

# Functions of real numbers. Where the finite form overflows, the IEEE form gives an infinity.
_ARITIES = {"sqrt": 1, "sin": 1, "cos": 1, "tan": 1, "exp": 1, "log": 1, "pow": 2}
FINITE_MATH = {name: _row(name, [F64] * n, F64, _BAD, _OVERFLOW) for name, n in _ARITIES.items()}
IEEE_MATH = {name: _row(f"ieee_{name}", [IEEE64] * n, IEEE64, _BAD) for name, n in _ARITIES.items()}

RANDOM_F32 = _row("random_f32", [], F32, effect=_STATE)
RANDOM_IEEE64 = _row("random_ieee64", [], IEEE64, effect=_STATE)
SEED = _row("seed", [I64], VOID, effect=_STATE)
CLOCK = _row("clock", [], F64, effect=_STATE)

# Checks
FAIL_ASSERTION = _row("fail_assertion", [_STRINGS] * 3, VOID, Check.FALSE_ASSERTION)
"""For each value that was compared: how it is written, the quote to put around it, and its text."""
CHECK_ENUM = _row("check_enum", [I32, STRING, _INTS], I32, _BAD)
"""Gives the number, if it is among the values of the enum with this name."""
CHECK_LENGTH = _row("check_length", [I32, I32], VOID, _BAD)
"""An array's length, and the length that is needed."""
CHECK_SIZE = _row("check_size", [I128], VOID, _TOO_LARGE, effect=_STATE)
"""A number of elements, against the size limit."""
CHECK_TOTAL_ELEMENTS = _row(
    "check_total_elements", [I128, _INTS], VOID, _BAD, _TOO_LARGE, effect=_STATE
)
"""The same, for a number that is still to be multiplied by these lengths."""
FAIL_TOO_DEEP = _row("fail_too_deep", [], VOID, Check.TOO_DEEP, effect=_STATE)

# BASIC's teletype, which knows what column it is in.
PRINT_ITEM = _row("print_item", [STRING], VOID, effect=_CONSOLE)
PRINT_GAP = _row("print_gap", [], VOID, effect=_CONSOLE)
PRINT_TAB = _row("print_tab", [I16], VOID, effect=_CONSOLE)
PRINT_LINE = _row("print_line", [STRING], VOID, effect=_CONSOLE)
READ_ANSWERS = _row(
    "read_answers",
    [STRING, _STRINGS],
    VOID,
    *INPUT.faults,
    _BAD,
    _OVERFLOW,
    effect=_CONSOLE,
)
"""Shows the prompt, and reads a value for each of the variables that are named."""
INTEGER_ANSWER = _row("integer_answer", [I32], I16, effect=_STATE)
STRING_ANSWER = _row("string_answer", [I32], STRING, effect=_STATE)

# BASIC's functions. Positions count from 1.
POWER_I16 = _row("power_i16", [I16, I16], I16, _BAD, Check.ZERO_DIVISOR, _OVERFLOW)
BASIC_CHR = _row("basic_chr", [I16], STRING, _BAD)
BASIC_ASC = _row("basic_asc", [STRING], I16, _BAD, _OVERFLOW)
BASIC_LEFT = _row("basic_left", [STRING, I16], STRING, _BAD)
BASIC_RIGHT = _row("basic_right", [STRING, I16], STRING, _BAD)
BASIC_MID = _row("basic_mid", [STRING, I16, I32], STRING, _BAD)
BASIC_RND = _row("basic_rnd", [I16], I16, _BAD, effect=_STATE)
BASIC_SEED = _row("basic_seed", [I16], VOID, effect=_STATE)
BASIC_RANDOMIZE = _row("basic_randomize", [], VOID, effect=_STATE)

# BASIC's errors that show a value, which the message of a `Fail` node cannot.
FAIL_NO_LINE = _row("fail_no_line", [I16], VOID, Check.UNAVAILABLE)
FAIL_NO_CHOICE = _row("fail_no_choice", [I16, I32], VOID, _BAD)
"""The value after `on`, and the number of lines that it can choose from."""
FAIL_BAD_DATUM = _row("fail_bad_datum", [STRING], VOID, _BAD, _OVERFLOW)

# BASIC's stored program
SHOW_INTEGER = _row("show_integer", [I16], VOID, effect=_STATE)
SHOW_STRING = _row("show_string", [STRING], VOID, effect=_STATE)
"""These two give the cell its value."""
ADDRESS_AFTER_NEXT = _row("address_after_next", [I32], I32, Check.UNAVAILABLE, effect=_STATE)
"""Finds the `next` that closes a loop, given the address just after its `for`."""
