"""BBB's stored program, its commands, and its errors' form."""

import random

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.bbb.syntax import parser
from tests.support.cells import play
from tests.support.programs import ScriptedConsole, programs

SUBROUTINE = '1000 print "sub"\n1010 return\nstore'


@pytest.fixture
def bbb(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Session("bbb")


@pytest.mark.parametrize("program", [p for p in programs("bbb") if not p.is_valid], ids=str)
def test_every_failure_is_one_line_that_names_the_line(program, bbb):
    [(position, _)] = program.marks("error")
    number = program.text.split("\n")[position - 1].split()[0]
    console = ScriptedConsole(program.answers)
    headline = render(Session("bbb", console=console).run_files(program.path).error).split("\n")[0]
    where = number if number.isdigit() else f"{position} of {program.path}"
    assert headline.startswith(f"Error: (line {where}) ")


@pytest.mark.parametrize(
    "program",
    [p for p in programs("bbb") if p.is_valid and p.path.parent.name != "partly_numbered"],
    ids=str,
)
def test_program_entered_a_line_to_a_cell_and_renumbered(program):
    """Every jump then crosses from one piece of compiled code to another."""
    console = ScriptedConsole(program.answers * 2)
    session = Session("bbb", console=console)
    for line in program.text.splitlines():
        assert session.run(f"{line}\nstore").ok
    for cell in ("run", "run" if "computed" in program.path.name else "renum 1, 1\nrun"):
        console.text = ""
        assert session.run(cell).ok
        assert console.lines == program.output


def test_cell_replaces_its_whole_range(bbb):
    bbb.run("5 '\n10 print 1\n15 print 2\n20 print 3\n30 print 4")
    shown = play(bbb, "10 print 7\n20 print 8", "list")
    assert shown == ["7", "8", "5 '", "10 print 7", "20 print 8", "30 print 4"]


def test_cell_stops_at_its_end_but_jumps_reach_everything(bbb):
    bbb.run("30 print 3\n40 print 4\nstore")
    assert play(bbb, "10 print 1", "20 goto 30", "run") == ["1", "3", "4", "1", "3", "4"]


def test_call_on_a_cells_last_line_ends_the_cell(bbb):
    assert play(bbb, SUBROUTINE, "10 gosub 1000") == ["sub"]


def test_editing_the_middle_of_a_compiled_program(bbb):
    bbb.run("10 for i = 1 to 2\n20 print i;\n30 next i\n40 print")
    assert play(bbb, '25 print "x";\nrun', "delete 20\nrun", "goto 40") == ["1x2x", "xx", ""]


def test_jump_to_a_line_that_nothing_jumped_to_before(bbb):
    bbb.run("10 print 1\n20 print 2\n30 print 3")
    assert play(bbb, "goto 20", "5 goto 30") == ["2", "3", "3"]


def test_variables_last_until_run_or_new(bbb):
    cells = [
        "10 n = n + 1",
        "10 n = n + 1",
        "n",
        "run",
        "n",
        'a$ = "x"\nnew',
        "str(n) + a$",
        "list",
    ]
    assert play(bbb, *cells) == ["=> 2", "=> 1", '=> "0"']


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("42", ["=> 42"]),
        ("10 - 3", ["=> 7"]),
        ("10 mod 3", ["=> 1"]),
        ("-5", ["=> -5"]),
        ('"a\\" + "b"', ['=> "a\\b"']),
        ("x = 2\nx * 2 ' a comment\n\n", ["=> 4"]),
        ("1 + 1\nx = 2", []),
        ("10 ' a comment\nlist", ["10 ' a comment"]),
        ("' a title\nrem and another\n10 print 1", ["1"]),
        ("10 print 1\n2 + 3", ["=> 5"]),
        ("end\n5", []),
        ("for i = 1 to 3\nprint i;\nnext i\ni", ["123", "=> 4"]),
        ("10 print 1\n20 end\n30 print 3\ngoto 10\nprint 2", ["1", "2"]),
        ("10 print 1\ngosub 10\nprint 2", ["1", "2"]),
        ("new\n10 print 1\nrun\nprint 2", ["1", "2"]),
        ("10 mod 0", ["!! ZeroDivisionError"]),
    ],
)
def test_kinds_of_cell(bbb, cell, shown):
    assert play(bbb, cell) == shown


def test_stacks_start_empty(bbb):
    cells = ["10 for i = 1 to 5\n20 gosub 30\n30 end", "next i", "return"]
    assert play(bbb, *cells) == ["!! RuntimeError"] * 2


def test_program_and_variables_survive_errors(bbb):
    cells = ["10 x = 5\n20 print 1 / 0", '10 x = 6\n20 x = "a"', "x", "list 10"]
    assert play(bbb, *cells) == ["!! ZeroDivisionError", "!! TypeError", "=> 5", "10 x = 5"]


def test_notice_only_when_another_cell_removes_subroutines(bbb):
    assert [len(bbb.run(SUBROUTINE).notices) for _ in range(2)] == [0, 0]
    assert bbb.run("10 end\n999 end").notices == []
    [notice] = bbb.run("10 end\n1005 end").notices
    assert "1 line of the subroutines from Cell In[2]" in notice.message


def test_list_and_delete_ranges(bbb):
    def numbers(command):
        return [int(line.split()[0]) for line in play(bbb, command)]

    bbb.run("10 '\n20 '\n30 '\n40 '")
    assert [numbers(f"list {text}") for text in ("15-30", "20", "30-", "-20", "25")] == [
        [20, 30],
        [20],
        [30, 40],
        [10, 20],
        [],
    ]
    assert numbers("delete 20-30\nlist") == [10, 40]
    assert play(bbb, "delete", "list 30-20") == ["!! SyntaxError"] * 2


def test_renum_rewrites_only_jump_targets(bbb):
    bbb.run('1 IF x=3 THEN 3 \' goto 3\n2 gosub 003\n3 print "goto 1"; 1\n4 go to 777\nstore')
    result = bbb.run("renum\nlist")
    assert result.output.splitlines() == [
        "10 IF x=3 THEN 30 ' goto 3",
        "20 gosub 30",
        '30 print "goto 1"; 1',
        "40 go to 777",
    ]
    assert [notice.span.text for notice in result.notices] == ["777"]


@pytest.mark.parametrize("command", ["renum 32760", "renum 10, 0", "renum 0", "renum 1000"])
def test_refused_renum_changes_nothing(bbb, command):
    lines = ["1 goto 2 '".ljust(81, "x"), "2 end"]
    bbb.run("\n".join(lines))
    assert not bbb.run(command).ok
    assert play(bbb, "list") == lines


def test_longest_line(bbb):
    assert play(bbb, "10 '".ljust(82, "x") + "   ", "10 '".ljust(83, "x")) == ["!! SyntaxError"]


def test_save_and_load(bbb, tmp_path):
    bbb.run('20 print "é"\n10 rem first\nsave "a b.bbb"')
    assert (tmp_path / "a b.bbb").read_text("utf-8") == '10 rem first\n20 print "é"\n'
    assert play(bbb, '30 print 3\nload "a b.bbb"\nrun') == ["é"]


@pytest.mark.parametrize("text", [None, "10 oops", "10 end\nnew"])
def test_failed_load_keeps_the_program(bbb, tmp_path, text):
    if text:
        (tmp_path / "a").write_text(text)
    bbb.run("10 end")
    assert render(bbb.run('load "a"').error).startswith("Error: ")
    assert play(bbb, "list") == ["10 end"]


def test_save_to_a_missing_folder(bbb):
    assert play(bbb, 'save "no/such"', 'save ""') == ["!! RuntimeError"] * 2


def test_prompts_and_a_bad_answer_that_changes_nothing():
    console = ScriptedConsole(["1", "x"])
    session = Session("bbb", console=console)
    assert session.run('input "Two: " a, b').error.kind == "ValueError"
    assert (console.prompts, session.run("a").value) == (["Two: ", "? "], 0)


def test_gosub_depth_is_exact(bbb):
    program = "10 n = 0\n20 n = n + 1\n30 if n > {} goto 50\n40 gosub 20\n50 end"
    shown = play(bbb, "%limit depth 3", program.format(3), program.format(4))
    assert shown == ["!! RecursionError"]


def test_limits_on_unnumbered_lines(bbb):
    cells = ["(" * 500 + "1" + ")" * 500, "(" * 501 + "1" + ")" * 501, "+".join(["1"] * 10_000)]
    assert play(bbb, *cells) == ["=> 1", "!! LimitError", "=> 10000"]


def test_largest_program_runs_and_is_not_parsed_again(bbb, monkeypatch):
    """Each pair of lines counts, then jumps to a pair far away."""
    starts = list(range(3, 32760, 2))
    random.Random(0).shuffle(starts)
    route = [1, *starts]
    lines = [f"{line} n = n + 1" for line in route]
    lines += [f"{line + 1} goto {to}" for line, to in zip(route, starts, strict=False)]
    lines.append(f"{route[-1] + 1} end")
    assert len(lines) == 32760
    assert play(bbb, "\n".join(lines), "n") == ["=> 16380"]

    parsed, match_each = [], parser.GRAMMAR.match_each

    def spy(rule, line, builder):
        parsed.append(line.text)
        return match_each(rule, line, builder)

    monkeypatch.setattr(parser.GRAMMAR, "match_each", spy)
    assert play(bbb, "501 n = n + 2\nrun\nn") == ["=> 16381"]
    assert parsed == ["501 n = n + 2", "run", "n"]
