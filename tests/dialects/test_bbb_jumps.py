"""Random branches, subroutines and loops, against a plain line-by-line reading of them."""

import random
import re
from itertools import islice

import pytest

from boa_kernel import Limits, Session
from tests.dialects.bbb_reference import (
    DEEPEST,
    Reading,
    Stopped,
    extended_program,
    original_program,
    spelt,
)

LENGTH = 12
# For each kind: the statements that are mixed in, and those that a run must reach.
KINDS_OF_PROGRAM = {
    "loops and subroutines": ([], {"return", "count", "next"}),
    "branches": ([], {"if goto", "goto", "let", "print"}),
    "next alone": (["for", "count", "next", "show"], {"for", "next alone", "show"}),
    "computed jumps": (
        ["computed goto", "computed gosub", "on goto", "on gosub", "return", "let", "print"],
        {"computed gosub", "return"},
    ),
    "arrays and data": (["store", "load", "data", "data", "read", "restore"], {"load", "read"}),
}


def eventful_programs(rng, kind):
    words, needed = KINDS_OF_PROGRAM[kind]
    while True:
        lines = extended_program(rng, LENGTH, words) if words else original_program(rng, LENGTH)
        failure = None
        reading = Reading(lines)
        try:
            reading.run()
        except TimeoutError:
            continue
        except Stopped as stop:
            failure = stop.args
        if needed <= {*reading.words[:-1]}:
            yield {n: spelt(each) for n, each in lines.items()}, (reading.printed, failure)


def run_in_cells(lines, count):
    session = Session("bbb", limits=Limits(depth=DEEPEST))
    text = [f"{number} {line}" for number, line in lines.items()]
    for start in range(0, LENGTH, LENGTH // count):
        assert session.run("\n".join([*text[start : start + LENGTH // count], "store"])).ok
    return outcome(session.run("run"), lambda span: int(_line_text(span).split()[0]))


def run_partly_numbered(lines, path):
    """Only the lines that a jump might reach keep their numbers."""
    named = {int(n) + more for n in re.findall(r"\d+", "".join(lines.values())) for more in (0, 1)}
    rows = [f"{n} {line}" if n in named else line for n, line in lines.items()]
    path.write_text("\n".join(["unused = 0", *rows]))
    result = Session("bbb", limits=Limits(depth=DEEPEST)).run_files(path)
    return outcome(result, lambda span: span.position.line - 1)


def outcome(result, line_of):
    error = result.error
    return result.output.split(), error and (error.kind, [line_of(f.span) for f in error.stack])


def _line_text(span):
    return span.source.line(span.position.line).text


@pytest.mark.parametrize("kind", KINDS_OF_PROGRAM)
@pytest.mark.parametrize("cells", [1, 3])
def test_jumps_do_what_their_lines_say(cells, kind):
    endings = set()
    for lines, expected in islice(eventful_programs(random.Random(cells), kind), 40):
        assert run_in_cells(lines, cells) == expected, lines
        endings.add(expected[1] and expected[1][0])
    assert endings >= {None, "RuntimeError"}


@pytest.mark.parametrize("kind", ["branches", "next alone", "computed jumps"])
def test_a_partly_numbered_file_does_the_same(kind, tmp_path):
    for lines, expected in islice(eventful_programs(random.Random(0), kind), 20):
        assert run_partly_numbered(lines, tmp_path / "a.bas") == expected, lines
