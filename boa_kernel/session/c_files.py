"""Writes a program's C into a folder, which may also hold files of the user's own."""

from collections.abc import Mapping
from pathlib import Path

from boa_kernel.dialects.protocol import C_SIGNATURE
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.files import file_error, write_atomically


def write_c_files(folder: Path, texts: Mapping[str, str]) -> None:
    """Writes nothing if that would replace a file that an earlier build did not write."""
    changed = {}
    for name, text in texts.items():
        path, data = folder / name, text.encode(errors="replace")
        old = _contents(path)
        if old and not any(C_SIGNATURE.encode() in line for line in old.split(b"\n", 2)[:2]):
            message = f"{path} was not written by boa-kernel, so it will not be replaced"
            raise error(Kind.USAGE, message, hint="Rename it, or give another folder after `-o`.")
        # A file that keeps its date is not compiled again by `make`.
        if old != data:
            changed[path] = data
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as failure:
        raise file_error("make the folder", folder, failure, None) from None
    for path, data in changed.items():
        write_atomically(path, data)


def _contents(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except (OSError, ValueError) as failure:
        raise file_error("read", path, failure, None) from None
