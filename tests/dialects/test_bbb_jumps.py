"""Random branches, subroutines and loops, against a plain line-by-line reading of them."""

import random
from itertools import islice

import pytest

from boa_kernel import Limits, Session

DEEPEST, MOST_STEPS = 5, 300


class Stopped(Exception):
    pass


def program(rng, length):
    def statement(number):
        later, anywhere = rng.randint(min(number + 1, length), length), rng.randint(1, length)
        soon = min(number + rng.randint(1, 4), length)
        return rng.choice(
            [
                *[("if", soon), ("if", soon), ("goto", soon), ("print", number), ("let", 1)],
                *[("gosub", later), ("gosub", later), ("gosub", anywhere), ("if", later)],
                *[("return", 0), ("return", 0), ("let", 1), ("let", 9000), ("print", number)],
                *[("goto", later), ("for", rng.choice("ij")), ("next", rng.choice("ij"))],
            ]
        )

    lines = {number: statement(number) for number in range(1, length + 1)}
    # Chance alone seldom writes an `if` with an `else`.
    at = rng.randint(1, length - 5)
    return lines | {at: ("if", at + 3), at + 2: ("goto", at + rng.randint(3, 5))}


SPELLINGS = {
    "if": "if a mod 2 = {0} mod 2 goto {0}",
    "return": "return",
    "let": "let a = a + {}",
    "for": "for {} = 1 to 2",
}


def walk(lines, printed, words):
    """Raises Stopped with the kind of error and the lines of the call stack."""
    number, values, returns, loops = 1, {"a": 0}, [], []
    for _ in range(MOST_STEPS):
        if number not in lines:
            return
        (word, operand), here = lines[number], number
        words.append(word)
        stack = [here, *reversed(returns)]
        number += 1
        if word == "gosub":
            if len(returns) == DEEPEST:
                raise Stopped("RecursionError", stack)
            returns.append(here)
        if word in ("gosub", "goto") or (word == "if" and values["a"] % 2 == operand % 2):
            number = operand
        elif word == "return":
            if not returns:
                raise Stopped("RuntimeError", stack)
            number = returns.pop() + 1
            loops = [loop for loop in loops if loop[2] <= len(returns)]
        elif word == "let":
            values["a"] += operand
            if values["a"] > 32767:
                raise Stopped("OverflowError", stack)
        elif word == "print":
            printed.append(str(operand))
        elif word == "for":
            values[operand] = 1
            loops = [loop for loop in loops if (loop[0], loop[2]) != (operand, len(returns))]
            loops.append((operand, number, len(returns)))
        elif word == "next":
            while loops and loops[-1][0] != operand:
                loops.pop()
            if not loops:
                raise Stopped("RuntimeError", stack)
            values[operand] += 1
            if values[operand] <= 2:
                number = loops[-1][1]
            else:
                loops.pop()
    raise TimeoutError


def eventful_programs(rng, needed):
    while True:
        lines, printed, words, failure = program(rng, 12), [], [], None
        try:
            walk(lines, printed, words)
        except TimeoutError:
            continue
        except Stopped as stop:
            failure = stop.args
        if needed <= {*words[:-1]}:
            yield lines, printed, failure


@pytest.mark.parametrize("needed", [{"return", "for", "next"}, {"if", "goto", "let", "print"}])
@pytest.mark.parametrize("cells", [1, 3])
def test_jumps_do_what_their_lines_say(cells, needed):
    kinds = set()
    for lines, printed, expected in islice(eventful_programs(random.Random(cells), needed), 60):
        session = Session("bbb", limits=Limits(depth=DEEPEST))
        text = [
            f"{number} " + SPELLINGS.get(word, word + " {}").format(operand)
            for number, (word, operand) in lines.items()
        ]
        for start in range(0, len(text), len(text) // cells):
            session.run("\n".join([*text[start : start + len(text) // cells], "store"]))
        result = session.run("run")
        failure = result.error and (result.error.kind, list(map(_line_number, result.error.stack)))
        assert (result.output.split(), failure) == (printed, expected), "\n".join(text)
        kinds.add(expected and expected[0])
    assert kinds >= {None, "RuntimeError"}


def _line_number(frame):
    return int(frame.span.source.line(frame.span.position.line).text.split()[0])
