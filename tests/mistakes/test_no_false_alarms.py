"""The project's own programs draw no warning. `tests/programs/` and `test_docs.py` check theirs."""

import json

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS, read_program
from boa_kernel.text.source import Source
from boa_kernel.tools.playing import CheckingSession
from scripts.generate import ROOT

EXTENSIONS = {extension for dialect in DIALECTS.values() for extension in dialect.extensions}
EXTENSIONS.remove(".bas")  # The workloads use it for another BASIC.
FOLDERS = ("examples", "tests/benchmarks/workloads")
FILES = sorted(p for f in FOLDERS for p in (ROOT / f).rglob("*") if p.suffix in EXTENSIONS)


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def said_of(dialect, path, text=None):
    result = CheckingSession(dialect).play(Source(path.name, text or path.read_text("utf-8"), path))
    return [render(each) for each in (*result.errors, *result.notices)]


@pytest.mark.parametrize("path", FILES, ids=name_of)
def test_example_or_workload(path):
    dialect, _ = read_program(path, print, None)
    assert said_of(dialect.name, path) == []


@pytest.mark.parametrize(
    "path", sorted((ROOT / "boa_kernel/dialects/boboscript/library").glob("*.bs")), ids=name_of
)
def test_standard_library(path, monkeypatch):
    """It is checked as a user's module, but with the primitives that only the library has."""
    from boa_kernel.dialects.boboscript.check.code import calls

    monkeypatch.setattr(calls, "LIBRARY", calls.LIBRARY | calls.PRIMITIVE_FUNCTIONS)
    monkeypatch.setattr("boa_kernel.dialects.boboscript.interpreter.CompiledModule.compile", print)
    result = Session("boboscript").check_files(path)
    assert [render(each) for each in (*result.errors, *result.notices)] == []


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=name_of)
def test_tutorial(path):
    """Another test checks that the stored outputs are current. A lesson on a warning is tagged."""
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        forms = [output.get("data", {}) for output in cell.get("outputs", [])]
        is_warned = any("".join(f.get("text/plain", [])).startswith("Warning:") for f in forms)
        assert is_warned == ("shows-warning" in cell["metadata"].get("tags", [])), cell["source"]


@pytest.mark.parametrize("path", sorted((ROOT / "examples").rglob("*.ipynb")), ids=name_of)
def test_assignment(path):
    session = Session(path.stem)
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            assert [render(each) for each in session.run("".join(cell["source"])).notices] == []
