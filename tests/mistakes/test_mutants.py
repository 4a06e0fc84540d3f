"""Changes this folder's mistakes at random. Any correction that is then offered must compile."""

import os
import random
import re

import pytest

from boa_kernel import render
from boa_kernel.text.edits import edited
from boa_kernel.text.source import Source
from boa_kernel.tools.playing import CheckingSession
from tests.mistakes.test_mistakes import all_mistakes

MUTANTS = 25 * int(os.environ.get("FUZZ_EXAMPLES", "6"))
TOKEN = re.compile(r'"[^"\n]*"|\'[^\'\n]*\'|[\d.]*\d|\w+|::|->|&&|\|\||\+\+|--|<<|[-+*/=!<>]=|\S')
ALIKE = [
    ["<", "<=", ">", ">=", "==", "!="],
    ["+", "-", "*", "/", "%"],
    ["=", "=", "==", "+=", "*="],
    ["++", "--"],
    ["&&", "||"],
    ["and", "or"],
    ["0", "1", "2", "10", "0.1"],
]


def mutant(code, dialect, chance):
    tokens = list(TOKEN.finditer(code))
    names = [each[0] for each in tokens if each[0].isidentifier()] or ["x"]
    for token in sorted(chance.sample(tokens, 2), key=lambda each: -each.start()):
        text = token[0]
        choices = [text, f"\n{text}", f"{text} " + ("# c #" if dialect == "boa" else "/* c */")]
        choices += next((group for group in ALIKE if text in group), [])
        if text.isalnum():
            choices += [f"({text})", f"({text})", f"-{text}", chance.choice(names)]
        code = code[: token.start()] + chance.choice(choices) + code[token.end() :]
    return code


def check(dialect, code):
    return CheckingSession(dialect).play(Source("cell", code))


@pytest.mark.parametrize("dialect", ["boa", "boboscript"])
def test_every_correction_of_a_warning_compiles(dialect):
    chance, failures, corrections = random.Random(0), [], 0
    cells = [m.cell for m in all_mistakes() if m.name.startswith(f"{dialect}/warnings")]
    for _ in range(MUTANTS):
        result = check(dialect, code := mutant(chance.choice(cells), dialect, chance))
        if result.error:
            failures += [f"{code}\n{render(result.error)}"] * (result.error.kind == "InternalError")
            continue
        for warning in filter(lambda each: each.fix, result.notices):
            corrections += 1
            corrected = edited(warning.span.source.whole(), warning.fix)
            if error := check(dialect, corrected).error:
                failures.append(f"{code}\n{warning.message}\n{corrected}\n{error.message}")
    assert not failures, "\n\n".join(failures)
    assert corrections > MUTANTS / 10
