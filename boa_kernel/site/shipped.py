"""Finds the folders of the repository that a site is made from."""

from importlib.resources import files
from pathlib import Path

_CHECKOUT = Path(__file__).parents[2]


def shipped(folder: str) -> Path:
    """A wheel has copies, which `pyproject.toml` lists. An editable install's copies grow stale."""
    if (_CHECKOUT / "web" / "build.js").is_file():
        return _CHECKOUT / folder
    if folder == "kernelspec":
        return Path(str(files("boa_kernelspecs")))
    return Path(str(files("boa_site_files") / folder))
