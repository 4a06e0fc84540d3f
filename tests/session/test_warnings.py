import pytest

from boa_kernel import Session, render
from boa_kernel.cli.main import main
from boa_kernel.text.source import Source
from tests.support.programs import ScriptedConsole

ODD = "int x = 50; 1 < x < 10"


def is_warned(session, cell=ODD):
    result = session.run(cell)
    assert result.value == 1
    return bool(result.notices)


def test_magic_switches_warnings_from_its_own_cell_on(boa):
    assert is_warned(boa)
    assert not is_warned(boa, f"%warnings off\n{ODD}")
    assert not is_warned(boa)
    assert boa.run("%warnings").output == "Warnings are off.\n"
    assert is_warned(boa, f"%warnings on\n{ODD}")


def test_switch_holds_in_every_dialect(boa):
    assert boa.run("%%bbb\nx = x").notices
    boa.run("%warnings off")
    assert not boa.run("%%bbb\nx = x").notices


def test_cell_with_an_error_does_not_switch(boa):
    assert not boa.run("%warnings off\n1 +").ok
    assert boa.run("%warnings never").error.kind == "UsageError"
    assert is_warned(boa)


@pytest.mark.parametrize("at_first", [True, False])
def test_reset_restores_the_first_setting(at_first):
    session = Session("boa", warnings=at_first)
    assert is_warned(session) == at_first
    assert bool(session.check_files(Source("a.boa", ODD)).notices) == at_first
    session.run(f"%warnings {'off' if at_first else 'on'}")
    session.run("%reset")
    assert is_warned(session) == at_first


def test_notices_are_still_shown(boa):
    boa.run("%warnings off\nint n; function f() = { return(n); };")
    assert [each.kind for each in boa.run("string n;").notices] == ["Notice"]


def test_three_warnings_of_one_kind_are_shown_for_each_cell(boa):
    cell = "".join(f"int x{n}; x{n} = x{n};" for n in range(10)) + ODD
    for _ in range(2):
        *repeats, other = boa.run(cell).notices
        assert ["further warnings" in each.hint for each in repeats] == [False, False, True]
        assert "compares the result" in other.message


@pytest.mark.parametrize("command", ["run", "check"])
def test_command_line_flag(command, tmp_path, capsys):
    (path := tmp_path / "odd.boa").write_text("int x = 50; print(1 < x < 10);")
    assert main([command, str(path)]) == 0
    warned = capsys.readouterr()
    assert warned.err.startswith("Warning:")
    assert main([command, "--no-warnings", str(path)]) == 0
    assert capsys.readouterr() == (warned.out, "")


def test_object_file_is_not_warned_of_again(tmp_path):
    (source := tmp_path / "main.bs").write_text(
        "module MAIN {}; function main() -> Void { Double half = 1 / 2; show(half); };"
    )
    assert Session("boboscript").build_files(source).notices
    result = Session("boboscript").run_files(source.with_suffix(".bobj"))
    assert (result.errors, result.notices) == ((), [])


ANALYSED = {
    "boa": "print(1);",
    "boboscript": "print(1);",
    "directive": "@print 1",
    "bbb": "print 1",
}


def broken(*_):
    raise LookupError("a bug")


@pytest.mark.parametrize("dialect", ANALYSED)
def test_bug_in_an_analysis_shows_only_in_tests_and_only_with_warnings_on(dialect, monkeypatch):
    session, cell = Session(dialect), ANALYSED[dialect]
    monkeypatch.setattr(f"boa_kernel.dialects.{dialect}.interpreter.warnings", broken)
    assert session.run(cell).error.kind == "InternalError"
    assert session.run(f"%warnings off\n{cell}").output == "1\n"
    monkeypatch.delenv("BOA_VERIFY_IR")
    assert session.run(f"%warnings on\n{cell}").output == "1\n"


@pytest.mark.parametrize(
    ("dialect", "cell", "hinter"),
    [
        ("boa", "print(y);", "dialects.habits.rules.Habits.explain"),
        ("boboscript", "print(y);", "dialects.habits.rules.Habits.explain"),
        ("boa", "print(y);", "session.session.followed_through"),
        ("directive", "@print $y", "dialects.directive.interpreter.after_running"),
    ],
)
def test_bug_in_a_hint_leaves_the_error_as_it_was(dialect, cell, hinter, monkeypatch):
    monkeypatch.setattr(f"boa_kernel.{hinter}", broken)
    monkeypatch.delenv("BOA_VERIFY_IR")
    assert Session(dialect).run(cell).error.kind == "NameError"


def test_text_typed_for_a_bbb_number_suggests_a_string_variable():
    session = Session("bbb", console=ScriptedConsole(["Ada"]))
    assert "call it `who$`" in session.run("input who").error.hint


def test_correction_that_only_removes_a_line_shows_no_other_line():
    body = "for (Int i = 0; i < n; i++) {\nif (i == 2) { return 1; }\nreturn 0;\n}\nreturn 0;"
    [warning] = Session("boboscript").run(f"function f(Int n) -> Int {{\n{body}\n}};").notices
    assert warning.fix
    assert "Corrected" not in render(warning)
