"""What `boa-kernel site` publishes, keeps and refuses. `tests/browser/` runs a real site."""

import json
import os
import sys
import tarfile
import tomllib
from pathlib import Path

import nbformat
import pytest

from boa_kernel.cli.main import main
from boa_kernel.site import build, contents, output, runtime
from boa_kernel.site.problems import WrongArguments
from scripts.generate import ROOT

PYODIDE_FILES = "pyodide.mjs pyodide.asm.mjs pyodide.asm.wasm pyodide-lock.json python_stdlib.zip"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text=""):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def write_notebook(name, kernel="boa"):
    metadata = {"kernelspec": {"name": kernel, "display_name": kernel}}
    write(name, nbformat.writes(nbformat.v4.new_notebook(metadata=metadata)))


def mock_pyodide(folder, version=runtime.VERSION):
    for name in PYODIDE_FILES.split():
        write(f"{folder}/{name}", f'"{version}"')


def listing(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in files)


def test_a_teachers_folder_becomes_a_site_inside_it(capsys):
    write_notebook("course/week 1 é.ipynb")
    for name in ("lib/shapes.bs", "Untitled.txt", ".env", ".ipynb_checkpoints/old.ipynb"):
        write(f"course/{name}")
    write("course/public/.boa-kernel-site", "files\n")
    write("course/public/files/withdrawn.txt")
    write("course/public/CNAME", "mine")
    mock_pyodide("pyodide")
    assert main(["site", "course", "-o", "course/public", "--pyodide", "pyodide"]) == 0
    assert listing("course/public/files") == ["Untitled.txt", "lib/shapes.bs", "week 1 é.ipynb"]
    assert Path("course/public/CNAME").read_text() == "mine"
    settings = json.loads(Path("course/public/jupyter-lite.json").read_text("utf-8"))
    page = settings["jupyter-config-data"]
    extensions = sorted(each["name"] for each in page["federated_extensions"])
    assert extensions == ["boa-kernel-editor", "boa-kernel-site"]
    assert page["litePluginSettings"]["boa-kernel-site"]["firstNotebook"] == "week 1 é.ipynb"
    assert capsys.readouterr().out.count("/4] ") == 4


def test_several_paths_keep_their_names():
    write_notebook("a/one.ipynb")
    write_notebook("b/two.ipynb", "python3")
    chosen = contents.chosen([Path("a/one.ipynb"), Path("b")])
    assert (list(chosen.files), chosen.first_notebook) == (["one.ipynb", "b/two.ipynb"], None)
    assert ["`python3`, which the site lacks" in each for each in chosen.warnings] == [True]


@pytest.mark.skipif(sys.platform == "win32", reason="makes a symbolic link")
def test_a_link_inside_a_folder_is_not_followed():
    write("solutions.txt")
    write("course/task.txt")
    Path("course/link.txt").symlink_to("../solutions.txt")
    chosen = contents.chosen([Path("course")])
    assert (list(chosen.files), len(chosen.warnings)) == (["task.txt"], 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.ipynb -o out", "there is no file or folder named missing.ipynb"),
        ("damaged.ipynb -o out", "damaged.ipynb is damaged"),
        ("empty -o out", "there are no files in empty"),
        ("a/x.txt b/x.txt -o out", "would both be x.txt"),
        (".env -o out", "would be hidden"),
        ("a -o a", "written over a"),
        ("site/files/x.txt -o site", "written over"),
        ("a -o damaged.ipynb", "is a file"),
        ("a -o out --pyodide nowhere", "cannot read nowhere"),
        ("a -o out --pyodide damaged.ipynb", "neither a folder nor a whole tar archive"),
        ("a -o out --pyodide empty", "it has no pyodide.mjs"),
        ("a -o out --pyodide old", "another version"),
    ],
)
def test_wrong_arguments_change_nothing(arguments, message, capsys):
    for name in ("a/x.txt", "b/x.txt", "site/files/x.txt", ".env", "damaged.ipynb"):
        write(name, "{")
    write("site/.boa-kernel-site", "files\n")
    Path("empty").mkdir()
    mock_pyodide("old", "0.29.0")
    before = listing(".")
    assert main(["site", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert listing(".") == before


def test_a_file_that_no_build_wrote_is_never_replaced():
    write("new/index.html", "ours")
    write("out/index.html", "theirs")
    with pytest.raises(WrongArguments, match="is in the site's way"):
        output.move_into(Path("new"), Path("out"))
    assert (listing("out"), Path("out/index.html").read_text()) == (["index.html"], "theirs")


def test_pyodide_may_be_an_archive():
    mock_pyodide("pyodide")
    with tarfile.open("core.tar.bz2", "w:bz2") as archive:
        archive.add("pyodide")
    assert sorted(runtime.read(Path("core.tar.bz2"))) == sorted(PYODIDE_FILES.split())


@pytest.mark.skipif(sys.platform == "win32", reason="npm is mocked by a shell script")
@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "npm is needed"),
        ("exit 1", "npm could not get Pyodide"),
        (f"echo other > pyodide-{runtime.VERSION}.tgz", "its checksum is wrong"),
    ],
)
def test_when_npm_does_not_give_pyodide(script, message, monkeypatch, capsys):
    if script:
        write("bin/npm", f"#!/bin/sh\n{script}\n")
        Path("bin/npm").chmod(0o755)
    monkeypatch.setitem(os.environ, "PATH", str(Path("bin").resolve()))
    assert main(["site", "-o", "out"]) == 1
    assert message in capsys.readouterr().err
    assert not Path("out").exists()


def test_without_the_extra_it_says_how_to_get_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlite_core", None)
    assert main(["site", "-o", "out"]) == 1
    assert 'pip install ".[site]"' in capsys.readouterr().err


def test_the_extra_has_the_version_that_the_build_accepts():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pin = f"jupyterlite-core=={build.JUPYTERLITE_VERSION}"
    assert all(pin in extras["optional-dependencies"][name] for name in ("site", "dev"))
