import codecs
import os
import stat
from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.files import write_atomically
from tests.support.cells import play

# Each prints café, then divides by zero on line 4. Its first line is blank.
PROGRAMS = {
    "a.boa": '\n# note #\n  string s = "café"; print(s);\n  print(1 % 0);\n',
    "d.boa": '\n# note\n  @var @string s "café" @print $s\n  @print (1 / 0)\n',
    "b.bs": (
        "\nmodule MAIN { Int main() }; // note\n"
        'function main() -> Int { Int n; print("café");\n  return 1 / n; };\n'
    ),
    "c.BAS": '\n10 rem note\n  20 print "café"\n  30 print 1 / 0\n',
}
WAYS_IN = {
    **{f"%run {name}": name for name in PROGRAMS},
    **{f"%load {name}": name for name in PROGRAMS},
    "%%directive\n@import d": "d.boa",
    '%%bbb\nload "c.BAS"\nrun': "c.BAS",
}
SAVED = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: codecs.BOM_UTF8 + text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian utf-16": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "unmarked utf-16": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: f"{text}\n \t\n\f\n".encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "ctrl-z": lambda text: text.rstrip().encode() + b"\x1a",
    "ctrl-z and a line end": lambda text: text.encode() + b"\x1a\r\n",
    "ctrl-z after utf-16": lambda text: text.encode("utf-16") + b"\x1a",
    "interpreter line": lambda text: f"#!/usr/bin/env -S boa-kernel run{text}".encode("utf-8-sig"),
}


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("cell", WAYS_IN)
def test_file_runs_however_it_was_saved(boa, cell, saved):
    name = WAYS_IN[cell]
    Path(name).write_bytes(SAVED[saved](PROGRAMS[name]))
    result = boa.run(cell)
    assert [each.span.text for each in result.notices] == ["é"] * (saved == "windows-1252")
    line = 4
    if result.next_input:
        line += result.next_input.startswith("%%")
        result = boa.run(result.next_input)
    assert (result.output, result.error.kind) == ("café\n", "ZeroDivisionError")
    assert result.error.span.position.line == line


@pytest.mark.parametrize("saved", SAVED)
def test_run_files_reads_them_too(saved):
    Path("c.BAS").write_bytes(SAVED[saved](PROGRAMS["c.BAS"]))
    assert Session("bbb").run_files("c.BAS").output == "café\n"


@pytest.mark.parametrize("cell", WAYS_IN)
@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"\x81\x8d", "SyntaxError"),
        (b"PK\x03\x04 zip\0file", "SyntaxError"),
        (b" " * 5_000_001, "LimitError"),
    ],
    ids=["undecodable", "binary", "huge"],
)
def test_file_that_is_no_program_is_named_in_the_error(boa, cell, data, kind):
    Path(WAYS_IN[cell]).write_bytes(data)
    error = boa.run(cell).error
    assert error.kind == kind
    assert WAYS_IN[cell] in error.message


@pytest.mark.parametrize("saved", SAVED)
def test_appending_keeps_a_file_readable(boa, saved):
    Path("c.bas").write_bytes(SAVED[saved]('\n10 print "é"\n'))
    assert play(boa, '%%writefile -a c.bas\n20 print "ü"', "%run c.bas")[1:] == ["é", "ü"]


def test_appending_keeps_the_line_ends(boa):
    Path("f").write_bytes(b"a\r\nb")
    boa.run("%%writefile -a f\nc\nd")
    assert Path("f").read_bytes() == b"a\r\nb\r\nc\r\nd\r\n"


def test_appending_refuses_what_the_encoding_lacks(boa):
    Path("f").write_bytes(b"\xe9\n")
    assert "U+03BB" in boa.run("%%writefile -a f\nλ").error.message
    assert Path("f").read_bytes() == b"\xe9\n"


def test_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "kept"
    write_atomically(path, b"old")
    monkeypatch.setattr("pathlib.Path.replace", disk_full)
    with pytest.raises(ProgramError, match="no space"):
        write_atomically(path, b"new")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("kept", b"old")]


def test_writing_follows_a_link_and_keeps_the_mode():
    target = Path("n" * 255)
    target.touch(0o700)
    Path("link").symlink_to(target)
    write_atomically(Path("link"), b"new")
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o700)
    assert Path("link").is_symlink()


@pytest.mark.parametrize(
    "make",
    [lambda path: path.symlink_to(path), lambda path: path.touch(0o444), Path.mkdir, os.mkfifo],
    ids=["link to itself", "read-only", "folder", "pipe"],
)
def test_only_a_writable_file_is_replaced(boa, make):
    make(path := Path("f"))
    before = path.lstat().st_ino
    cells = ["%%writefile f\n1", "%%writefile -a f\n1", '%%bbb\nsave "f"']
    assert play(boa, *cells) == ["!! UsageError", "!! UsageError", "!! RuntimeError"]
    assert [each.lstat().st_ino for each in Path().iterdir()] == [before]
