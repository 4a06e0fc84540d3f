"""Rewrites what is derived from the product itself: `make generated`.

That is the lexers' word lists and comment patterns, the library table in each reference page, and
the outputs saved in the notebooks.
"""

import json
import re
from itertools import groupby
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from boa_kernel.dialects.directive.vocabulary import DocumentedDirective
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.cells import REMARK

ROOT = Path(__file__).resolve().parent.parent
_TABLE = re.compile(r"(?<=<!-- library -->\n).*(?=<!-- end of library -->)", re.DOTALL)


def generated_files() -> dict[Path, str]:
    words = {name: _words(dialect) for name, dialect in DIALECTS.items()}
    comments = {name: dialect.comment_above for name, dialect in DIALECTS.items()}
    tables = {"words.json": words, "comments.json": {"dialects": comments, "remark": REMARK}}
    contents = {
        ROOT / "lexers/boa_lexers" / name: json.dumps(table, indent=1) + "\n"
        for name, table in tables.items()
    }
    for name, dialect in DIALECTS.items():
        page = ROOT / "docs" / f"{name}.md"
        before, after = _TABLE.split(page.read_text(encoding="utf-8"))
        contents[page] = before + _library_table(dialect) + after
    return contents


def executed_notebook(path: Path) -> nbformat.NotebookNode:
    notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    # As in Jupyter, the kernel starts in the notebook's folder, where its data files are.
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(
        notebook, timeout=120, record_timing=False, coalesce_streams=True, resources=resources
    ).execute()
    return notebook


def _words(dialect: Dialect) -> dict[str, list[str]]:
    groups = {**dialect.words, "library": tuple(dialect.library)}
    return {group: sorted(words) for group, words in groups.items()}


def _library_table(dialect: Dialect) -> str:
    directives = [e for e in dialect.library.values() if isinstance(e, DocumentedDirective)]
    if directives:
        return _directive_tables(directives)
    rows = ["| Call | Takes | Gives | Meaning |", "|---|---|---|---|"]
    for function in dialect.library.values():
        takes = ", ".join(shape.value for shape in function.parameters.values())
        rows.append(f"| `{function.usage}` | {takes} | {function.result.value} | {function.help} |")
    return "\n".join(rows) + "\n"


def _directive_tables(directives: list[DocumentedDirective]) -> str:
    text = ""
    for section, entries in groupby(directives, key=lambda each: each.section):
        text += f"\n### {section}\n\n| Directive | Meaning |\n|---|---|\n"
        text += "".join(f"| `{each.usage}` | {each.help} |\n" for each in entries)
    return text + "\n"


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        nbformat.write(executed_notebook(path), path)
