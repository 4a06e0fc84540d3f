"""BBB's arrays, data and partly numbered files, in a notebook and with the tools."""

from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.text.rendering import headline
from tests.session.test_traces import outcomes
from tests.support.cells import play

TINY = (
    "   rem counts\n   let x = 1\n20 print x;\n   x = x + 1\n   if x < 4 then goto 20\n5  print\n"
)


@pytest.fixture
def bbb(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tiny.bas").write_text(TINY)
    return Session("bbb")


def shown(session):
    return {name: view.text for name, view in session.variables().items()}


def checked(text):
    Path("a.bas").write_text(text)
    return list(map(headline, Session("bbb").check_files("a.bas").errors))


def test_arrays_last_until_run_or_new(bbb):
    cells = ["dim a(1) : a(1) = 5", "10 print a(1)", "run", "dim a(1)", "new", "a(1)"]
    assert play(bbb, *cells) == ["5", "!! NameError", "!! NameError"]


def test_a_stored_subroutine_sees_an_array_that_is_made_later(bbb):
    cells = ["100 print a(2) : return\nstore", "10 dim a(2) : a(2) = 7 : gosub 100"]
    assert play(bbb, *cells, "10 dim a(1) : gosub 100") == ["7", "!! IndexError"]


def test_a_later_dim_may_change_the_number_of_dimensions(bbb):
    assert play(bbb, "dim a(1)", "dim a(0, 1)", "a(1)") == ["!! NameError"]
    assert shown(bbb) == {"a": "[[0, 0]]"}


def test_a_function_comes_back_when_its_array_has_gone(bbb):
    assert play(bbb, "dim sgn(3)", "sgn(3)", "new\nsgn(3)") == ["=> 0", "=> 1"]


def test_an_array_has_brackets_only_if_a_variable_has_its_name(bbb):
    bbb.run('dim a(1), b$(0) : a = 3 : a(1) = 4 : b$(0) = "x"')
    assert shown(bbb) == {"a": "3", "a()": "[0, 4]", "b$": '["x"]'}
    assert bbb.variables()["a()"].type == "integer array(1)"
    cells = ["%%boa\n%share a() --from bbb --as xs\nxs", "%%boa\n%share a --from bbb\na"]
    assert play(bbb, *cells) == ["=> [0, 4]", "=> 3"]
    assert bbb.run("%plot a()").ok
    assert play(bbb, "%plot a") == ["!! TypeError"]


@pytest.mark.parametrize(
    ("value", "use", "expected"),
    [
        ("[4 5]", "v(0) * 10 + v(1)", "=> 45"),
        ("[[1 2 3] [4 5 6]]", "v(1, 2)", "=> 6"),
        ('["a" "b\\"c"]', "len(v$(1))", "=> 3"),
        *[(bad, "1", "!! ValueError") for bad in ("[]", "[[1] [2 3]]", "[1 [2]]", '[1 "a"]')],
        *[(bad, "1", "!! ValueError") for bad in ("[1 32768]", "[1 0.5]")],
    ],
)
def test_arrays_from_another_dialect(bbb, value, use, expected):
    assert bbb.run(f"%%directive\n@var @any v {value}").ok
    assert play(bbb, f"%share v --from directive\n{use}") == [expected]
    assert bool(shown(bbb)) == expected.startswith("=>")


def test_a_cell_reads_its_own_data_each_time(bbb):
    bbb.run("5 data 1\n900 data 9\nstore")
    cell = "10 read a : print a : restore : read a, b : print a; b\n20 data 2, 3"
    assert play(bbb, cell, cell, "read c") == ["2", "23", "2", "23", "!! RuntimeError"]
    assert play(bbb, "run") == ["1", "12"]


def test_a_cell_without_data_reads_on_and_can_be_run_again(bbb):
    first, second = "10 read a : print a", "20 read a : print a"
    assert play(bbb, "900 data 1, 2, 3\nstore", first, second, second, "read a\na") == [
        *("1", "2", "2", "=> 3")
    ]
    assert play(bbb, "900 data 7\nstore", second) == ["7"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[(f"{word} = 7\n{word}", 7) for word in ("restore", "randomize", "data", "on", "rnd")],
        ("data = 7\ndata -5", 2),
        ("data = 7\ndata mod 4", 3),
        ("randomize = 7\nrandomize + 1", 8),
        ("data 4, 5\nread a\nrestore\nread b\na + b", 8),
        ("10 x = pi + 8\nrestore\nrun\nx", 8),
        ("2 ^ 3", 8),
    ],
)
def test_unnumbered_words_are_still_expressions(bbb, cell, value):
    assert bbb.run(cell).value == value


def test_an_unnumbered_line_goes_on_after_its_subroutine(bbb):
    bbb.run("100 print i; : return\n200 end\nstore")
    assert play(bbb, 'for i = 1 to 2 : gosub 100 : next : gosub 200 : print "x"') == ["12x"]


def test_next_alone_continues_a_loop_of_the_cell(bbb):
    bbb.run("100 print k; : next\nstore")
    assert play(bbb, 'for k = 1 to 2 : goto 100\nprint "x"') == ["12x"]


def test_a_computed_jump_reaches_lines_that_were_compiled_without_it(bbb):
    assert play(bbb, "10 print 1\n20 print 2", "goto 10 + 10") == ["1", "2", "2"]


def test_renum_rewrites_every_jump_on_a_line(bbb):
    bbb.run('1 on n goto 2,1 : gosub 2 : print "goto 2"\n2 if n = 1 then 1 : data 1, 2\nstore')
    assert play(bbb, "renum\nlist") == [
        '10 on n goto 20,10 : gosub 20 : print "goto 2"',
        "20 if n = 1 then 10 : data 1, 2",
    ]


def test_a_partly_numbered_cell_keeps_its_meaning_and_its_hint_works(bbb):
    cell = "let x=1\n10 print x\nlet x=x+1\nif x<4 then goto 10"
    result = bbb.run(cell)
    [warning] = result.notices
    assert result.output == "2\n"
    assert "`%%writefile game.bas`" in warning.hint
    assert play(bbb, f"%%writefile game.bas\n{cell}", "%run game.bas")[-3:] == ["1", "2", "3"]
    assert Session("bbb").run(f"{cell}\nstore").notices == []


def test_a_partly_numbered_program_is_listed_and_saved_as_written(bbb):
    assert play(bbb, 'load "tiny.bas"\nrun\nsave "copy.bas"\ngoto 20') == ["123", "4"]
    assert bbb.run("list").output == Path("copy.bas").read_text() == TINY
    assert play(bbb, "list 5") == ["5  print"]


def test_renum_numbers_every_line_of_a_partly_numbered_program(bbb):
    assert play(bbb, 'load "tiny.bas"\ndelete 20') == ["!! RuntimeError"]
    assert play(bbb, "renum\ndelete 40\nlist 10-50") == [
        *("10 rem counts", "20 let x = 1", "30 print x;", "50 if x < 4 then goto 30")
    ]


def test_numbered_lines_replace_a_partly_numbered_program(bbb):
    bbb.run("%run tiny.bas")
    result = bbb.run("3 print 9\nlist")
    assert result.output == "3 print 9\n"
    assert "tiny.bas" in result.notices[0].message


def test_a_repeated_label_is_refused(bbb):
    assert checked("10 print 1\nprint 2\n10 print 3") == [
        "Error: (line 3 of a.bas) two lines have the label 10: give one of them another"
    ]


def test_check_groups_every_error_by_its_cause(bbb):
    text = "10 x = .5\n20 print q(1)\n   y = 1.5\n40 dim b(2.5)\n50 b(1) = sqr(2) : a$ = 1\n"
    places = [message.split(") ")[0] for message in checked(text)]
    assert places == [
        "Error: (lines 10, 40; line 3 of a.bas",
        *["Error: (line 50"] * 2,
        "Error: (line 20",
    ]
    assert len(bbb.run_files("a.bas").errors) == 1


def test_the_trace_has_a_step_for_each_statement(bbb):
    [trace] = bbb.run("%%trace\n10 dim a(1) : a(1) = 7 : if a(1) > 9 then end").displays
    table = trace["text/plain"]
    rows = [" ".join(row.split()[2:]) for row in table.splitlines()[1:4]]
    assert rows == ["10 dim a(1) a = [0, 0]", "a(1) = 7 a(1) = 7", "if a(1) > 9 then false"]


def test_a_busy_program_enters_the_host_only_to_compile(bbb, monkeypatch):
    """Each line is compiled apart, so every jump passes through the loop that runs segments."""
    runner = bbb._workspace.interpreter(bbb._workspace.dialect)._editor.runner
    links, link = [], runner._link
    monkeypatch.setattr(runner, "_link", lambda address: links.append(address) or link(address))
    lines = ["10 dim a(1) : for i = 1 to 900", "20 gosub 50 + i mod 2 : on 1 gosub 50 : restore"]
    lines += ["30 next : end : data 1, 2", "50 read a(0)", "51 a(1) = a(1) + 1 : return"]
    assert play(bbb, *[f"{line}\nstore" for line in lines], "run\na(1)") == ["=> 1800"]
    assert len(links) < 20


def test_completeness_waits_for_next_alone(bbb):
    codes = ["for i = 1 to 2 : for j = 1 to 2 : next", "for i = 1 to 2 : next"]
    assert [bbb.completeness(code).status for code in codes] == ["incomplete", "complete"]


def test_the_stepper_shows_how_each_condition_came_out(bbb):
    cell = "10 if 1 < 2 then if 2 < 1 then end\n20 if 1 < 2 goto 40\n30 end\n40 if 2 < 1 goto 10"
    assert outcomes(bbb.run(f"%%trace\n{cell}")) == [True, False, True, False]
