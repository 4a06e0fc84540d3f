"""Arithmetic and float printing, against NumPy and exact fractions."""

import math
import operator
import random
import struct
from fractions import Fraction

import numpy as np
import pytest

from boa_kernel import Session
from boa_kernel.runtime.floats import format_f32, parse_f32

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def from_bits(bits):
    return struct.unpack("<f", struct.pack("<I", bits))[0]


def test_floats_print_with_the_digits_that_numpy_chooses():
    rng = random.Random(1)
    edges = [(exponent << 23) + step for exponent in range(1, 255) for step in (-1, 0, 1)]
    for bits in [*range(1, 200), *edges, *(rng.randrange(0x7F800000) for _ in range(20_000))]:
        value = from_bits(bits)
        assert format_f32(value) == repr(float(np.format_float_scientific(np.float32(value))))


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("16777217", 16777216),
        ("16777217.000000000000000001", 16777218),
        ("16777219", 16777220),
        ("16777218.999999999999999999", 16777218),
        (str(2**128 - 2**103 - 1), 2**128 - 2**104),
        (str(2**128 - 2**103), math.inf),
        ("1e-999999999999999999999", 0),
        ("1e999999999999999999999", math.inf),
    ],
)
def test_decimals_are_rounded_once(text, nearest):
    assert parse_f32(text) == nearest
    assert parse_f32(f"-{text}") == -nearest


def float_pairs(rng):
    """Short mantissas make ties common; the exponents reach overflow and underflow."""
    for _ in range(500):
        exponent = rng.choice([rng.randrange(255), rng.randrange(60, 68), rng.randrange(187, 194)])
        pair = []
        for _ in range(2):
            nearby = min(254, max(0, exponent + rng.randint(-24, 24) * rng.randint(0, 1)))
            mantissa = rng.getrandbits(23) & rng.choice([0x7FFFFF, 0x7FF000, 0x400001])
            pair.append(from_bits(rng.getrandbits(1) << 31 | nearby << 23 | mantissa))
        yield pair


@pytest.mark.parametrize("symbol", OPERATORS)
def test_float_operations_agree_with_numpy(symbol):
    session = Session()
    session.run(f"function f(float a, float b) = {{ return(a {symbol} b); }};")
    for a, b in float_pairs(random.Random(symbol)):
        with np.errstate(all="ignore"):
            expected = float(OPERATORS[symbol](np.float32(a), np.float32(b)))
        result = session.run(f"f({a!r}, {b!r})")
        if math.isfinite(expected):
            assert repr(result.value) == repr(expected), (a, b)
        else:
            assert result.error.kind == ("OverflowError" if b else "ZeroDivisionError"), (a, b)


@pytest.mark.parametrize("symbol", "+-*%")
@pytest.mark.parametrize("form", ["a {0} b", "a {0} {2}", "{1} {0} b"])
def test_integer_operations_are_exact_or_an_error(symbol, form):
    """Constants matter, because they let the compiler leave checks out."""
    session = Session()
    edges = [0, 1, -1, 2, -3, 46341, 2**30, -(2**30), 2**31 - 1, -(2**31)]
    for a in edges:
        for b in edges:
            result = session.run(f"int a = {a}; int b = {b}; {form.format(symbol, a, b)}")
            if symbol == "%" and b == 0:
                assert result.error.kind == "ZeroDivisionError"
                continue
            exact = math.floor(Fraction(a, b)) if symbol == "%" else OPERATORS[symbol](a, b)
            if -(2**31) <= exact < 2**31:
                assert result.value == exact, (a, b)
            else:
                assert result.error.kind == "OverflowError", (a, b)
