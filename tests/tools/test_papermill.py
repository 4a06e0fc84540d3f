import math
import os
import struct
from pathlib import Path

import nbformat
import papermill
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from papermill.cli import papermill as papermill_command
from papermill.translators import translate_parameters

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.tools.helpers import notebook, printed, python, saved

AWKWARD = "it's #1 # \\n C:\\new\\ é𝐚\u00a0// /* $x @print 1 %reset"
LESSONS = {
    "boa": ('int n = 1; # how many #\nstring who = "";', "print(n * 2); print(who);"),
    "directive": ('@var @int n 1 # how many\n@var @string who ""', "@print ($n * 2) @print $who"),
    "boboscript": ('Int n = 1; // how many\nString who = "";', "print(n * 2); print(who);"),
    "bbb": ('10 let n = 1 \' how many\n20 let who$ = ""', "30 print n * 2\n40 print who$"),
}
READ_X = {"boa": "x", "directive": "$x", "boboscript": "x", "bbb": "x"}


def injected(dialect, parameters, declared=None):
    cells = [] if declared is None else [(declared, "parameters")]
    made = papermill.execute_notebook(
        saved(notebook(dialect, *cells)), None, parameters, prepare_only=True
    )
    return made.cells[-1].source


def arrival(dialect, cell, expression):
    session = Session(dialect)
    result = session.run(cell)
    assert (result.error, result.output, result.notices) == (None, "", [])
    return session.run(expression)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_command_passes_parameters(dialect, caplog):
    declared, body = LESSONS[dialect]
    text = f'{AWKWARD}"); print("code\n\\"'
    name = saved(notebook(dialect, (declared, "parameters"), body))
    papermill_command(
        [name, "out.ipynb", "-p", "n", "21", "-p", "who", text], standalone_mode=False
    )
    assert "unknown parameter" not in caplog.text
    assert printed(nbformat.read("out.ipynb", as_version=4)) == f"42\n{text}\n"


def test_command_refuses_in_one_line_and_runs_nothing():
    name = saved(notebook("bbb", (LESSONS["bbb"][0], "parameters")))
    errors = python("-m", "papermill", name, "out.ipynb", "-p", "n", "40000", status=1).stderr
    assert "Traceback" not in errors
    assert errors.splitlines()[-1].startswith("Error: cannot pass 'n' to BBB BASIC: 40000")
    assert not Path("out.ipynb").exists()


@pytest.mark.parametrize("dialect", DIALECTS)
def test_parameters_are_listed_with_their_help(dialect):
    found = papermill.inspect_notebook(
        saved(notebook(dialect, (LESSONS[dialect][0], "parameters")))
    )
    rows = [(name, each["default"], each["help"]) for name, each in found.items()]
    assert rows == [("n", "1", "how many"), ("who", '""', "")]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_any_text_arrives_unchanged_and_runs_nothing(dialect):
    marks = st.sampled_from("\"'\\#/*%@$;:\n\r\t\x1a\x85\u2028xn0")

    @settings(max_examples=60, deadline=None, database=None, derandomize=True)
    @given(st.text(marks | st.characters(codec="utf-8", exclude_characters="\0")))
    def arrives(text):
        kernel = DIALECTS[dialect].kernel_name
        cell = translate_parameters(kernel, kernel, {"x": text}, comment=text)
        assert arrival(dialect, cell, "x$" if dialect == "bbb" else READ_X[dialect]).value == text

    arrives()


def binary32(number):
    return struct.unpack("f", struct.pack("f", number))[0]


@pytest.mark.parametrize(
    ("dialect", "declared", "value", "expected"),
    [
        ("boa", None, -(2**31), -(2**31)),
        ("boa", None, True, 1),
        ("boa", None, -1e-30, binary32(-1e-30)),
        ("boa", None, [1, 2.5], [1.0, 2.5]),
        ("boa", None, ["a", '"'], ["a", '"']),
        ("boa", "float x;", 2, 2.0),
        ("boa", "[ int ] x = [1];", [], []),
        ("boa", "does not parse", 2, 2),
        ("bbb", None, -32768, -32768),
        ("bbb", "X = 1", 32767, 32767),
        ("directive", None, -(2**63), -(2**63)),
        ("directive", None, 1e300, 1e300),
        ("directive", None, 5e-324, 5e-324),
        ("directive", None, -math.inf, -math.inf),
        ("directive", None, [1, -2, [None, False, "a"], []], [1, -2, [None, False, "a"], []]),
        ("directive", "@var @float x 0.5", 2, 2.0),
        ("directive", "@var @primitive array x []", [1], [1]),
        ("boboscript", None, -(2**31), -(2**31)),
        ("boboscript", None, False, False),
        ("boboscript", None, 0.1, 0.1),
        ("boboscript", None, math.nan, math.nan),
        ("boboscript", None, [[1, 2], [3, 4]], [[1, 2], [3, 4]]),
        ("boboscript", "Double y, x = 0.5;", 2, 2.0),
        ("boboscript", "Float x;", math.inf, math.inf),
        ("boboscript", "const Float[1] x = {1};", [0.1, 2], [binary32(0.1), 2.0]),
    ],
)
def test_value_arrives_with_its_declared_type(dialect, declared, value, expected):
    cell = injected(dialect, {"x": value}, declared)
    assert repr(arrival(dialect, cell, READ_X[dialect]).value) == repr(expected)


def test_bbb_arrays():
    given = {"grid": [[1, 2, 3], [4, 5, -32768]], "names": ["a", 'b"'], "n": 2}
    session = Session("bbb")
    assert session.run(injected("bbb", given, "n = 1 : dim grid(1), names$(9)")).ok
    arrived = {name.rstrip("$"): view.to_python() for name, view in session.variables().items()}
    assert arrived == given


def test_boboscript_char_and_constant():
    cell = injected("boboscript", {"c": "'", "n": 3}, "Char c; const Int n = 1;")
    assert arrival("boboscript", cell, "Int[n] a = {c}; a").value == [ord("'"), 0, 0]


def test_directive_checks_its_own_type_specification():
    cell = injected("directive", {"x": -1}, "@var { ($value >= 0) } x 1")
    assert Session("directive").run(cell).error.kind == "TypeError"


@pytest.mark.parametrize(
    ("dialect", "declared", "value", "reason"),
    [
        ("boa", None, 2**31, "to 2147483647"),
        ("boa", None, 1e39, "range of a 32-bit float"),
        ("boa", None, 1e-50, "range of a 32-bit float"),
        ("boa", None, math.inf, "finite"),
        ("boa", None, None, "None is not a number or a string"),
        ("boa", None, [[1]], "not a number or a string"),
        ("boa", None, [1, "a"], "both strings and numbers"),
        ("boa", None, [], "no type"),
        ("boa", None, "a\0", "U\\+0000"),
        ("boa", None, "\udc80", "U\\+DC80"),
        ("boa", "int x;", 2.5, "2.5 is not a whole number"),
        ("boa", "string x;", 7, "7 is not a string"),
        ("boa", "float x;", 10**400, "range"),
        ("boa", "[int] x;", 7, "not a list"),
        ("bbb", None, 32768, "from -32768 to 32767"),
        ("bbb", None, 0.5, "whole number"),
        ("bbb", None, [1, "a"], "whole number"),
        ("bbb", None, [[1], [2, 3]], "equally long"),
        ("bbb", None, [], "1 to 32,768 elements"),
        ("bbb", "x = 0", [1], "whole number"),
        ("bbb", "dim x(2)", 1, "not a list"),
        ("bbb", 'x$ = ""', 7, "not a string"),
        ("bbb", "x = 0", "a", "whole number"),
        ("directive", None, 2**63, "whole number"),
        ("directive", None, {"a": 1}, "not a number, a string or a list"),
        ("directive", "@var @int x 0", "a", "whole number"),
        ("directive", '@var @string x ""', 7, "not a string"),
        ("boboscript", None, [[1], [2, 3]], "rows of one length"),
        ("boboscript", None, [], "at least one element"),
        ("boboscript", "Int[2] x;", [1, [2]], "single value"),
        ("boboscript", "Int x;", [1], "single value"),
        ("boboscript", "Int[2] x;", 1, r"Int\[\]"),
        ("boboscript", "Bool x;", "true", "True or False"),
        ("boboscript", "Char x;", "ā", "up to 255"),
        ("boboscript", "Suit x;", 1, "the type Suit"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_value_that_cannot_be_held_is_refused(dialect, declared, value, reason):
    with pytest.raises(papermill.PapermillException, match=f"cannot pass 'x' to .*{reason}"):
        injected(dialect, {"x": value}, declared)


@pytest.mark.parametrize(
    ("dialect", "name"),
    [(dialect, name) for dialect in DIALECTS for name in ("", "9", "a b", "a=1;print(1);b", "a\n")]
    + [("boa", "while"), ("boa", "a.b"), ("boboscript", "new"), ("bbb", "PRINT"), ("bbb", "a_b")],
)
def test_name_that_is_no_variables_is_refused(dialect, name):
    with pytest.raises(papermill.PapermillException, match="cannot have this name"):
        injected(dialect, {name: 1})


def test_two_spellings_of_one_bbb_name_are_refused():
    with pytest.raises(papermill.PapermillException, match="same variable as 'n'"):
        injected("bbb", {"n": 1, "N": 2})


@pytest.mark.parametrize("magic", ["%%bbb", "%dialect bbb"])
def test_parameters_cell_chooses_the_dialect(magic):
    cell = injected("boa", {"who": "Ada"}, f'{magic}\nwho$ = ""')
    assert arrival("boa", cell, "%%bbb\nwho$").value == "Ada"


def test_text_stays_text_after_a_switch_that_papermill_cannot_see():
    session = Session("boa")
    session.run("%dialect bbb")
    assert session.run(injected("boa", {"x": '"; 1\\'})).ok
    assert session.run("%%boa\nx").value == '"; 1\\'


def test_inspected_notebook_has_no_say_in_the_next_run():
    papermill.inspect_notebook(saved(notebook("boa", ("string x;", "parameters"))))
    assert arrival("boa", injected("boa", {"x": 1}), "x").value == 1


def test_entry_point_can_be_imported_before_papermill():
    code = "import boa_papermill, papermill.translators as t\n"
    code += "print(t.translate_parameters('bbb', 'bbb', {'n': 1}))"
    assert "let n = 1" in python("-c", code).stdout


def test_broken_installation_leaves_papermill_working(tmp_path):
    for package in ("boa_kernel", "boa_kernelspecs"):
        Path(f"{package}.py").write_text("raise RuntimeError('broken')")
    code = "import papermill.translators as t; print(t.translate_parameters('R', 'R', {'n': 1}))"
    assert "n = 1" in python("-c", code, env={**os.environ, "PYTHONPATH": str(tmp_path)}).stdout
