"""Reads and writes `.bobj` files. `docs/bobj.md` describes the format."""

import hashlib
import io
import json
import sys
import zipfile
from dataclasses import dataclass
from functools import cache
from importlib import metadata, resources
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from typing import Any

from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.files import MAX_SOURCE_BYTES, file_error
from boa_kernel.text.source import Source

EXTENSION = ".bobj"
FORMAT_VERSION = 1
_MANIFEST, _SOURCE, _CODE = "manifest.json", "source.bs", "code.bin"
_TABLES = ("exports", "needs", "implied")
_LARGEST_CODE = 100 * MAX_SOURCE_BYTES
_REBUILD = "Build it again from its source, with `boa-kernel build`."


@dataclass(frozen=True)
class Manifest:
    module: str
    exports: dict[str, str]
    needs: dict[str, str]
    implied: dict[str, str]
    """Other modules' types that it uses only indirectly, through `needs`."""


class ObjectFile(Source):
    """A module that was read from a `.bobj`. It has its source text too, which errors quote."""

    def __init__(self, path: Path, text: str, manifest: Manifest, code: bytes | None) -> None:
        super().__init__(str(path), text, path)
        self.manifest = manifest
        self.code = code
        """None if another version of this package or of Python compiled it."""


def pack(source: Source, manifest: Manifest, code: bytes) -> bytes:
    text = source.text.encode()
    contents = {
        "format": FORMAT_VERSION,
        **vars(manifest),
        "compiled_by": _compiler_tags(),
        "sha256": {_SOURCE: _digest(text), _CODE: _digest(code)},
    }
    entries = {_MANIFEST: json.dumps(contents, indent=1).encode(), _SOURCE: text, _CODE: code}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in entries.items():
            # A bare ZipInfo has a fixed date, so building does not depend on the time.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def read(path: Path) -> ObjectFile:
    try:
        stream = path.open("rb")
    except (OSError, ValueError) as failure:
        raise file_error("read", path, failure, None) from None
    try:
        with stream, zipfile.ZipFile(stream) as archive:
            return _unpack(path, archive)
    except (zipfile.BadZipFile, EOFError, OSError, RuntimeError):
        raise _unusable(path, "it is cut short, damaged, or some other kind of file") from None
    except (KeyError, ValueError, TypeError):
        raise _unusable(path, "its contents are not those of an object file") from None


def _unpack(path: Path, archive: zipfile.ZipFile) -> ObjectFile:
    contents = json.loads(_entry(archive, _MANIFEST, MAX_SOURCE_BYTES * 10))
    if contents["format"] > FORMAT_VERSION:
        message = f"{path} has format {contents['format']}, which is newer than this boa-kernel"
        raise error(Kind.IMPORT, message, hint=f"Upgrade boa-kernel. Or: {_REBUILD}")
    manifest = Manifest(contents["module"], *(_table(contents[each]) for each in _TABLES))
    entries = {_SOURCE: _entry(archive, _SOURCE, MAX_SOURCE_BYTES * 3)}
    if contents["compiled_by"] == _compiler_tags():
        entries[_CODE] = _entry(archive, _CODE, _LARGEST_CODE)
    for name, data in entries.items():
        if contents["sha256"][name] != _digest(data):
            raise _unusable(path, f"its {name} has been changed")
    return ObjectFile(path, entries[_SOURCE].decode(), manifest, entries.get(_CODE))


def _entry(archive: zipfile.ZipFile, name: str, largest: int) -> bytes:
    if archive.getinfo(name).file_size > largest:
        raise ValueError(name)
    try:
        return archive.read(name)
    except Exception as failure:
        # Each compression method has an error class of its own, and new Pythons add methods.
        raise zipfile.BadZipFile(name) from failure


def _table(value: Any) -> dict[str, str]:
    return {name: str(text) for name, text in dict(value).items() if isinstance(name, str)}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _unusable(path: Path, reason: str) -> ProgramError:
    return error(Kind.IMPORT, f"cannot use {path}: {reason}", hint=_REBUILD)


@cache
def _compiler_tags() -> dict[str, str]:
    """Two checkouts can share a version number, so the package's own code is part of the tag."""
    package = Path(str(resources.files("boa_kernel")))
    paths = sorted([*package.rglob("*.py"), *package.rglob("*.bs")])
    code = b"".join(path.read_bytes() for path in paths)
    return {
        "boa-kernel": f"{metadata.version('boa-kernel')}+{_digest(code)[:16]}",
        "python": f"{sys.implementation.cache_tag}+{MAGIC_NUMBER.hex()}",
    }
