import codecs

import pytest

from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.files import write_atomically

PROGRAM = 'string s = "café";\nprint(s);\n'
SAVED = {
    "utf-8": PROGRAM.encode(),
    "utf-8 with a mark": PROGRAM.encode("utf-8-sig"),
    "utf-16": PROGRAM.encode("utf-16"),
    "big-endian utf-16": codecs.BOM_UTF16_BE + PROGRAM.encode("utf-16-be"),
    "unmarked utf-16": PROGRAM.encode("utf-16-le"),
    "utf-32": PROGRAM.encode("utf-32"),
    "crlf": PROGRAM.replace("\n", "\r\n").encode(),
    "cr": PROGRAM.replace("\n", "\r").encode(),
    "ctrl-z": PROGRAM.encode() + b"\x1a",
    "non-breaking spaces": PROGRAM.replace(" ", "\xa0").encode(),
    "interpreter line": b"#!/usr/bin/env -S boa-kernel run\n" + PROGRAM.encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_file_runs_however_it_was_saved(boa, tmp_path, data):
    (tmp_path / "a.boa").write_bytes(data)
    result = boa.run_files(tmp_path / "a.boa")
    assert (result.output, result.errors, result.notices) == ("café\n", (), [])


def test_windows_code_page_is_read_with_a_warning(boa, tmp_path):
    (tmp_path / "a.boa").write_bytes(PROGRAM.encode("cp1252"))
    result = boa.run_files(tmp_path / "a.boa")
    assert result.output == "café\n"
    assert [notice.span.text for notice in result.notices] == ["é"]


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"\x81\x8d", "SyntaxError"),
        (b"PK\x03\x04 zip\0file", "SyntaxError"),
        (b" " * 5_000_001, "LimitError"),
    ],
    ids=["undecodable", "binary", "huge"],
)
def test_file_that_is_no_program_is_named_in_the_error(boa, tmp_path, data, kind):
    (tmp_path / "a.boa").write_bytes(data)
    error = boa.run_files(tmp_path / "a.boa").error
    assert error.kind == kind
    assert "a.boa" in error.message


def test_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "kept"
    write_atomically(path, b"old")
    monkeypatch.setattr("pathlib.Path.replace", disk_full)
    with pytest.raises(ProgramError, match="no space"):
        write_atomically(path, b"new")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("kept", b"old")]
