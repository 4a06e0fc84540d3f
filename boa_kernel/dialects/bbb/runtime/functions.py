"""BBB's functions and `^`, and the errors whose messages show a value."""

import random
from collections.abc import Callable
from typing import NoReturn

from boa_kernel.ir import intrinsics
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I16
from boa_kernel.runtime import faults
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.integers import checked_int, parse_int
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind


def implementations() -> dict[Intrinsic, Callable[..., object]]:
    dice = _Dice()
    return {
        intrinsics.PARSE_DIGITS: _parse_digits,
        intrinsics.POWER_I16: _power,
        intrinsics.BASIC_CHR: _character,
        intrinsics.BASIC_ASC: _code,
        intrinsics.BASIC_LEFT: _left,
        intrinsics.BASIC_RIGHT: _right,
        intrinsics.BASIC_MID: _middle,
        intrinsics.BASIC_RND: dice.roll,
        intrinsics.BASIC_SEED: dice.start_from,
        intrinsics.BASIC_RANDOMIZE: dice.randomize,
        intrinsics.FAIL_NO_LINE: _fail_no_line,
        intrinsics.FAIL_NO_CHOICE: _fail_no_choice,
        intrinsics.FAIL_BAD_DATUM: _fail_bad_datum,
    }


class _Dice(random.Random):
    def roll(self, sides: int) -> int:
        if sides < 1:
            raise Fault(Kind.VALUE, f"`rnd` needs a number from 1 up, but was given {sides}")
        # Only `random()` is promised to give the same numbers in every version of Python.
        return int(self.random() * sides)

    def start_from(self, number: int) -> None:
        # Python would ignore the sign.
        self.seed(number % 2**I16.bits)

    def randomize(self) -> None:
        self.seed()


def _parse_digits(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise Fault(Kind.VALUE, f'`val` needs digits only, but was given "{wording.shorten(text)}"')
    return parse_int(text, I16.low, I16.high)


def _power(base: int, exponent: int) -> int:
    if exponent < 0 and base == 0:
        raise faults.zero_divisor()
    if abs(base) > 1 and not 0 <= exponent < I16.bits:
        shown = f"({base}) ^ {exponent}" if base < 0 else f"{base} ^ {exponent}"
        if exponent < 0:
            raise Fault(Kind.VALUE, f"{shown} is a fraction, and BBB has only whole numbers")
        raise faults.int_overflow(shown, I16.low, I16.high)
    return checked_int(base ** abs(exponent), I16.low, I16.high)


def _character(code: int) -> str:
    if code < 0:
        raise Fault(Kind.VALUE, f"`chr$` needs a code from 0 up, but was given {code}")
    return chr(code)


def _code(text: str) -> int:
    if not text:
        raise Fault(Kind.VALUE, "`asc` needs a character, but the string is empty")
    return checked_int(ord(text[0]), I16.low, I16.high)


def _left(text: str, length: int) -> str:
    if length < 0:
        raise _negative_length("left$", length)
    return text[:length]


def _right(text: str, length: int) -> str:
    if length < 0:
        raise _negative_length("right$", length)
    return text[-length:] if length else ""


def _middle(text: str, start: int, length: int) -> str:
    if start < 1:
        raise Fault(Kind.VALUE, f"`mid$` counts positions from 1, but was given {start}")
    if length < 0:
        raise _negative_length("mid$", length)
    return text[start - 1 : start - 1 + length]


def _negative_length(function: str, length: int) -> Fault:
    return Fault(Kind.VALUE, f"`{function}` needs a length from 0 up, but was given {length}")


def _fail_no_line(number: int) -> NoReturn:
    hint = "If that line is in another cell, run that cell first. `list` shows the program."
    raise Fault(Kind.RUNTIME, f"there is no line {number} to go to", hint)


def _fail_no_choice(value: int, choices: int) -> NoReturn:
    message = f"`on` needs a number from 1 to {choices} here, but was given {value}"
    raise Fault(Kind.VALUE, message, "To go on to the next line instead, test the number first.")


def _fail_bad_datum(text: str) -> NoReturn:
    if text.isascii() and text.lstrip("+-").isdigit():
        # This raises the better error if the number is only too large.
        parse_int(text, I16.low, I16.high)
    message = (
        f'`read` needs a number here, but the next item is the string "{wording.shorten(text)}"'
    )
    raise Fault(Kind.VALUE, message, "A variable that takes a string has a name that ends in `$`.")
