"""`build --to c`, `build --to exe` and `%%show c`, as a user meets them."""

import os
import re
import signal
import subprocess
from html import unescape
from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.cli.main import main
from tests.support.c_programs import assert_cases_agree, collecting_builder
from tests.support.toolchain import c_compiler, require_program

GEO = "module GEO { Int area(Int, Int) };\nfunction area(Int w, Int h) -> Int { return w * h; };"
MAIN = 'module MAIN {};\nfunction main() -> Int { print(area(Int(input("")), 7)); return 3; };'
NO_LIBGC = "never free any memory"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CC", c_compiler())
    monkeypatch.setenv("CFLAGS", "-O0 -Wall -Wextra -Werror")
    Path("geo.bs").write_text(GEO)
    Path("main.bs").write_text(MAIN)


@pytest.fixture
def build(capsys):
    def run(arguments):
        return main(["build", *arguments.split()]), capsys.readouterr().err

    return run


@pytest.fixture
def without_libgc(monkeypatch):
    Path("hidden").mkdir()
    Path("hidden/gc.h").write_text("#error not installed\n")
    monkeypatch.setenv("CPPFLAGS", f"-I{Path('hidden').resolve()}")


def output_of(*command, typed="6\n"):
    done = subprocess.run(command, input=typed, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stdout, done.stderr


def test_folder_of_c_builds_with_make(build):
    assert build("geo.bs") == (0, "")
    Path("geo.bs").unlink()
    assert build("--to c main.bs geo.bobj -o out/c") == (0, "")
    assert {"geo.c", "geo.h", "main.c", "main.h", "Makefile"} < {*os.listdir("out/c")}  # noqa: PTH208
    assert output_of(require_program("make"), "-s", "-C", "out/c") == (0, "", "")
    assert output_of("out/c/program") == (3, "42\n", "")
    assert output_of("out/c/program", typed="2000000000\n") == (
        1,
        "",
        "OverflowError: 14000000000 does not fit in 32 bits\n"
        "  --> geo.bobj, line 2\n"
        " 2 | function area(Int w, Int h) -> Int { return w * h; };\n"
        "Hint: These integers go from -2147483648 to 2147483647.\n",
    )

    dates = {each: each.stat().st_mtime_ns for each in Path("out/c").iterdir()}
    Path("main.bs").write_text(MAIN.replace("7", "8"))
    assert build("--to c main.bs geo.bobj -o out/c") == (0, "")
    assert [each.name for each in dates if each.stat().st_mtime_ns != dates[each]] == ["main.c"]


def test_modules_without_main_make_a_library(build, without_libgc):
    status, errors = build("--to c geo.bs -o out")
    assert (status, NO_LIBGC in errors) == (0, True)
    status, _, errors = output_of(require_program("make"), "-s", "-C", "out")
    assert (status, NO_LIBGC in errors) == (0, True)
    Path("use.c").write_text(
        '#include "geo.h"\nint main(void) { bs_start(); return GEO_area(2, 3); }'
    )
    libraries = output_of("make", "-s", "-C", "out", "libs")[1].split()
    assert output_of(c_compiler(), "-Iout", "use.c", "out/libprogram.a", *libraries)[0] == 0
    assert output_of("./a.out")[0] == 6


def test_program_without_libgc_works_and_build_says_so(build, without_libgc):
    status, errors = build("--to exe main.bs geo.bs -o areas")
    assert (status, NO_LIBGC in errors) == (0, True)
    assert output_of("./areas") == (3, "42\n", "")


def test_endless_allocation_stays_in_bounded_memory_until_interrupted(build):
    Path("main.bs").write_text("""module MAIN {};
        class Node { Node next; String name; Int[] cells; Node() { cells = new Int[10000]; }; };
        function main() -> Void {
            Node kept = new Node();
            kept.name = String(12) + "3";
            for (Int round = 0; true; round++) {
                Node a = new Node(), b = new Node();
                a.next = b; b.next = a;
                a.name = pad(String(round), 20000);
                if (round == 20000) { print(kept.name); input(""); }
            }
        };""")
    assert build("--to exe main.bs -o churn --no-warnings") == (0, "")
    pipe = subprocess.PIPE
    with subprocess.Popen(["./churn"], stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        # It has allocated 2 GB by now.
        assert process.stdout.readline() == "123\n"
        status = Path(f"/proc/{process.pid}/status").read_text()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
        assert process.stderr.read() == "KeyboardInterrupt: the program was interrupted\n"
    assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 50_000


def test_optimised_code_with_the_collector_agrees_too(tmp_path, monkeypatch):
    # The last case needs several collections, which would free anything that they could not see.
    monkeypatch.setenv("GC_MAXIMUM_HEAP_SIZE", "64M")
    text = (Path(__file__).parent / "cases/meaning.txt").read_text("utf-8")
    definitions, cases = text.split("\n---\n")
    kept = """String[] names = new String[500]; Grid[500] grids; StringMap m = new StringMap();
        for (Int i = 0; i < 500; i++) {
            names[i] = String(i) + "é"; grids[i] = new Grid(3); grids[i].cells[2][3] = i;
            m.put(names[i], names[i] + "!"); pad("", 300000);
        }
        for (Int i = 0; i < 500; i++) write(names[i], grids[i].cells[2][3], m.get(names[i], ""));"""
    assert_cases_agree(
        collecting_builder(tmp_path), definitions, [*cases.splitlines(), " ".join(kept.split())]
    )


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("--to c main.bs geo.bs", 2, "needs `-o DIR`"),
        ("--to exe main.bs geo.bs", 2, "needs `-o NAME`"),
        ("main.bs geo.bs -o out", 2, "`-o` goes with"),
        ("--to c main.bs -o out", 1, "`area` is not declared"),
        ("--to exe geo.bs -o out", 1, "none of these files is the module MAIN"),
        ("--to exe main.bs geo.bs -o geo.bs", 2, "is the name of a source"),
        ("--to exe main.bs geo.bs -o other.bs", 2, "is the name of a source"),
        ("--to c main.bs geo.bs -o geo.bs", 2, "cannot make the folder geo.bs"),
        ("--to c main.bs geo.bs -o .", 2, "main.c was not written by boa-kernel"),
        ("--to c one.boa -o out", 2, "cannot become C"),
        ("--to c one.boa main.bs -o out", 2, "cannot mix the dialects"),
        ("--to c drawing.bs -o out", 1, "`forward` needs the kernel"),
        ("--to exe showing.bs -o out", 1, "`show` needs the kernel"),
    ],
)
def test_refusal_writes_nothing(build, arguments, status, message):
    Path("main.c").write_text("// Mine.\n")
    Path("one.boa").write_text("print(1);")
    for name, call in (("drawing", "forward"), ("showing", "show")):
        Path(f"{name}.bs").write_text(
            f"module MAIN {{}}; function main() -> Void {{ {call}(1); }};"
        )
    before = {each: each.read_bytes() for each in Path().iterdir()}
    found, errors = build(arguments)
    assert (found, message in errors) == (status, True), errors
    assert {each: each.read_bytes() for each in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("compiler", "status", "message"),
    [("no-such-cc", 2, "there is no C compiler `no-such-cc`"), ("false", 1, "`false` failed")],
)
def test_missing_or_failing_compiler(build, monkeypatch, compiler, status, message):
    monkeypatch.setenv("CC", compiler)
    found, errors = build("--to exe main.bs geo.bs -o areas")
    assert (found, message in errors, Path("areas").exists()) == (status, True, False)
    assert build("--to c main.bs geo.bs -o out")[0] == 0


def test_show_c_is_coloured_and_runs_nothing():
    session = Session("boboscript")
    assert session.run("class Pet { function name() -> Int { return 1; }; }; Pet pet;").ok
    result = session.run('%%show c\nInt n = pet.name();\nprint("</pre><b>&");')
    [shown] = result.displays
    assert 'n = Pet_call_name(BS_USE(Pet, pet, "pet", LINE(2)));' in shown["text/plain"]
    assert re.search(r'<span style="color: [^"]+">static</span>', shown["text/html"])
    assert unescape(re.sub("<.*?>", "", shown["text/html"])).strip() == shown["text/plain"]
    assert (result.output, [*session.variables()]) == ("", ["pet"])


def test_show_c_is_for_boboscript():
    assert Session("boa").run("%%show c\nprint(1);").error.kind == "UsageError"


def test_examples_in_the_manual(build):
    docs = Path(__file__).parents[2] / "docs"
    blocks = re.findall(r"```\w+\n([^`]*)```", (docs / "c.md").read_text("utf-8"))
    _, cell, its_c, caller, commands = blocks
    assert Session("boboscript").run(cell).displays[0]["text/plain"] == its_c.rstrip()

    reference = (docs / "boboscript.md").read_text("utf-8")
    Path("stats.bs").write_text(re.search(r"module STATS[^`]*", reference)[0])
    Path("caller.c").write_text(caller)
    ours, others = commands.removeprefix("boa-kernel build ").split(" && ")
    assert build(ours) == (0, "")
    assert output_of("sh", "-ec", others)[0] == 0
    assert output_of("./a.out") == (0, "3\n", "")
