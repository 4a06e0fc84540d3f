"""What `nbconvert --to script` uses for these kernels' notebooks."""

from typing import Any

from nbconvert.exporters.exporter import Exporter
from nbformat import NotebookNode

from boa_kernel.text.source import Source
from boa_kernel.tools.companions import BY_KERNEL
from boa_kernel.tools.scripts import MAY_FAIL, Cell, Script, write_script


class ScriptExporter(Exporter):
    output_mimetype = "text/plain"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Any = None, **options: Any
    ) -> tuple[str, dict[str, Any]]:
        notebook, resources = super().from_notebook_node(nb, resources, **options)
        dialect = BY_KERNEL[notebook.metadata.language_info.name]
        resources["output_extension"] = dialect.extensions[0]
        cells = []
        for cell in notebook.cells:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code" and cell.source.strip() and "skip-execution" not in tags:
                cells.append(Cell(Source("", cell.source), MAY_FAIL in tags))
        # An empty file would not say which dialect it is in.
        return write_script(Script(dialect, cells or [Cell(Source("", ""))])), resources
