import shutil
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbconvert import ScriptExporter
from traitlets.config import Config

from boa_kernel.cli.main import main
from boa_kernel.dialects.registry import DIALECTS
from tests.tools.helpers import PRINTS_42, TUTORIALS, notebook, printed, python, saved


def export(made, folder=".", **options):
    text, resources = ScriptExporter(**options).from_notebook_node(made)
    path = Path(folder, "lesson" + resources["output_extension"])
    path.write_text(text, encoding="utf-8")
    return str(path)


@pytest.fixture
def boa_kernel(capsys):
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_executed_html_is_highlighted_in_every_cells_dialect():
    cells = {
        "int n = 2;": ("kt", "int"),
        "%%bbb\nprint 6 * 7": ("k", "print"),
        "%dialect boboscript\nDouble x = 1;": ("kt", "Double"),
        "Bool b = x > 0; // no magic here": ("c1", "// no magic here"),
        "%dialect directive": ("cp", "%dialect directive"),
        "@var @int n 3": ("k", "@var"),
    }
    made = notebook("boa", *cells)
    done = python("-m", "nbconvert", "--execute", "--to", "html", saved(made))
    assert "No lexer" not in done.stderr
    page = BeautifulSoup(Path("lesson.html").read_text(encoding="utf-8"), "html.parser")
    for block, (style, text) in zip(page.select(".highlight"), cells.values(), strict=True):
        assert text in [span.text for span in block.select(f".{style}")]
        assert not block.select(".err")
    assert page.select_one(".jp-OutputArea-output").text.strip() == "42"


def test_command_writes_scripts_that_run(boa_kernel):
    names = [saved(notebook(name, code), f"{name}.ipynb") for name, code in PRINTS_42.items()]
    python("-m", "nbconvert", "--to", "script", *names)
    for script in ("boa.boa", "directive.boa", "boboscript.bs", "bbb.bbb"):
        assert boa_kernel("run", script) == (0, "42\n", "")


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.name)
def test_tutorials_script_prints_what_its_kernel_printed(path, boa_kernel):
    tutorial = nbformat.read(path, as_version=4)
    script = export(tutorial)
    for data in path.parent.glob("*.csv"):
        shutil.copy(data, ".")
    assert boa_kernel("check", script)[:2] == (0, "")
    assert boa_kernel("run", script)[:2] == (0, printed(tutorial))


NOT_ONE_PROGRAM = {
    "redeclared": ("boa", ["int x = 1; x", "int x = x + 1", "print(x)"], "2\n"),
    "magics": (
        "boa",
        ["int x;", "%reset\n%%bbb\nprint 1", "%dialect directive", "@print 2"],
        "1\n2\n",
    ),
    "ranges": (
        "bbb",
        ["100 print n\n110 return\nstore", "10 n = 1\n20 gosub 100", "10 n = 2\n20 gosub 100"],
        "1\n2\n",
    ),
    "module cell": (
        "directive",
        ["%%module m\n@def f [] { 7 }\n@export f", "@import m", "@print @m.f"],
        "7\n",
    ),
    "loose statements": (
        "boboscript",
        [
            "module M { f() -> Int }; function f() -> Int { return 7; };",
            "class C { Int n = 1; }; C c = new C();",
            "print(M::f() + c.n);",
        ],
        "8\n",
    ),
    "marker in a string": (
        "boa",
        ['print("\n# %% boa cell 2 #\n# %%% boa cell #\n");'],
        "\n# %% boa cell 2 #\n# %%% boa cell #\n\n",
    ),
    "file written and run": (
        "boa",
        ["%%writefile a.boa\nint x = 7;", "%run a.boa\n%assert x == 7", "print(x);"],
        "Writing a.boa\n7\n",
    ),
    "shared": ("boa", ["%%bbb\nn = 7", "%share n --from bbb", "n?", "print(n);"], "7\n"),
    "asserted": ("boboscript", ["Int n = 7;", "%assert n == 7\nprint(n);"], "7\n"),
    "skipped": ("boa", [("nonsense", "skip-execution"), " ", "print(1);"], "1\n"),
    "empty": ("directive", [], ""),
}


@pytest.mark.parametrize(
    ("dialect", "cells", "output"), NOT_ONE_PROGRAM.values(), ids=NOT_ONE_PROGRAM
)
def test_cells_that_would_not_make_one_program(dialect, cells, output, boa_kernel):
    script = export(notebook(dialect, *cells))
    assert boa_kernel("check", script) == (0, "", "")
    assert boa_kernel("run", script) == (0, output, "")


@pytest.mark.parametrize(
    ("dialect", "wrong", "commands"),
    [
        ("boa", "print(nope);", ["run", "check"]),
        ("boa", "print(1 % 0);", ["run"]),
        ("boa", "%assert nope", ["run", "check"]),
        ("boa", "%nope", ["run", "check"]),
        ("bbb", "%assert 1 = 2", ["run"]),
        ("directive", "@print )", ["run", "check"]),
        ("directive", "@print (1 / 0)", ["run"]),
        ("boboscript", "print(nope);", ["run", "check"]),
        ("boboscript", "Int z; print(1 / z);", ["run"]),
        ("bbb", 'let n = "a"', ["run", "check"]),
        ("bbb", "print 1 / 0", ["run"]),
    ],
)
def test_error_names_the_files_line_and_stops(dialect, wrong, commands, boa_kernel):
    script = export(notebook(dialect, PRINTS_42[dialect], f"\n{wrong}", PRINTS_42[dialect]))
    line = Path(script).read_text().split("\n").index(wrong) + 1
    for name in commands:
        status, output, errors = boa_kernel(name, script)
        assert status == (2 if wrong == "%nope" else 1)
        assert output == ("42\n" if name == "run" else "")
        assert f"--> {script}, line {line}, column" in errors
        assert f" {line} | {wrong}\n" in errors


def test_call_stack_reaches_into_an_earlier_cell(boa_kernel):
    script = export(notebook("boa", "function f() = { return(1 % 0); };", "f();"))
    errors = boa_kernel("run", script)[2]
    assert "in f (lesson.boa, line 2)" in errors
    assert "at the top level (lesson.boa, line 5)" in errors


def test_deliberate_mistake_is_shown_and_passed(boa_kernel):
    cells = [
        'print "a";',
        ("print 1 / 0", "raises-exception"),
        ("?", "raises-exception"),
        "print 2",
    ]
    script = export(notebook("bbb", *cells))
    status, output, errors = boa_kernel("run", script)
    assert (status, output) == (0, "a2\n")
    assert "division by zero" in errors
    assert boa_kernel("check", script) == (0, "", "")


def test_check_runs_nothing(boa_kernel):
    cells = ["%dialect\n10 print 1 / 0", "%assert 1 = 2", 'save "made.bbb"', "%%writefile made.bbb"]
    script = export(notebook("bbb", *cells, "%run missing.bbb"))
    assert boa_kernel("check", script) == (0, "", "")
    assert not Path("made.bbb").exists()


def test_check_still_finds_syntax_errors_once_names_are_unknown(boa_kernel):
    status, _, errors = boa_kernel("check", export(notebook("boa", "%run a.boa", "x;", "x +")))
    assert (status, errors.split(":")[0]) == (1, "SyntaxError")


@pytest.mark.parametrize("text", ["a\n", "a\n\n", "\n a \n"])
def test_written_file_is_exactly_the_cells_text(text, boa_kernel):
    script = export(notebook("boa", f"%%writefile first\n{text}", f"%%writefile last\n{text}"))
    assert boa_kernel("run", script)[0] == 0
    assert [Path(name).read_text() for name in ("first", "last")] == [text, text]


def test_displays_go_to_stderr(boa_kernel):
    script = export(notebook("boa", "int apples;", "%vars\nprint(1);"))
    status, output, errors = boa_kernel("run", script)
    assert (status, output) == (0, "1\n")
    assert "apples" in errors


def test_main_gives_the_exit_status_but_does_not_end_the_script(boa_kernel):
    cells = ["module MAIN {}; function main() -> Int { return 3; };", "print(1);"]
    assert boa_kernel("run", export(notebook("boboscript", *cells))) == (3, "1\n", "")


def test_modules_are_found_beside_the_script(boa_kernel):
    Path("course").mkdir()
    Path("course/m.boa").write_text("@def f [] { 7 } @export f")
    script = export(notebook("directive", "@import m @print @m.f"), "course")
    assert boa_kernel("run", script) == (0, "7\n", "")


def test_limit_flags_apply(boa_kernel):
    status, _, errors = boa_kernel("run", "--max-size=1", export(notebook("boa", "[1, 2]")))
    assert (status, errors.split(":")[0]) == (1, "LimitError")


def test_nbconverts_own_cell_removal_applies(boa_kernel):
    config = Config({"TagRemovePreprocessor": {"remove_cell_tags": {"answer"}}})
    script = export(notebook("boa", ("print(1);", "answer"), "print(2);"), config=config)
    assert boa_kernel("run", script) == (0, "2\n", "")


def test_script_saved_on_windows_with_an_interpreter_line(boa_kernel):
    path = Path(export(notebook("boa", "int x = 1;", "int x = 2; print(x);")))
    path.write_text(f"#!/usr/bin/env boa-kernel\n{path.read_text()}", "utf-16", newline="\r\n")
    assert boa_kernel("run", str(path)) == (0, "2\n", "")


@pytest.mark.parametrize("first", ["# %% #", "# %% boa cells #", "print(0); # %% boa cell 1 #"])
def test_file_that_starts_with_no_marker_is_one_program(first, boa_kernel):
    Path("a.boa").write_text(f"{first}\nint x;\n# %% boa cell 2 #\nint x;")
    status, output, errors = boa_kernel("run", "a.boa")
    assert (status, output, errors.split(":")[0]) == (1, "", "NameError")


@pytest.mark.parametrize("cells_above", [0, 5])
def test_run_time_error_in_a_cell_has_the_files_line(boa_kernel, cells_above):
    cell = "# %% boa cell #\nprint(1);\n"
    Path("a.boa").write_text(cell * cells_above + cell + "print(2);\nprint(1 / 0);\nprint(4);")
    status, _, errors = boa_kernel("run", "a.boa")
    assert (status, errors.partition(":")[0]) == (1, "ZeroDivisionError")
    assert f"{2 * cells_above + 4} | print(1 / 0);" in errors


def test_markers_must_agree(boa_kernel):
    Path("a.boa").write_text("# %% boa cell #\nprint(1);\n# %% bbb cell #\nprint 2")
    status, output, errors = boa_kernel("run", "a.boa")
    assert (status, output) == (1, "")
    assert "a.boa, line 3" in errors


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["run", "lesson.bs", "lesson.bs"], "on its own"),
        (["build", "lesson.bs"], "cannot be built"),
        (["run", "--dialect=bbb", "lesson.bs"], DIALECTS["boboscript"].title),
    ],
)
def test_wrong_usage(arguments, complaint, boa_kernel):
    export(notebook("boboscript", "print(1);"))
    status, output, errors = boa_kernel(*arguments)
    assert (status, output) == (2, "")
    assert complaint in errors
