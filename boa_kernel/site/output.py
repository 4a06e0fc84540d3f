"""Puts a finished site in its folder, where it replaces only what an earlier build wrote.

The folder may be a clone that is published from, with a `.git` or a `CNAME` of its own.
"""

import shutil
import tempfile
from pathlib import Path

from boa_kernel.site.problems import WrongArguments

_RECORD = ".boa-kernel-site"
"""Lists the files and folders that the last build wrote, one to a line."""


def is_site(folder: Path) -> bool:
    return (folder / _RECORD).is_file()


def check_folder(folder: Path, sources: list[Path]) -> None:
    """Finds what it can before the slow work starts."""
    if folder.exists() and not folder.is_dir():
        raise WrongArguments(f"{folder} is a file, and the site needs a folder")
    replaced = [each.resolve() for each in _written_before(folder)]
    for source in sources:
        if source.resolve() == folder.resolve() or any(
            source.resolve().is_relative_to(each) for each in replaced
        ):
            raise WrongArguments(f"the site would be written over {source}. Choose another `-o`.")


def move_into(site: Path, folder: Path) -> None:
    names = sorted(path.name for path in site.iterdir())
    earlier = _written_before(folder)
    folder.mkdir(parents=True, exist_ok=True)
    for path in sorted(folder.iterdir()):
        if path.name in names and path not in earlier:
            raise WrongArguments(f"{path} is in the site's way. Move it, or choose another `-o`.")
    # Copying is slow and may fail, so the earlier site stays whole until only renaming is left.
    with tempfile.TemporaryDirectory(dir=folder, prefix=".") as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        shutil.move(site, new)
        old.mkdir()
        _record(folder, [*names, *(path.name for path in earlier)])
        for path in earlier:
            path.rename(old / path.name)
        for name in names:
            (new / name).rename(folder / name)
        _record(folder, names)


def _record(folder: Path, names: list[str]) -> None:
    (folder / _RECORD).write_text("".join(f"{name}\n" for name in names), encoding="utf-8")


def _written_before(folder: Path) -> list[Path]:
    if not is_site(folder):
        return []
    names = (folder / _RECORD).read_text(encoding="utf-8", errors="replace").splitlines()
    return [path for path in folder.iterdir() if path.name in names]
