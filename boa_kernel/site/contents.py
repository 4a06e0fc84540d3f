"""Chooses the files that a site's visitors start with."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.site.output import is_site
from boa_kernel.site.problems import WrongArguments
from boa_kernel.site.shipped import shipped

_TOUR = "notebooks/start-here.ipynb"
_KERNELS = {dialect.kernel_name for dialect in DIALECTS.values()}
_TOOLS_FOLDERS = ("__pycache__", "node_modules")


@dataclass
class Contents:
    files: dict[str, Path] = field(default_factory=dict)
    """By their paths in the site's file browser."""
    first_notebook: str | None = None
    """It opens by itself."""
    warnings: list[str] = field(default_factory=list)


def lessons() -> Contents:
    """They link to the manual, so that comes too."""
    contents = chosen([shipped("notebooks"), shipped("docs")])
    contents.first_notebook = _TOUR
    return contents


def chosen(paths: Sequence[Path]) -> Contents:
    """A lone folder is the top of the file browser. Otherwise each path is put there."""
    contents = Contents()
    for path in paths:
        if not path.exists():
            raise WrongArguments(f"there is no file or folder named {path}")
        # Not `resolve`, since a link keeps its own name.
        own_name = Path(os.path.abspath(path)).name  # noqa: PTH100
        if own_name.startswith(".") and (len(paths) > 1 or not path.is_dir()):
            raise WrongArguments(f"{path} would be hidden on the site, since it starts with a dot")
        if path.is_dir():
            prefix = f"{own_name}/" if len(paths) > 1 else ""
            for name, file in _files_in(path, prefix, contents.warnings):
                _add(contents, name, file)
        else:
            _add(contents, own_name, path)
    if not contents.files:
        raise WrongArguments(f"there are no files in {paths[0]}")
    notebooks = [name for name in contents.files if _is_notebook(name)]
    contents.first_notebook = notebooks[0] if len(notebooks) == 1 else None
    return contents


def _files_in(folder: Path, prefix: str, warnings: list[str]) -> Iterator[tuple[str, Path]]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.name in _TOOLS_FOLDERS:
            continue
        if path.is_symlink():
            # It could publish a file from anywhere, which nobody had meant to.
            warnings.append(f"{path} is a link, so it is left out")
        elif path.is_file():
            yield prefix + path.name, path
        elif path.is_dir() and not is_site(path) and not (path / "pyvenv.cfg").exists():
            yield from _files_in(path, f"{prefix}{path.name}/", warnings)


def _add(contents: Contents, name: str, path: Path) -> None:
    earlier = contents.files.setdefault(name, path)
    if not earlier.samefile(path):
        raise WrongArguments(f"{earlier} and {path} would both be {name} on the site")
    if _is_notebook(name) and (kernel := _kernel_of(path)) and kernel not in _KERNELS:
        contents.warnings.append(f"{path} is for the kernel `{kernel}`, which the site lacks")


def _is_notebook(name: str) -> bool:
    return name.lower().endswith(".ipynb")


def _kernel_of(path: Path) -> str | None:
    try:
        notebook = json.loads(path.read_text(encoding="utf-8-sig"))
        is_notebook = isinstance(notebook["cells"], list)
        name = notebook.get("metadata", {}).get("kernelspec", {}).get("name")
    except UnicodeDecodeError:
        raise WrongArguments(f"{path} is not a notebook: it is not in UTF-8") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        is_notebook = False
    if not is_notebook:
        raise WrongArguments(f"{path} is damaged, or is not a notebook of format 4")
    return str(name) if name else None
