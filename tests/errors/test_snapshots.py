"""Each .txt file here holds one dialect's mistakes, beside the messages that they get.

A case is `=== name`, then cells separated by `--- cell`, then `--- shows` and the messages.
After `pytest tests/errors --update-snapshots`, read the difference as a student would.
"""

import re
from pathlib import Path

import pytest

from boa_kernel import Session, render


def read_cases(path):
    for block in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.M)[1:]:
        name, _, rest = block.partition("\n")
        cells, _, shown = rest.partition("\n--- shows\n")
        yield name, cells.rstrip("\n"), shown.strip("\n")


def messages(path, cells):
    session = Session(path.stem)
    results = [session.run(cell) for cell in cells.split("\n--- cell\n")]
    return "\n".join(render(each) for r in results for each in (*r.notices, *r.errors))


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda p: p.stem)
def test_messages_match_their_snapshots(path, request):
    actual = {name: (cells, messages(path, cells)) for name, cells, _ in read_cases(path)}
    if request.config.getoption("--update-snapshots"):
        blocks = [f"=== {name}\n{c}\n--- shows\n{shown}\n" for name, (c, shown) in actual.items()]
        path.write_text("\n".join(blocks), encoding="utf-8")
    for name, _, expected in read_cases(path):
        shown = actual[name][1]
        assert shown == expected, name
        assert shown, f"{name}: no message"
        assert "InternalError" not in shown, name
