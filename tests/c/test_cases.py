"""C agrees with the kernel on each line of cases/*.txt, below the definitions that they share."""

import os
import re
from pathlib import Path

from boa_kernel.dialects.boboscript.c.code.library import SUPPORTED
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.runtime.library import drawing
from tests.support.c_programs import assert_agree, assert_cases_agree, c_files

CASES = Path(__file__).parent / "cases"
WHOLE_PROGRAMS = [
    'extern "no-such-library" function f() -> Void;',
    'extern "c" function no_such_function() -> Void;',
    "function f() -> Int { return late; }; Int early = f(); Int late;",
]
NOT_IN_THE_KERNEL = {"the stack is full, with %n calls in progress"}


def prepare_files(folder):
    text = "é one\r\ntwo €\r\n"
    contents = {
        f"{e}.txt": text.encode(e)
        for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    }
    contents |= {
        "dos.txt": b"a\rb\x1a\r\n",
        "binary.txt": b"some\ntext with one \0 in it",
        "undefined.txt": b"abc\x81",
        "cut.txt": "a😀".encode("utf-16")[:-2],
        "private.txt": b"",
        "read-only.txt": b"",
    }
    for name, data in contents.items():
        (folder / name).write_bytes(data)
    (folder / "private.txt").chmod(0o600)
    (folder / "read-only.txt").chmod(0o400)
    (folder / "folder").mkdir()
    (folder / "link").symlink_to("utf-8.txt")
    (folder / "large.txt").symlink_to("/dev/zero")
    os.mkfifo(folder / "pipe")


def check(builder, name, **options):
    definitions, cases = (CASES / f"{name}.txt").read_text("utf-8").split("\n---\n")
    return assert_cases_agree(builder, definitions, cases.splitlines(), **options)


def test_meaning(builder):
    assert [each.error for each in check(builder, "meaning") if each.error] == []


def test_every_message_of_the_runtime_is_the_kernels(builder):
    """The runtime has its own copy of the wording, so each message must be met here."""
    outcomes = check(builder, "faults") + check(builder, "files", prepare=prepare_files)
    outcomes += [assert_agree(builder, each) for each in WHOLE_PROGRAMS]
    met = [each.error[1] for each in outcomes if each.error]
    runtime = "".join(text for name, text in c_files("").items() if name.endswith(".c"))
    calls = re.findall(r"\bFAIL\((.*?)\);\n", runtime, re.DOTALL)
    formats = {re.findall(r'"((?:[^"\\]|\\.)*)"', each)[-1] for each in calls}
    formats = {each for each in formats if " " in each} - NOT_IN_THE_KERNEL
    assert len(formats) > 40

    def is_met(format_):
        parts = re.split("%.", re.sub(r"\\(.)", r"\1", format_))
        return any(re.fullmatch(".*".join(map(re.escape, parts)), each) for each in met)

    assert [each for each in formats if not is_met(each)] == []


def test_only_drawing_and_show_are_missing():
    refused = {each.name for each in drawing.TOPIC.functions} | {"show"}
    assert LIBRARY.keys() - SUPPORTED == refused & LIBRARY.keys()
