"""Builds a site: JupyterLite, our extensions, Pyodide, our Python package, and the notebooks."""

import gzip
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS
from boa_kernel.jupyter.replies import kernel_info
from boa_kernel.site import contents, output, runtime
from boa_kernel.site.contents import Contents
from boa_kernel.site.packages import python_sources
from boa_kernel.site.problems import SiteError
from boa_kernel.site.shipped import shipped
from boa_kernel.text import wording

JUPYTERLITE_VERSION = "0.8.6"
"""`web/src/` uses some of its internals. The extra `site` in `pyproject.toml` has the same pin."""
_PYODIDE_FOLDER = f"pyodide/{runtime.VERSION}/"


def build_site(
    paths: Sequence[Path], folder: Path, pyodide: Path | None, say: Callable[[str], None]
) -> None:
    """With no `paths`, the site has our lessons. `say` is given each line of progress."""
    _check_tools()
    output.check_folder(folder, list(paths))
    chosen = contents.chosen(paths) if paths else contents.lessons()
    for warning in chosen.warnings:
        say(f"Warning: {warning}")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        origin = f"from {pyodide}" if pyodide else "through npm (6.5 MB)"
        say(f"[1/4] Getting Pyodide {runtime.VERSION} {origin}")
        python = runtime.read(pyodide) if pyodide else runtime.download(scratch)
        say(f"[2/4] Building JupyterLite, with {wording.count(len(chosen.files), 'file')}")
        kernel_files = _kernel_files()
        # Browsers keep what they have fetched, so another version of these needs another address.
        digest = hashlib.sha256(b"".join(kernel_files.values())).hexdigest()
        kernel_folder = f"kernel/{digest[:12]}/"
        site = _build_jupyterlite(scratch, chosen, _settings(kernel_folder, chosen))
        say("[3/4] Adding the kernels")
        runtime.write(python, site / _PYODIDE_FOLDER)
        (site / kernel_folder).mkdir(parents=True)
        for file_name, data in kernel_files.items():
            (site / kernel_folder / file_name).write_bytes(data)
        say(f"[4/4] Writing {folder}")
        output.move_into(site, folder)
    # GitHub Pages would otherwise leave out some files, and turn Markdown into HTML.
    (folder / ".nojekyll").touch()


def _check_tools() -> None:
    has_both = find_spec("jupyterlite_core") and find_spec("jupyter_server")
    if not has_both or metadata.version("jupyterlite-core") != JUPYTERLITE_VERSION:
        raise SiteError(
            f"building a site needs jupyterlite-core {JUPYTERLITE_VERSION} and jupyter_server.\n"
            'The extra `site` has them: in boa-kernel\'s folder, run `pip install ".[site]"`.'
        )


def _kernel_files() -> dict[str, bytes]:
    """The worker's scripts, the Python that it runs, and the launcher's pictures."""
    files = {path.name: path.read_bytes() for path in sorted(shipped("web/worker").glob("*.js"))}
    files["packages.bin"] = gzip.compress(json.dumps(python_sources()).encode(), mtime=0)
    for name in (dialect.kernel_name for dialect in DIALECTS.values()):
        files[f"{name}.svg"] = (shipped("kernelspec") / name / "logo-svg.svg").read_bytes()
    return files


def _settings(kernel_folder: str, chosen: Contents) -> dict[str, Any]:
    """What `web/src/settings.js` reads."""
    kernels = [
        {
            "name": dialect.kernel_name,
            "title": dialect.title,
            "dialect": dialect.name,
            "logo": f"{kernel_folder}{dialect.kernel_name}.svg",
            "info": {"status": "ok", "protocol_version": "5.3", "help_links": []}
            | kernel_info(dialect),
        }
        for dialect in DIALECTS.values()
    ]
    return {
        "kernels": kernels,
        "worker": f"{kernel_folder}worker.js",
        "pyodide": _PYODIDE_FOLDER,
        "firstNotebook": chosen.first_notebook,
    }


def _build_jupyterlite(scratch: Path, chosen: Contents, settings: dict[str, Any]) -> Path:
    """Gives the site's folder. Nothing else that is installed here gets into it."""
    source, site = scratch / "source", scratch / "site"
    for name, path in chosen.files.items():
        (source / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, source / "files" / name)
    extensions = [shipped("lexers/jupyterlab/labextension"), shipped("web/labextension")]
    addons = metadata.entry_points(group="jupyterlite.addon.v0")
    build = {
        "apps": ["lab"],
        "lite_dir": str(source),
        "output_dir": str(site),
        "federated_extensions": [str(each) for each in extensions],
        "disable_addons": [a.name for a in addons if not a.module.startswith("jupyterlite_core.")],
        "ignore_sys_prefix": True,
        # By default it would silently drop a folder named `lib`, among others.
        "ignore_contents": [],
        "no_sourcemaps": True,
    }
    page = {
        "appName": "boa-kernel",
        "defaultKernelName": DIALECTS[DEFAULT_DIALECT].kernel_name,
        "exposeAppInBrowser": True,
        "litePluginSettings": {"boa-kernel-site": settings},
        # A link to a page of the manual would otherwise open its source.
        "settingsOverrides": {
            "@jupyterlab/docmanager-extension:plugin": {
                "defaultViewers": {"markdown": "Markdown Preview"}
            }
        },
    }
    configuration = {
        "jupyter_lite_config.json": {"LiteBuildConfig": build},
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
    }
    for name, data in configuration.items():
        (source / name).write_text(json.dumps(data), encoding="utf-8")
    finished = subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build"],
        cwd=source,
        env=os.environ | {"PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    if finished.returncode:
        log = finished.stdout.decode(errors="replace").splitlines()
        raise SiteError("\n".join(["JupyterLite's build failed:", *log[-20:]]))
    return site
