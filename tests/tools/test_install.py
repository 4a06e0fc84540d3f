"""Each way of installing gives working kernels, in a new environment outside the checkout.

Nothing is downloaded. The new environment gets links to the distributions that ours requires.
"""

import json
import os
import sys
import tarfile
import tomllib
import venv
from importlib.metadata import distribution
from pathlib import Path

import nbformat
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from boa_kernel.dialects.registry import DIALECTS
from tests.support.toolchain import require_program
from tests.tools.helpers import PRINTS_42, ROOT, command, notebook, printed, python, saved

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="makes symbolic links")

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
LIST_SITE_FILES = """
from boa_kernel.site.shipped import shipped
for folder, name in [
    ("notebooks", "start-here.ipynb"), ("docs", "boa.md"), ("kernelspec", "boa/logo-svg.svg"),
    ("web/worker", "worker.js"), ("web/labextension", "package.json"),
    ("lexers/jupyterlab/labextension", "package.json"),
]:
    print((shipped(folder) / name).is_file())
"""


def link_distributions(requirements, folder):
    folder.mkdir(exist_ok=True)
    pending, seen = list(requirements), set()
    while pending:
        wanted = Requirement(pending.pop())
        name = canonicalize_name(wanted.name)
        if name in seen or (wanted.marker and not wanted.marker.evaluate({"extra": ""})):
            continue
        seen.add(name)
        found = distribution(name)
        pending += found.requires or []
        for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
            if not (folder / top).exists():
                (folder / top).symlink_to(found.locate_file(top))


def build(target):
    python("-m", "hatchling", "build", "-t", target, "-d", Path("dist").resolve(), cwd=ROOT)
    [built] = Path("dist").iterdir()
    return built.resolve()


def git_url():
    """A new repository, so that work not yet committed is tested too."""
    git = require_program("git")
    with tarfile.open(build("sdist")) as archive:
        archive.extractall("repository", filter="data")
    [folder] = Path("repository").resolve().iterdir()
    (folder / "PKG-INFO").unlink()
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "test"]):
        command(git, *settings, *step, cwd=folder)
    return f"git+{folder.as_uri()}"


SOURCES = {"wheel": lambda: build("wheel"), "sdist": lambda: build("sdist"), "git": git_url}


@pytest.mark.parametrize("source", SOURCES)
def test_all_kernels_are_listed_and_run_a_notebook(source, tmp_path):
    home = tmp_path / "new env"
    venv.create(home, symlinks=True)
    [packages] = home.glob("lib/*/site-packages")
    link_distributions([*PROJECT["project"]["dependencies"], "nbclient"], packages)
    link_distributions([*PROJECT["build-system"]["requires"], "pip"], tmp_path / "builders")
    new_python = home / "bin/python"
    env = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    env |= {
        "PATH": f"{home / 'bin'}{os.pathsep}{env['PATH']}",
        "PYTHONPATH": "",
        "JUPYTER_PATH": "",
    }

    install = ["-m", "pip", "install", "--no-index", "--no-build-isolation", SOURCES[source]()]
    builders = {"PYTHONPATH": str(tmp_path / "builders"), "PIP_CONFIG_FILE": os.devnull}
    command(new_python, *install, "--no-cache-dir", env=env | builders)

    where = command(new_python, "-c", "import boa_kernel; print(boa_kernel.__file__)", env=env)
    assert Path(where.stdout.strip()).is_relative_to(home)
    listing = command(new_python, "-m", "jupyter_client.kernelspecapp", "list", "--json", env=env)
    specs = json.loads(listing.stdout)["kernelspecs"]
    for dialect in DIALECTS.values():
        assert Path(specs[dialect.kernel_name]["resource_dir"]).is_relative_to(home)

    assert list(home.glob("share/jupyter/labextensions/*/static/remoteEntry.*.js"))
    assert command(new_python, "-c", LIST_SITE_FILES, env=env).stdout.split() == ["True"] * 6

    names = [saved(notebook(name, code), f"{name}.ipynb") for name, code in PRINTS_42.items()]
    execute = "from nbclient.cli import main; main()"
    command(new_python, "-c", execute, "--inplace", *names, env=env)
    assert [printed(nbformat.read(name, as_version=4)) for name in names] == ["42\n"] * len(names)

    command(home / "bin/boa-kernel", "install", "--prefix", "elsewhere", env=env)
    spec = json.loads(Path("elsewhere/share/jupyter/kernels/bbb/kernel.json").read_text())
    assert spec["argv"][0] == str(new_python)
    assert spec["interrupt_mode"] == "message"
