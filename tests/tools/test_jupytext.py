import shutil

import jupytext
import nbformat
import pytest

from tests.tools.helpers import PRINTS_42, TUTORIALS, notebook, python, saved


def essence(path):
    made = nbformat.read(path, as_version=4)
    cells = [(cell.cell_type, cell.source, cell.metadata.get("tags", [])) for cell in made.cells]
    return made.metadata.kernelspec, cells


def test_myst_round_trip(tmp_path):
    switching = notebook(
        "boa",
        ("int n = 1; # a #", "parameters"),
        *(f"%%{name}\n{code}" for name, code in PRINTS_42.items()),
        "%%module m\n@export []",
        "%dialect bbb\n%assert 1 = 1",
    )
    originals = [*TUTORIALS, tmp_path / saved(switching)]
    (tmp_path / "copies").mkdir()
    copies = [tmp_path / "copies" / path.name for path in originals]
    for original, copy in zip(originals, copies, strict=True):
        shutil.copy(original, copy)
    python("-m", "jupytext", "--to", "md:myst", *copies)
    for copy in copies:
        copy.unlink()
    python("-m", "jupytext", "--to", "ipynb", *(copy.with_suffix(".md") for copy in copies))
    assert list(map(essence, copies)) == list(map(essence, originals))


@pytest.mark.parametrize("dialect", PRINTS_42)
def test_plain_markdown_still_loses_code_cells_as_the_manual_warns(dialect):
    text = jupytext.writes(notebook(dialect, PRINTS_42[dialect]), "md")
    assert [cell.cell_type for cell in jupytext.reads(text, "md").cells] == ["markdown"]
