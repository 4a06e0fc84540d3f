"""`%share`, between Python and the dialects."""

import re

import pytest

from boa_kernel import Session
from tests.test_docs import ROOT

IMPORTS = "import array, enum, numpy as np, pandas as pd"


def share(python, value, dialect, code=""):
    assert python.run(f"{IMPORTS}\nx = {value}").reply["status"] == "ok"
    return python.run(f"%%{dialect}\n%share x --from python\n{code}")


@pytest.mark.parametrize(
    ("value", "dialect", "shown", "back"),
    [
        ("7", "boa", "7", "7"),
        ("0.5", "boa", "0.5", "0.5"),
        ("'é\"'", "boboscript", '"é\\""', "'é\"'"),
        ("[1, 2.5]", "boa", "[1.0, 2.5]", "[1.0, 2.5]"),
        ("[]", "directive", "[]", "[]"),
        ("(1, ['a', []])", "directive", '[1 ["a" []]]', "[1, ['a', []]]"),
        ("range(3)", "boboscript", "{0, 1, 2}", "[0, 1, 2]"),
        ("-2**63", "directive", "-9223372036854775808", "-9223372036854775808"),
        ("float('inf')", "boboscript", "inf", "inf"),
        ("array.array('h', [3, 4])", "boa", "[3, 4]", "[3, 4]"),
        ("enum.Enum('E', {'A': 'a'}, type=str).A", "directive", '"a"', "'a'"),
        ("np.int8(-3)", "bbb", "-3", "-3"),
        ("np.longdouble(0.25)", "directive", "0.25", "0.25"),
        ("np.array(5)", "boa", "5", "5"),
        ("[np.float64(1.5), np.str_('a')]", "directive", '[1.5 "a"]', "[1.5, 'a']"),
        ("np.arange(4).reshape(2, 2).T", "boboscript", "{{0, 2}, {1, 3}}", "[[0, 2], [1, 3]]"),
        ("np.zeros((2, 0))", "directive", "[[] []]", "[[], []]"),
        ("pd.Series([3, 1], index=[9, 8])", "boa", "[3, 1]", "[3, 1]"),
        ("pd.Series([3, 1], dtype='Int64')", "boa", "[3, 1]", "[3, 1]"),
        ("pd.Series(['a', 'b'], dtype='category')", "boa", '["a", "b"]', "['a', 'b']"),
    ],
)
def test_there_and_back(python, value, dialect, shown, back):
    assert share(python, value, dialect, "$x" if dialect == "directive" else "x").value == shown
    assert python.run(f"%share x --from {dialect} --as y\ny").value == back


@pytest.mark.parametrize(
    ("value", "dialect", "reason"),
    [
        ("float('nan')", "directive", "it is missing (NaN)"),
        ("[[1], [2, None]]", "directive", "the element at [1][1] is missing (None)"),
        ("pd.Series([1, None])", "boboscript", "the element at [1] is missing (NaN)"),
        ("pd.Series([1, None], dtype='Int64')", "boa", "the element at [1] is missing (<NA>)"),
        ("np.ma.array([1, 2], mask=[1, 0])", "boa", "the element at [0] is missing"),
        ("np.array(['2020-01-01'], dtype='datetime64[ns]')", "directive", "it holds dates"),
        ("np.timedelta64(1, 'ns')", "directive", "it holds durations"),
        ("np.array([True])", "boa", "the element at [0] is a bool"),
        ("np.clongdouble(1)", "directive", "it is a clongdouble"),
        ("pd.DataFrame({'a': [1]})", "boa", "it is a DataFrame"),
        ("{1}", "boa", "it is a set"),
        ("np.ndarray", "boa", "it is a type"),
        ("'\\ud800'", "boa", "it holds U+D800"),
        ("[1, 10**5000]", "directive", "the element at [1] does not fit in 64 bits"),
        ("2**31", "boa", "2147483648 does not fit in 32 bits"),
        ("1e300", "boa", "1e+300 does not fit in a 32-bit float"),
        ("0.5", "bbb", "BBB has only integers and strings"),
        ("[1, 'a']", "boa", "its elements are of different types"),
        ("np.eye(2)", "boa", "Boa's arrays have one dimension"),
        ("[[1], [2, 3]]", "boboscript", "rows of different lengths"),
        ("[[1], [2, 3]]", "bbb", "must be equally long"),
        ("np.array([])", "boboscript", "an array cannot be empty"),
        ("range(10**30)", "boa", "it is too large"),
        ("np.broadcast_to(0, (10**6, 10**6))", "directive", "it is too large"),
        ("np.zeros((10**12, 0))", "directive", "it is too large"),
        ("[]; x.append(x)", "directive", "contains itself"),
    ],
)
def test_refusal_declares_nothing(python, value, dialect, reason):
    run = share(python, value, dialect)
    assert run.ename == "ValueError"
    assert run.reply["evalue"].startswith("cannot share `x`: ")
    assert reason in run.reply["evalue"]
    assert python.run(f"%share x --from {dialect}").ename == "NameError"


def test_the_size_limit_is_the_sessions(python):
    python.run("%%boa\n%limit size 100")
    assert share(python, "[0] * 100", "boa", "length(x)").value == "100"
    assert share(python, "[0] * 101", "boa").ename == "ValueError"
    assert share(python, "'a' * 101", "boa").ename == "ValueError"


def test_an_empty_array_keeps_its_type(python):
    assert share(python, "np.array([], dtype=str)", "boa", 'x(0) = "a"; x').value == '["a"]'


def test_copies_are_independent(python):
    share(python, "[[1, 2]]", "directive", "@array.set ($x -> 0) 0 9")
    python.run("%share x --from directive --as y\ny[0][1] = 8")
    assert python.run("x, y").value == "([[1, 2]], [[9, 8]])"
    assert python.run("%%directive\n$x").value == "[[9 2]]"


def test_a_column_is_named_after_itself(python):
    python.run(f"{IMPORTS}\nt = pd.DataFrame({{'size': [1, 2], 'full name': ['a', 'b']}})")
    assert python.run("%%boa\n%share t.size --from python\nsize").value == "[1, 2]"
    cell = """%%boa\n%share 't["full name"]' --from python --as names\nnames"""
    assert python.run(cell).value == '["a", "b"]'
    assert "no column `siz`" in python.run("%%boa\n%share t.siz --from python").reply["evalue"]


def test_bbb_strings_gain_and_lose_their_dollar(python):
    assert share(python, "'hi'", "bbb", 'let w$ = x$ + "!"').reply["status"] == "ok"
    assert python.run("%share w$ --from bbb  # a comment\nw").value == "'hi!'"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("%share n", "needs to know which dialect"),
        ("%share n --from python", "in Python already"),
        ("%share n --from bao", "there is no dialect `bao`"),
        ("%share n --from boa --as class", "not a name in Python"),
    ],
)
def test_a_mistake_in_a_python_cell_is_shown_on_its_line(python, line, message):
    python.run("%%boa\nint n = 1;")
    run = python.run(f"if True:\n    {line}")
    assert message in run.reply["evalue"]
    assert "line 2, column" in run.reply["traceback"][1]


def test_our_own_kernel_says_where_python_can_be_had():
    assert "%load_ext boa_kernel" in Session().run("%share x --from python").error.hint


def test_the_manuals_example(python):
    page = (ROOT / "docs/python-notebooks.md").read_text("utf-8")
    cells = re.findall(r"```ipython\n([^`]*)```(?:\n+```text\n([^`]*)```)?", page)
    assert cells
    for code, shown in cells[1:]:
        run = python.run(code)
        assert (run.reply["status"], run.text) == ("ok", shown)
