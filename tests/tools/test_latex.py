"""Exporting to LaTeX, which must need no Inkscape."""

import shutil
from pathlib import Path

import nbformat
import pytest
from nbconvert import LatexExporter
from nbconvert.preprocessors import SVG2PDFPreprocessor

from scripts.generate import executed_notebook
from tests.tools.helpers import TUTORIALS, notebook, saved


@pytest.fixture(autouse=True)
def _no_inkscape(monkeypatch):
    monkeypatch.setattr(SVG2PDFPreprocessor, "convert_figure", lambda *_: pytest.fail("Inkscape"))


def test_a_tree_is_exported_as_its_outline():
    made = executed_notebook(Path(saved(notebook("boa", "%%tree\n1 + 2 * 3"))))
    assert "+\n  1\n  *\n    2\n    3" in LatexExporter().from_notebook_node(made)[0]


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.name)
def test_a_tutorials_code_cells_export(path):
    """Only Markdown needs pandoc."""
    tutorial = nbformat.read(path, as_version=4)
    tutorial.cells = [cell for cell in tutorial.cells if cell.cell_type == "code"]
    latex, _ = LatexExporter().from_notebook_node(tutorial)
    assert latex.count(r"\prompt{In}") == len(tutorial.cells)
    assert "\x1b" not in latex


@pytest.mark.skipif(not shutil.which("pandoc"), reason="pandoc is not installed")
def test_the_whole_tour_exports():
    [tour] = [path for path in TUTORIALS if path.stem == "start-here"]
    assert r"\section{" in LatexExporter().from_filename(str(tour))[0]
