"""Each .txt file here holds one dialect's mistakes, beside the messages that they get.

A case is `=== name`, then cells separated by `--- cell`, then `--- shows` and the messages.
After `pytest tests/errors --update-snapshots`, read the difference as a student would.
"""

import pytest

from boa_kernel import Session, render
from tests.support.snapshots import all_cases, read_cases


def messages(case):
    session = Session(case.dialect)
    results = [session.run(cell) for cell in case.cells]
    return "\n".join(render(each) for r in results for each in (*r.notices, *r.errors))


@pytest.mark.parametrize("case", all_cases(), ids=lambda case: f"{case.dialect}: {case.name}")
def test_messages_match_their_snapshot(case, request):
    shown = messages(case)
    assert shown
    assert "InternalError" not in shown
    if request.config.getoption("--update-snapshots"):
        assert not hasattr(request.config, "workerinput"), "update snapshots without -n"
        cases = read_cases(case.path)
        updated = [each._replace(shows=shown) if each == case else each for each in cases]
        case.path.write_text("\n".join(each.text for each in updated), encoding="utf-8")
    else:
        assert shown == case.shows
