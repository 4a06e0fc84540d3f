"""The manual and the generated files agree with the product."""

import doctest
import re

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from scripts.generate import ROOT, generated_files
from tests.support.cells import play
from tests.support.processor import RUNS_ASSEMBLY

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCES = {dialect.lexer: name for name, dialect in DIALECTS.items()}
EXAMPLE = re.compile(rf"```({'|'.join(FENCES)})\n([^`]*)```(?:\n+```text\n([^`]*)```)?")


def test_generated_files_are_current():
    stale = [p.name for p, text in generated_files().items() if p.read_text("utf-8") != text]
    assert not stale, "run `make generated`"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_show_what_the_page_says(page, tmp_path, monkeypatch):
    if page.name == "assembly.md" and not RUNS_ASSEMBLY:
        pytest.skip("needs x86-64 and llvmlite")
    monkeypatch.chdir(tmp_path)
    sessions = {fence: Session(dialect) for fence, dialect in FENCES.items()}
    for fence, code, shown in EXAMPLE.findall(page.read_text("utf-8")):
        assert play(sessions[fence], code, shows_warnings=True) == shown.splitlines(), code


def test_python_examples():
    outcome = doctest.testfile(str(ROOT / "docs/python-api.md"), module_relative=False)
    assert outcome.attempted
    assert not outcome.failed


def test_links_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [target for page, target in links if not (page.parent / target).exists()] == []
