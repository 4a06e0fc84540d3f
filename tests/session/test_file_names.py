"""Completing, quoting and expanding the names of files. In each sample, `‸` is the cursor."""

import sys
from pathlib import Path

import pytest

from boa_kernel import Session
from tests.support.cells import play

NAMES = ["week one.bbb", "Weekly.bbb", "it's here.bbb", "'quoted.bbb", "--odd.bbb", "é 𝐚.bbb"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    for folder in ("work/my lessons", "home"):
        (tmp_path / folder).mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "work")
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    for name in [*NAMES, ".hidden.bbb", "my lessons/a.bbb", "../home/at home.bbb"]:
        Path(name).write_text("10 print 42\n", encoding="utf-8")


def completed(sample, dialect="bbb"):
    before, after = sample.split("‸")
    start, entries = Session(dialect).complete(before + after, len(before))
    return [before[:start] + entry.name + after for entry in entries]


@pytest.mark.parametrize("command", ["%run", "%run Weekly.bbb", "%load", "%%writefile -a", "LOAD"])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("wee‸", '"week one.bbb"'),
        ('"wee‸', '"week one.bbb"'),
        ('"week ‸', '"week one.bbb"'),
        ('"week o‸"', '"week one.bbb"'),
        ('"W‸', '"Weekly.bbb"'),
        ("my‸", '"my lessons/'),
        ('"my‸"', '"my lessons/"'),
        ('"my lessons/‸', '"my lessons/a.bbb"'),
        ("~/at‸", '"~/at home.bbb"'),
        ('".h‸', '".hidden.bbb"'),
    ],
)
def test_completion_quotes_a_name(command, typed, expected):
    assert completed(f"{command} {typed}") == [f"{command} {expected}"]


@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        ("%run W‸", ["%run Weekly.bbb"]),
        ("%run ~‸", ["%run ~/"]),
        ("%run 'wee‸", ["%run 'week one.bbb'"]),
        ("%run 'it‸", ['%run "it\'s here.bbb"']),
        ("%run 'it‸'", []),
        ('%run "my lessons/"‸', ['%run "my lessons/a.bbb"']),
        ('%run "wee‸ "Weekly.bbb"', ['%run "week one.bbb" "Weekly.bbb"']),
        ("%load --dialect bo‸", ["%load --dialect boa", "%load --dialect boboscript"]),
        ("%run nowhere/‸", []),
        ("%run ~\0/‸", []),
        ("10 print 1\nsave W‸", ['10 print 1\nsave "Weekly.bbb"']),
        ('print "wee‸', []),
        ('%%boa\nload "wee‸', []),
    ],
)
def test_completion(sample, expected):
    assert completed(sample) == expected


@pytest.mark.parametrize(("command", "then"), [("%run", ""), ("load", "\nrun")])
def test_every_file_that_is_offered_can_be_run(command, then):
    lines = [line for line in completed(f"{command} ‸") if not line.endswith("/")]
    assert [Session("bbb").run(line + then).output for line in lines] == ["42\n"] * len(NAMES)


@pytest.mark.parametrize("magic", ["%run", "%load", "%%writefile"])
def test_unquoted_spaces_are_explained(boa, magic):
    assert "needs quotes" in boa.run(f"{magic} week one.bbb").error.message


def test_tilde_is_the_home_folder(tmp_path):
    cells = ['load "~/at home.bbb"\nsave "~/b.bbb"', "%%writefile -a ~/b.bbb\n20 print 7"]
    assert play(Session("bbb"), *cells, "%run ~/b.bbb") == ["Appending to ~/b.bbb", "42", "7"]
    assert (tmp_path / "home/b.bbb").read_text("utf-8") == "10 print 42\n20 print 7\n"
    assert Session("bbb").run_files("~/b.bbb").output == "42\n7\n"


def test_a_folder_that_is_called_tilde_can_still_be_used(tmp_path):
    Path("~").mkdir()
    assert Session("bbb").run('10 print 1\nsave "./~/c.bbb"').ok
    assert [path.parent for path in tmp_path.rglob("c.bbb")] == [tmp_path / "work/~"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows guesses any user's folder")
def test_an_unknown_users_folder_is_a_missing_file():
    assert "cannot read ~no-one/a.bbb" in Session("bbb").run('load "~no-one/a.bbb"').error.message
