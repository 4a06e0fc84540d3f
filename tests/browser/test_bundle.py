"""The committed extension is current, and is installed. These need neither Node nor a browser."""

import hashlib
import json
from importlib.metadata import files

from tests.browser.server import BUNDLE, EXTENSION


def test_the_bundle_was_built_from_these_sources():
    modules = [path.relative_to(EXTENSION).as_posix() for path in EXTENSION.glob("src/**/*.js")]
    tables = [f"../boa_lexers/{name}.json" for name in ("below", "comments", "words")]
    names = [*tables, "build.js", "package-lock.json", "package.json", *modules]
    hashes = {
        name: hashlib.sha256((EXTENSION / name).read_text("utf-8").encode()).hexdigest()
        for name in names
    }
    built_from = json.loads((BUNDLE / "sources.json").read_text("utf-8"))
    assert built_from == hashes, "run `npm --prefix lexers/jupyterlab run build`"


def test_installing_the_package_installs_the_extension():
    name = json.loads((BUNDLE / "package.json").read_text("utf-8"))["name"]
    manifest = f"share/jupyter/labextensions/{name}/package.json"
    assert [path for path in files("boa-kernel") if path.as_posix().endswith(manifest)]


def test_the_lock_file_names_no_registry():
    packages = json.loads((EXTENSION / "package-lock.json").read_text("utf-8"))["packages"]
    assert "node_modules/webpack" in packages
    assert [name for name, package in packages.items() if "resolved" in package] == []
