"""The committed extensions are current, and installed. These need neither Node nor a browser."""

import hashlib
import json
from importlib.metadata import files

import pytest

from scripts.generate import ROOT
from tests.browser.server import BUNDLE, EXTENSION

TOOLS = ["extension-builder.js", "package-lock.json"]
OTHER_SOURCES = {
    "lexers/jupyterlab": [
        *TOOLS,
        *(f"../boa_lexers/{name}.json" for name in ("below", "comments", "words")),
    ],
    "web": [f"../lexers/jupyterlab/{name}" for name in TOOLS],
}


@pytest.mark.parametrize("extension", OTHER_SOURCES)
def test_the_bundle_was_built_from_these_sources(extension):
    folder = ROOT / extension
    modules = [path.relative_to(folder).as_posix() for path in folder.glob("src/**/*.js")]
    names = [*OTHER_SOURCES[extension], "build.js", "package.json", *modules]
    hashes = {
        name: hashlib.sha256((folder / name).read_text("utf-8").encode()).hexdigest()
        for name in names
    }
    built_from = json.loads((folder / "labextension/sources.json").read_text("utf-8"))
    assert built_from == hashes, f"run `npm --prefix {extension} run build`"


def test_installing_the_package_installs_the_extension():
    name = json.loads((BUNDLE / "package.json").read_text("utf-8"))["name"]
    manifest = f"share/jupyter/labextensions/{name}/package.json"
    assert [path for path in files("boa-kernel") if path.as_posix().endswith(manifest)]


def test_the_lock_file_names_no_registry():
    packages = json.loads((EXTENSION / "package-lock.json").read_text("utf-8"))["packages"]
    assert "node_modules/webpack" in packages
    assert [name for name, package in packages.items() if "resolved" in package] == []
