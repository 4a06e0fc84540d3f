"""Random programs against bwbasic, where the two languages agree.

bwbasic pads numbers, so spaces are ignored, except in programs that print only strings.
It cannot run a `for` or a `data` that shares its line, or take more from `right$` than there is.
"""

import random
import shutil
import subprocess

import pytest

from boa_kernel import Session

pytestmark = pytest.mark.skipif(not shutil.which("bwbasic"), reason="bwbasic is not installed")


def numbers(rng):
    small = rng.randint
    items = ", ".join(str(small(-9, 9)) for _ in range(12))
    return [
        *("dim g(2, 3)", f"data {items}"),
        *("for i = 0 to 2", "for j = 0 to 3", "read g(i, j)", "next j", "next i"),
        f"x = g({small(0, 2)}, {small(0, 3)}) : print sgn(x); x ^ {small(0, 3)} * 2",
        f"restore : read a, b : print a - b ^ 2; abs(b) ^ {small(0, 2)} ^ 2",
        *(f"for i = {small(0, 1)} to 2 step {small(1, 2)}", "print g(i, 1)", "next i"),
        f"if x > {small(-5, 5)} then print 1",
        f"on {small(1, 3)} gosub 17, 18, 19",
        f"on {small(1, 2)} goto 16, 20",
        "print 9 : end",
        "print 10",
        "print 11 : return",
        "print 12 : return",
        "print 13",
    ]


def strings(rng):
    small = rng.randint
    text = "".join(rng.choices("abcXYZ019", k=small(4, 8)))
    return [
        *("dim w$(2)", f'data "{text}", plain', "read w$(0), w$(2)"),
        f'print left$(w$(0), {small(1, 9)}); "/"; right$(w$(0), {small(1, 4)})',
        f'print mid$(w$(0), {small(1, 4)}, {small(1, 9)}); "/"; mid$(w$(2), {small(1, 5)})',
        f"print chr$(asc(w$(0)) + {small(0, 3)}); w$(1)",
        f"print tab({small(1, 9)}); w$(2); tab({small(1, 20)}); w$(0)",
    ]


def bwbasic(text, path):
    path.write_text(text + "\n")
    command = ["bwbasic", path.name]
    done = subprocess.run(
        command, input=b"system\n", cwd=path.parent, capture_output=True, timeout=20
    )
    return done.stdout.decode().partition("begin\n")[2].partition("bwBASIC:")[0]


@pytest.mark.parametrize(("generate", "ignored"), [(numbers, " "), (strings, "")])
def test_bwbasic_prints_the_same(generate, ignored, tmp_path):
    rng = random.Random(0)
    for _ in range(25):
        first, *rest = generate(rng)
        lines = [f'print "begin" : {first}', *rest]
        text = "\n".join(f"{number} {line}" for number, line in enumerate(lines, 1))
        result = Session("bbb").run(text)
        outputs = result.output.removeprefix("begin\n"), bwbasic(text, tmp_path / "a.bas")
        ours, theirs = (
            [n.replace(ignored, "").rstrip() for n in o.rstrip().split("\n")] for o in outputs
        )
        assert result.ok
        assert ours == theirs, text
