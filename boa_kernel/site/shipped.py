"""Finds the folders of the repository that a site is made from."""

from importlib import import_module
from pathlib import Path

_CHECKOUT = Path(__file__).parents[2]


def shipped(folder: str) -> Path:
    """A wheel has copies, which `pyproject.toml` lists. An editable install's copies grow stale."""
    if (_CHECKOUT / "web" / "build.js").is_file():
        return _CHECKOUT / folder
    if folder == "kernelspec":
        return Path(import_module("boa_kernelspecs").__path__[0])
    return Path(import_module("boa_site_files").__path__[0], folder)
