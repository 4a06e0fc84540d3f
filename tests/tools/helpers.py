"""Making notebooks, and running the tools' commands."""

import subprocess
import sys
from pathlib import Path

import nbformat

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.replies import language_info

ROOT = Path(__file__).resolve().parents[2]
TUTORIALS = sorted((ROOT / "notebooks").glob("*.ipynb"))
PATIENCE = 300
"""Seconds. It ends a test that would hang, and says nothing about speed."""

PRINTS_42 = {
    "boa": "print(6 * 7);",
    "directive": "@print (6 * 7)",
    "boboscript": "print(6 * 7);",
    "bbb": "print 6 * 7",
}


def notebook(dialect, *cells):
    """A cell is its text, or a tuple of its text and its tags."""
    kernel = DIALECTS[dialect].kernel_name
    made = nbformat.v4.new_notebook()
    made.metadata.kernelspec = {"name": kernel, "display_name": kernel, "language": kernel}
    made.metadata.language_info = language_info(DIALECTS[dialect])
    for cell in cells:
        text, *tags = (cell,) if isinstance(cell, str) else cell
        made.cells.append(nbformat.v4.new_code_cell(text, metadata={"tags": tags}))
    return made


def saved(made, name="lesson.ipynb"):
    nbformat.write(made, name)
    return name


def printed(made):
    outputs = [output for cell in made.cells for output in cell.get("outputs", [])]
    return "".join(output.text for output in outputs if output.output_type == "stream")


def command(*arguments, status=0, **options):
    done = subprocess.run(
        list(map(str, arguments)),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE,
        **options,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def python(*arguments, **options):
    return command(sys.executable, *arguments, **options)
