import shutil
import sys

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.auth import Authenticator
from nbgrader.converters import Autograde, GenerateAssignment
from nbgrader.coursedir import CourseDirectory
from nbgrader.exchange.default import (
    Exchange,
    ExchangeCollect,
    ExchangeFetchAssignment,
    ExchangeReleaseAssignment,
    ExchangeSubmit,
)
from traitlets.config.loader import PyFileConfigLoader

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.tools.grading import code_stubs
from tests.tools.helpers import PATIENCE, ROOT

EXAMPLE = ROOT / "examples/nbgrader"

STUBS = {
    "boa": "# YOUR CODE HERE #",
    "directive": "# YOUR CODE HERE",
    "boboscript": "// YOUR CODE HERE",
    "bbb": "' YOUR CODE HERE",
}
# Boa's answer draws a warning, which must cost nothing.
RIGHT = {
    "boa": "if (0 < n and 1) then { return(n + triangle(n - 1)); } else { return(0); };",
    "directive": "@return ($0 ? $0 + @triangle ($0 - 1) : 0)",
    "boboscript": "return n > 0 ? n + triangle(n - 1) : 0;",
    "bbb": "1010 total = 0\n1020 for i = 1 to n\n1030 total = total + i\n1040 next i",
}
# These fit every test that a student can see.
OVERFITTED = {
    "boa": "if (n == 3) then { return(6); } else { return(n); };",
    "directive": "@return ($0 == 3 ? 6 : $0)",
    "boboscript": "return n == 3 ? 6 : n;",
    "bbb": "1010 total = n\n1020 if n <> 3 goto 1100\n1030 total = 6",
}


def answered(path, answers):
    released = nbformat.read(path, as_version=4)
    [cell] = [cell for cell in released.cells if STUBS[path.stem] in cell.source]
    cell.source = cell.source.replace(STUBS[path.stem], answers[path.stem])
    return released


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange needs POSIX")
@pytest.mark.filterwarnings("ignore::sqlalchemy.exc.SAWarning")
def test_example_goes_from_generate_to_marks(tmp_path):
    course, desk, exchange = (tmp_path / name for name in ("course", "desk", "exchange"))
    shutil.copytree(EXAMPLE, course)
    desk.mkdir()
    exchange.mkdir()

    # The commands are thin shells round these classes, and each takes seconds to start.
    def nbgrader(step, student="*"):
        config = PyFileConfigLoader(str(course / "nbgrader_config.py")).load_config()
        config.Exchange.root = str(exchange)
        config.Exchange.assignment_dir = str(desk)
        config.Execute.timeout = PATIENCE
        folders = CourseDirectory(
            config=config, root=str(course), assignment_id="sums", student_id=student
        )
        options = {"authenticator": Authenticator()} if issubclass(step, Exchange) else {}
        step(coursedir=folders, config=config, **options).start()

    nbgrader(GenerateAssignment)
    nbgrader(ExchangeReleaseAssignment)
    nbgrader(ExchangeFetchAssignment)
    fetched = sorted(desk.glob("sums/*.ipynb"))
    assert {path.stem for path in fetched} == set(DIALECTS)
    for path in fetched:
        assert not any(secret in path.read_text() for secret in ("5050", "SOLUTION", "+ 1)"))

    work = {
        student: {path: answered(path, answers) for path in fetched}
        for student, answers in (("right", RIGHT), ("overfitted", OVERFITTED))
    }
    for student, notebooks in work.items():
        for path, made in notebooks.items():
            nbformat.write(made, path)
        nbgrader(ExchangeSubmit, student)
    nbgrader(ExchangeCollect)
    nbgrader(Autograde)

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        for dialect in DIALECTS:
            marks = {
                student: [
                    gradebook.find_grade(test, dialect, "sums", student).score
                    for test in ("small", "large")
                ]
                for student in work
            }
            assert marks == {"right": [1, 2], "overfitted": [1, 0]}, dialect


def outcomes(dialect, edit):
    source = nbformat.read(EXAMPLE / f"source/sums/{dialect}.ipynb", as_version=4)
    session = Session(dialect)
    cells = [cell for cell in source.cells if cell.cell_type == "code"]
    return {cell.metadata.nbgrader.grade_id: session.run(edit(cell.source)) for cell in cells}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_teachers_copy_runs_with_its_markers(dialect):
    results = outcomes(dialect, str)
    assert [name for name, result in results.items() if result.error or result.notices] == []
    # nbgrader would read a test's value as its marks.
    assert (results["small"].text, results["large"].text) == (None, None)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_missing_answer_passes_no_test(dialect):
    def without_solution(code):
        return "\n".join(line for line in code.split("\n") if "+ 1)" not in line)

    results = outcomes(dialect, without_solution)
    assert (results["small"].ok, results["large"].ok) == (False, False)


def test_stubs_leave_nbgraders_own_languages():
    assert "NotImplementedError" in code_stubs()["python"]
