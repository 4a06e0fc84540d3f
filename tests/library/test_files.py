"""Reading and writing files from a program."""

import os
import tracemalloc
from pathlib import Path

import pytest

from boa_kernel import Limits, Session
from tests.support.library import in_each_dialect, run, value_of

pytestmark = pytest.mark.usefixtures("_in_empty_folder")
FILE = Path("f.txt")


@pytest.fixture
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@in_each_dialect
def test_writing_appending_and_reading_back(dialect):
    assert not value_of(dialect, 'exists("f.txt")')
    assert run(dialect, 'writefile("f.txt", "é"); appendfile("f.txt", "b\\nc");').ok
    assert FILE.read_bytes() == "éb\nc".encode()
    assert value_of(dialect, 'exists("f.txt")') == 1
    assert value_of(dialect, 'readfile("f.txt")') == "éb\nc"
    assert value_of(dialect, 'readlines("f.txt")') == ["éb", "c"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    FILE.write_bytes(f"#! /café{end}{end}two{end}".encode(encoding))
    assert value_of("boa", 'readlines("f.txt")') == ["#! /café", "", "two"]
    assert run("boa", 'appendfile("f.txt", "é\\n"); appendfile("f.txt", "ü\\n");').ok
    assert FILE.read_bytes() == f"#! /café{end}{end}two{end}é{end}ü{end}".encode(encoding)


@pytest.mark.parametrize(
    ("text", "lines"), [("", []), ("\n", [""]), ("a", ["a"]), ("a\fb\u2028c\n", ["a\fb\u2028c"])]
)
def test_only_line_ends_make_lines(text, lines):
    FILE.write_text(text, encoding="utf-8")
    assert value_of("boa", 'readlines("f.txt")') == lines


def test_a_guessed_encoding_is_pointed_out():
    FILE.write_bytes("one\ncafé".encode("cp1252"))
    result = run("boa", 'readfile("f.txt")')
    assert result.view.value == "one\ncafé"
    assert "Windows-1252" in result.notices[0].message
    assert "line 2" in result.notices[0].hint


def test_appending_what_the_encoding_lacks_changes_nothing():
    FILE.write_bytes(b"caf\xe9")
    error = run("boa", 'appendfile("f.txt", "!"); appendfile("f.txt", "Ж");').error
    assert (error.kind, FILE.read_bytes()) == ("RuntimeError", b"caf\xe9!")


def test_appending_notices_that_another_program_changed_the_file():
    session = Session("boa")
    session.run('appendfile("f.txt", "a");')
    FILE.write_bytes("b".encode("utf-16"))
    session.run('appendfile("f.txt", "c");')
    assert FILE.read_bytes() == "bc".encode("utf-16")


@in_each_dialect
@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('readfile("none.txt")', "cannot read none.txt: no such file or directory"),
        ('readlines("folder")', "cannot read folder: is a directory"),
        ('readfile("")', "cannot read a file whose name is empty"),
        ('readfile("f.txt")', "cannot read f.txt: it holds binary data: line 2 has a NUL"),
        ('appendfile("f.txt", "a")', "cannot append to f.txt: it holds binary data"),
        ('writefile("folder", "")', "cannot write folder: it is a directory"),
        ('appendfile("folder", "")', "cannot write folder: it is a directory"),
        ('writefile("no/f.txt", "")', "cannot write no/f.txt: no such file or directory"),
        ('writefile("locked", "")', "cannot write locked: it is read-only"),
        ("readfile(chr(0))", "cannot read \0: embedded null"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(dialect, call, message):
    Path("folder").mkdir()
    Path("locked").touch(0o444)
    FILE.write_bytes(b"some text\nand then\0")
    error = run(dialect, call).error
    assert error.kind == "RuntimeError"
    assert error.message.startswith(message)
    assert call.partition("(")[0] in error.span.text


def test_a_mistyped_name_gets_a_suggestion():
    Path("words.txt").touch()
    assert run("boa", 'readfile("word.txt")').error.hint == "Did you mean `words.txt`?"


def test_a_large_file_is_refused_before_it_is_read():
    FILE.touch()
    os.truncate(FILE, 60_000_000)
    session = Session("boa")
    session.run("1")
    tracemalloc.start()
    error = session.run('readlines("f.txt")').error
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (error.kind, peak < 1_000_000) == ("LimitError", True)


@pytest.mark.skipif(not Path("/dev/zero").exists(), reason="needs an endless file")
def test_an_endless_file_meets_the_limit():
    assert value_of("boa", 'readfile("/dev/zero")', limits=Limits(size=100)) == "LimitError"


def test_files_work_in_the_deepest_call_allowed():
    code = """function f(int n) = {
        if (n > 1) then { return(f(n - 1)); } else {};
        appendfile("f.txt", "deep");
        return(readfile("f.txt"));
    };
    f(300)"""
    assert value_of("boa", code, limits=Limits(depth=300)) == "deep"
