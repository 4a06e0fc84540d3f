"""Each function gives the same in every dialect that has it."""

import math
import signal
import time

import pytest

from boa_kernel import Limits, Session
from tests.support.cells import play
from tests.support.library import in_each_dialect, run, value_of, written_in

EXPECTED = {
    'find("banana", "na")': 2,
    'find("banana", "x")': -1,
    'find("né à", "à")': 3,
    'find("", "")': 0,
    'replace("a-b-c", "-", "+-")': "a+-b+-c",
    'replace("aaa", "aa", "")': "a",
    'replace("abc", "", "x")': "ValueError",
    'trim(" \\t a b \\n")': "a b",
    'upper("straße é1")': "STRASSE É1",
    'lower("ÉCOLE B2")': "école b2",
    'split("a,b,,c,", ",")': ["a", "b", "", "c", ""],
    'split("a--b", "--")': ["a", "b"],
    'split("  a \\t b\\n", "")': ["a", "b"],
    'split(" ", "")': [],
    'split("", ",")': [""],
    'join(split("a b c", ""), ", ")': "a, b, c",
    'join(split("", ""), "-")': "",
    'compare("a", "b")': -1,
    'compare("a", "B")': 1,
    'compare("ab", "a")': 1,
    'compare("a", "a")': 0,
    'ord("A")': 65,
    'ord("€")': 0x20AC,
    'ord("")': "ValueError",
    'ord("ab")': "ValueError",
    "chr(8364)": "€",
    "chr(-1)": "ValueError",
    "chr(55296)": "ValueError",
    "chr(1114112)": "ValueError",
    # C rounds an exact half to the even digit.
    "fixed(2.5, 0)": "2",
    "fixed(0.375, 2)": "0.38",
    "fixed(-0.25, 0)": "-0",
    "fixed(123456789, 1)": "123456789.0",
    "fixed(-7, 0)": "-7",
    "fixed(1.5, -1)": "ValueError",
    'pad("ab", 4)': "  ab",
    'pad("ab", -4)': "ab  ",
    'pad("abc", 2)': "abc",
    "round(2.5)": 3,
    "round(-2.5)": -3,
    "round(-2.25)": -2,
    "round(2147483647)": 2147483647,
    "round(1000000000000000000000000000000.0)": "OverflowError",
    "ceil(2.25)": 3,
    "ceil(-2.75)": -2,
    "ceil(4)": 4,
    "asin(1)": pytest.approx(math.pi / 2),
    "acos(-1)": pytest.approx(math.pi),
    "atan(1)": pytest.approx(math.pi / 4),
    "atan2(1, -1)": pytest.approx(3 * math.pi / 4),
    "asin(1.5)": "ValueError",
    "acos(-2)": "ValueError",
    "randint(4, 4)": 4,
    "randint(2, 1)": "ValueError",
    "sleep(-1)": "ValueError",
    "upper(1)": "TypeError",
    'join("a", "")': "TypeError",
    'round("1")': "TypeError",
}


@in_each_dialect
def test_values_and_errors(dialect):
    assert {call: value_of(dialect, call) for call in EXPECTED} == EXPECTED


@in_each_dialect
@pytest.mark.parametrize(
    "call",
    [
        'pad("", 2000000000)',
        'pad("", -11)',
        "fixed(1, 2000000000)",
        'replace("aaaa", "a", "bbb")',
        'join(split("a b c", ""), "----")',
        'upper("ßßßßßß")',
        'split(",,,,,,,,,,", ",")',
    ],
)
def test_the_size_limit_holds(dialect, call):
    assert value_of(dialect, call, limits=Limits(size=10)) == "LimitError"


@in_each_dialect
def test_randint_reaches_both_ends_and_obeys_seed(dialect):
    session = Session(dialect)
    rolls = written_in(dialect, "seed(7);" + "print(randint(1, 3));" * 40)
    first = play(session, rolls)
    assert set(first) == {"1", "2", "3"}
    assert play(session, rolls) == first


@in_each_dialect
def test_write_leaves_the_line_open(dialect):
    assert run(dialect, 'write("a"); write(1); write(2.5); print("!");').output == "a12.5!\n"


@in_each_dialect
def test_sleep_waits(dialect):
    start = time.monotonic()
    assert run(dialect, "sleep(0.125)").ok
    assert time.monotonic() - start >= 0.125


@in_each_dialect
def test_sleep_can_be_interrupted(dialect, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: signal.raise_signal(signal.SIGINT))
    assert (
        run(dialect, "sleep(1000000000000000000000000000000.0)").error.kind == "KeyboardInterrupt"
    )
