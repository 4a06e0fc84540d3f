"""Working out a warning or a correction never fails, whatever the text.

Each first attempt is damaged at random. `FUZZ_EXAMPLES` sets how many times.
"""

import os
import random
import re

import pytest

from boa_kernel import render
from boa_kernel.text.edits import edited
from boa_kernel.text.source import Source
from tests.errors.test_first_attempts import attempts, fresh_session

ROUNDS = int(os.environ.get("FUZZ_EXAMPLES", "10")) * 15


def damaged(chance, codes):
    def pieces():
        return re.findall(r'"[^"]*"|[@$]?\w+\$?|\s+|.', chance.choice(codes))

    text = pieces()
    for _ in range(chance.randint(1, 3)):
        start, other = chance.randrange(len(text) + 1), pieces()
        taken = other[chance.randrange(len(other)) :][: chance.randint(0, 3)]
        text[start : start + chance.randint(0, 3)] = taken
    return "".join(text)


@pytest.mark.parametrize("dialect", ["bbb", "directive"])
def test_damaged_attempt_is_checked_and_its_correction_parses(dialect):
    chance = random.Random(ROUNDS)
    codes = [each.values[1] for each in attempts() if each.values[0] == dialect]
    for code in (damaged(chance, codes) for _ in range(ROUNDS)):
        session, _ = fresh_session(dialect)
        may_not_end = re.search(r"while|go|then \d", code, re.IGNORECASE)
        result = session.check_files(Source("a", code)) if may_not_end else session.run(code)
        for each in (*result.notices, *result.errors):
            assert each.kind != "InternalError", f"{code}\n{render(each)}"
            if each.fix and each.kind == "Warning":
                corrected = edited(each.span.source.whole(), each.fix)
                assert session.completeness(corrected).status != "invalid", f"{code}\n{corrected}"
