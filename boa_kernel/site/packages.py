"""The Python packages that the browser's kernel imports, copied from those installed here."""

from importlib import import_module, metadata
from pathlib import Path

_UNUSED_PARTS = {
    "boa_kernel": {"cli", "extension", "tools"},
    "boa_lexers": set(),
    "parsimonious": {"tests"},
    "pygments": {"cmdline.py", "formatters", "lexers", "sphinxext.py", "styles", "unistring.py"},
}
"""Each package, with the folders and files that would only lengthen the download."""
_OF_OTHER_AUTHORS = ("parsimonious", "pygments")


def python_sources() -> dict[str, str]:
    """The text of each file, by its path below `sys.path`."""
    sources = {}
    for package, unused in _UNUSED_PARTS.items():
        folder = Path(str(import_module(package).__file__)).parent
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder.parent)
            is_stray = path.name.startswith(".") or "__pycache__" in name.parts
            if path.is_file() and not is_stray and unused.isdisjoint(name.parts):
                sources[name.as_posix()] = path.read_text(encoding="utf-8")
    for package in _OF_OTHER_AUTHORS:
        for file in metadata.files(package) or []:
            if file.name == "LICENSE":
                sources[f"{package}/LICENSE"] = file.read_text(encoding="utf-8")
    return sources
