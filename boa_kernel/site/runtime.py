"""Gets Pyodide, the Python that runs in a browser, and writes the files of it that a site needs."""

import base64
import gzip
import hashlib
import shutil
import subprocess
import tarfile
from pathlib import Path, PurePosixPath

from boa_kernel.site.problems import SiteError, WrongArguments

VERSION = "314.0.8"
"""`web/worker/` uses some of its internals, so no other version is accepted."""
_SHA512 = "74Wq1kXOC+CCEzAfxuRAO701nAcCMLjf8NrwvWpu8S41dVMXwXmLQ05dYB+F4e46AdnGo0oq7YHSVUpHsoarLQ=="
"""Of npm's archive."""
_PUBLISHED_AS = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.bin",
    "pyodide-lock.json": "pyodide-lock.json",
    "python_stdlib.zip": "python_stdlib.zip",
}
"""`web/worker/loading.js` says why some names change. A `.bin` file is gzipped."""
_OTHER_WAY = f"Or get Pyodide {VERSION} in another way, and name it with `--pyodide PATH`."

Files = dict[str, bytes]


def download(scratch: Path) -> Files:
    """npm shows its own progress, and keeps a copy for the next build."""
    if (npm := shutil.which("npm")) is None:
        raise SiteError(f"npm is needed to get Pyodide. Install Node.js.\n{_OTHER_WAY}")
    command = [npm, "pack", f"pyodide@{VERSION}", "--prefer-offline", "--loglevel=error"]
    finished = subprocess.run(command, cwd=scratch, stdout=subprocess.DEVNULL, check=False)
    archive = scratch / f"pyodide-{VERSION}.tgz"
    if finished.returncode or not archive.is_file():
        raise SiteError(f"npm could not get Pyodide. Check your connection.\n{_OTHER_WAY}")
    if base64.b64encode(hashlib.sha512(archive.read_bytes()).digest()).decode() != _SHA512:
        raise SiteError(f"what npm got is not Pyodide {VERSION}: its checksum is wrong")
    return read(archive)


def read(path: Path) -> Files:
    """From a folder, or a tar archive, such as npm's or one of Pyodide's releases."""
    try:
        files = _from_folder(path) if path.is_dir() else _from_archive(path)
    except OSError as failure:
        raise WrongArguments(f"cannot read {path}: {failure.strerror or failure}") from None
    except (tarfile.TarError, EOFError):
        raise WrongArguments(f"{path} is neither a folder nor a whole tar archive") from None
    if missing := [name for name in _PUBLISHED_AS if name not in files]:
        raise WrongArguments(f"{path} is not Pyodide {VERSION}: it has no {missing[0]}")
    if f'"{VERSION}"'.encode() not in files["pyodide.mjs"]:
        raise WrongArguments(f"{path} is another version of Pyodide, and the site needs {VERSION}")
    return files


def write(files: Files, folder: Path) -> None:
    folder.mkdir(parents=True)
    for name, published in _PUBLISHED_AS.items():
        data = files[name]
        if published.endswith(".bin"):
            data = gzip.compress(data, compresslevel=7, mtime=0)
        (folder / published).write_bytes(data)


def _from_folder(folder: Path) -> Files:
    paths = [folder / name for name in _PUBLISHED_AS]
    return {path.name: path.read_bytes() for path in paths if path.is_file()}


def _from_archive(path: Path) -> Files:
    files = {}
    with tarfile.open(path) as archive:
        for member in archive:
            name = PurePosixPath(member.name).name
            if name in _PUBLISHED_AS and member.isfile():
                stream = archive.extractfile(member)
                assert stream
                files[name] = stream.read()
    return files
