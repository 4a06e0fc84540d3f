import re

import nbformat
import pytest
from nbconvert import HTMLExporter

from scripts.generate import ROOT, executed_notebook

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def without_pixels(cell):
    """They differ between versions of matplotlib and zlib. The text form says what they show."""
    for output in cell.get("outputs", []):
        if "image/png" in output.get("data", {}):
            output.data["image/png"] = ""
            if html := output.data.get("text/html"):
                output.data["text/html"] = re.sub(r'base64,[^"]+', "", html)
    return cell


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook_runs_from_top_to_bottom_and_its_outputs_are_current(path):
    saved, fresh = nbformat.read(path, as_version=4), executed_notebook(path)
    assert fresh.metadata == saved.metadata
    for before, after in zip(saved.cells, fresh.cells, strict=True):
        assert without_pixels(before) == without_pixels(after), "run `make generated`"
        failed = any(output.output_type == "error" for output in after.get("outputs", []))
        assert failed == ("raises-exception" in after.metadata.get("tags", []))


def test_export_is_highlighted():
    html, _ = HTMLExporter().from_filename(str(ROOT / "notebooks/boa.ipynb"))
    assert '<span class="kt">int</span>' in html
