import nbformat
from nbconvert import LatexExporter

from boa_kernel import Session
from tests.support.pictures import opened
from tests.support.toolchain import require_program


def test_latex_gets_a_png_of_every_kind_of_picture():
    require_program("pandoc")
    codes = ["back(30)", "back(30); frame(); back(30)", 'label(0, 0, "π")']
    bundles = [Session("boa").run(code).displays[0] for code in codes]
    outputs = [nbformat.v4.new_output("display_data", bundle) for bundle in bundles]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=outputs)])
    latex, resources = LatexExporter().from_notebook_node(notebook)
    files = resources["outputs"]
    assert [name in latex and opened(data).format for name, data in files.items()] == ["PNG"] * 3
