"""`check --strict`, against the grammar in the 1997 specification."""

import pytest

from boa_kernel import Session
from boa_kernel.cli.main import main
from boa_kernel.text.source import Source

ORIGINAL = """\
10 ' rem: go to
20 input "go to; then: " a, b$
30 for then = -1 to abs(a) step 2
40 let rem = len(str(then)) mod 2 - val("1") ' rem : rem
50 if not rem < 1 and b$ <> "rem" or then = 2 goto 70
60 print rem, "a : b";
70 next then
80 gosub 100
90 end
100 let stop = (data + rnd) * 2
110 print ""
120 return
"""


def findings(text):
    errors = Session("bbb").check_files(Source("a.bas", text), strict=True).errors
    return [each.message.partition("the 1997 language has no ")[2] for each in errors]


def test_the_whole_original_grammar_passes():
    assert findings(ORIGINAL) == []


@pytest.mark.parametrize(
    ("line", "lacked"),
    [
        ("let a = 1 : end", "`:`"),
        ("end :", "`:`"),
        ("if a = 1 then end", "statement after a condition"),
        ("if a = 1 then 10", "`then`"),
        ("if a = (1) then goto 10", "`then`"),
        ("next", "`next` without"),
        ("data 1", "`data`"),
        ("read a", "`read`"),
        ("restore", "`restore`"),
        ("on a gosub 10", "`on`"),
        ("goto (10)", "computed"),
        ("randomize", "`randomize`"),
        ("let a = 1 + abs(rnd(6))", "`rnd`"),
        ("let a$ = str$(1)", "`str$`"),
        ("print tab(2)", "`tab`"),
        ("let a = 2 ^ 2", "`^`"),
        ("rem a : b", "`rem`"),
        ("end  rem a", "`rem`"),
        ("a = 1", "without `let`"),
        ("stop", "`stop`"),
        ("go to 10", "one word"),
        ("if a = 1 go to 10", "one word"),
        ("let a = +1", "sign"),
        ('input "a"; a', "prompt"),
        ("for i = 1 to 2 step -1", "`step`"),
        ("for i = 1 to 2 step (1)", "`step`"),
        ("print", "alone"),
        ("print 1; 2", "between the items"),
        *[(f"print {items}", "left out") for items in ("1,", ", 1", "1,, 2", ";")],
    ],
)
def test_each_addition_and_spelling_is_listed_once(line, lacked):
    [finding] = findings(f"10 {line}")
    assert lacked in finding


def test_the_command_groups_by_cause_and_fails(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.bas").write_text("' a title\n10 dim a(1)\n20 print a(1)\nrun\n")
    (tmp_path / "a.boa").write_text("print(1);")
    assert main(["check", "a.bas"]) == 0
    assert main(["check", "--strict", "a.bas"]) == 1
    assert capsys.readouterr().err.splitlines() == [
        "Error: (line 10) the 1997 language has no `dim`",
        "Error: (lines 10, 20) the 1997 language has no arrays",
        "Error: (line 4 of a.bas) the 1997 language has no command `run`",
        "Error: (line 1 of a.bas) the 1997 language has no line without a number",
    ]
    assert main(["check", "--strict", "a.boa"]) == 2
