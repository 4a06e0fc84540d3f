import pytest

from boa_kernel import Session
from boa_kernel.cli.main import main
from boa_kernel.text.source import Source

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
