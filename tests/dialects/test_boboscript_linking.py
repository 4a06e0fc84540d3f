"""Building object files, and linking them with sources."""

import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

import boa_kernel
from boa_kernel import Session
from boa_kernel.dialects.boboscript.check.code.definitions import DefinitionChecker
from boa_kernel.dialects.boboscript.link import object_files
from tests.support.toolchain import c_compiler

FIXTURES = Path(__file__).parent.parent / "fixtures" / "bobj-1"
EXPECTED = ("5.25 Kind::SQUARE 102 2\n", 7)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for source in FIXTURES.glob("*.bs"):
        shutil.copy(source, tmp_path)


def run(*files):
    return Session("boboscript").run_files(*files)


def build(*files):
    assert Session("boboscript").build_files(*files).errors == ()


def write(**modules):
    for name, text in modules.items():
        Path(f"{name}.bs").write_text(text)
    return [f"{name}.bs" for name in modules]


def edit(file, old, new):
    assert old in Path(file).read_text()
    Path(file).write_text(Path(file).read_text().replace(old, new))


def repack(file, change):
    with zipfile.ZipFile(file) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(entries["manifest.json"])
    change(manifest, entries)
    entries["manifest.json"] = json.dumps(manifest)
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in entries.items():
            archive.writestr(name, data)


@pytest.mark.parametrize("main", ["main.bs", "main.bobj", FIXTURES / "main.bobj"], ids=str)
@pytest.mark.parametrize("shapes", ["shapes.bs", "shapes.bobj", FIXTURES / "shapes.bobj"], ids=str)
def test_any_mix_links_in_either_order(main, shapes):
    build("shapes.bs")
    build("main.bs", "shapes.bobj")
    for result in (run(main, shapes), run(shapes, main)):
        assert (result.output, result.exit_status) == EXPECTED


def test_saved_code_is_used_only_by_the_compiler_that_made_it(monkeypatch):
    # Where native code may be needed, the source is always compiled again.
    monkeypatch.setenv("BOA_ENGINE", "python")
    build("main.bs", "shapes.bs")
    checked, original = [], DefinitionChecker._function
    monkeypatch.setattr(
        DefinitionChecker, "_function", lambda *a: checked.append(a[2].name) or original(*a)
    )
    assert (run("main.bobj", "shapes.bobj").output, checked) == (EXPECTED[0], [])

    def age(manifest, entries):
        manifest["compiled_by"]["python"] = "cpython-27"
        entries["code.bin"] = b"meaningless here"

    repack("main.bobj", age)
    assert (run("main.bobj", "shapes.bobj").output, checked) == (EXPECTED[0], ["MAIN::main"])


@pytest.mark.parametrize("engine", ["python", "native"])
def test_error_in_saved_code_quotes_its_source(engine, monkeypatch):
    monkeypatch.setenv("BOA_ENGINE", engine)
    edit("main.bs", "total(shapes, 2)", "total(shapes, 3)")
    build("main.bs", "shapes.bs")
    error = run("main.bobj", "shapes.bobj").error
    assert error.message == "index 2 is past the end of `shapes`, which has 2 elements"
    places = [(frame.function, frame.span.source.name, frame.span.text) for frame in error.stack]
    assert places == [
        ("SHAPES::total", "shapes.bobj", "shapes[i]"),
        ("MAIN::main", "main.bobj", "total(shapes, 3)"),
    ]


def test_new_body_needs_no_rebuild():
    build("main.bs", "shapes.bs")
    edit("shapes.bs", "return count;", "return -1;")
    assert run("main.bobj", "shapes.bs").output == "5.25 Kind::SQUARE -1 2\n"


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (", made() -> Int", "", "`SHAPES::made`, which module SHAPES does not export"),
        ("made() -> Int", "made() -> Double", "another `SHAPES::made`"),
        ("Float weight;", "Float weight, more;", "another `SHAPES::Point`"),
        ("SQUARE = 4", "SQUARE = 5", "another `SHAPES::Kind`"),
        ("Point, Kind,", "Kind,", "`SHAPES::Point`, which module SHAPES does not export"),
    ],
)
def test_changed_interface(old, new, complaint):
    build("main.bs", "shapes.bs")
    edit("shapes.bs", old, new)
    error = run("main.bobj", "shapes.bs").error
    assert error.kind == "ImportError"
    assert complaint in error.message


@pytest.mark.parametrize(
    ("files", "kind", "complaint"),
    [
        (["main.bobj"], "ImportError", "module SHAPES is not among the files"),
        (["main.bs"], "NameError", "no module or enum `SHAPES`"),
        (["shapes.bobj"], "ImportError", "module MAIN"),
        (["main.bs", "shapes.bs", "shapes.bobj"], "ImportError", "defined twice"),
        (["gone.bobj"], "UsageError", "cannot read"),
    ],
)
def test_missing_and_duplicate(files, kind, complaint):
    build("main.bs", "shapes.bs")
    error = run(*files).error
    assert error.kind == kind
    assert complaint in error.message


def test_bare_name_in_an_object_file_keeps_its_meaning():
    build("main.bs", "shapes.bs")
    repack("main.bobj", lambda manifest, _: manifest.update(compiled_by={}))
    other = write(other="module OTHER { Point }; struct Point { Int z; };")
    assert run("main.bobj", "shapes.bs", *other).output == EXPECTED[0]


@pytest.mark.parametrize("is_built", [False, True])
def test_globals_of_modules_that_use_each_other_start_in_order(is_built):
    files = write(
        a="module A { Int a() }; Int n = b() + 1; function a() -> Int { return n; };",
        b="module B { Int b() }; Int n = 1; function b() -> Int { return n; };"
        "function unused() -> Int { return a(); };",
        main="module MAIN {}; Int n = a(); function main() -> Int { return n; };",
    )
    if is_built:
        build(*files)
        files = [Path(name).with_suffix(".bobj") for name in files]
    assert [run(*order).exit_status for order in (files, files[::-1])] == [2, 2]


def test_enum_built_on_another_modules():
    main = "module MAIN {}; enum F {R = X::E::Q}; function main() -> Int { return F::R; };"
    files = write(main=main, x="module X { E }; enum E {P = 2, Q};")
    build(*files)
    assert run("main.bobj", "x.bs").exit_status == 3
    edit("x.bs", "P = 2", "P = 7")
    assert (run(*files).exit_status, run("main.bobj", "x.bs").error.kind) == (8, "ImportError")


def test_every_truncation_and_flipped_byte_is_refused_or_harmless():
    build("main.bs", "shapes.bs")
    whole = Path("main.bobj").read_bytes()
    for position in range(0, len(whole), 23):
        flipped = whole[:position] + bytes([whole[position] ^ 0x55]) + whole[position + 1 :]
        for damaged in (whole[:position], flipped):
            Path("bad.bobj").write_bytes(damaged)
            result = run("bad.bobj", "shapes.bobj")
            is_harmless = damaged is flipped and result.output == EXPECTED[0]
            assert is_harmless or result.error.kind == "ImportError", position


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda manifest, _: manifest.update(format=2), "newer"),
        (lambda manifest, _: manifest.update(needs=3), "not those of an object file"),
        (lambda manifest, _: manifest.clear(), "not those of an object file"),
        (lambda _, entries: entries.pop("source.bs"), "not those of an object file"),
        (lambda _, entries: entries.update({"code.bin": b"x"}), "has been changed"),
    ],
)
def test_newer_or_foreign_file(change, complaint):
    build("shapes.bs")
    repack("shapes.bobj", change)
    assert complaint in run("shapes.bobj").error.message


@pytest.mark.parametrize("method", [0, 1, 9, 12, 14, 93, 99])
def test_entry_that_claims_another_compression_method(method):
    """Python has bzip2 (12), LZMA (14) and, from 3.14, Zstandard (93), each with its own error."""
    build("shapes.bs")
    whole = bytearray(Path("shapes.bobj").read_bytes())
    whole[whole.index(b"PK\x01\x02") + 10] = method
    Path("shapes.bobj").write_bytes(whole)
    error = run("shapes.bobj").error
    assert (error.kind, "damaged" in error.message) == ("ImportError", True)


def test_damaged_lzma_entry():
    with zipfile.ZipFile("bad.bobj", "w", zipfile.ZIP_LZMA) as archive:
        archive.writestr("manifest.json", "{}")
    whole = bytearray(Path("bad.bobj").read_bytes())
    # After the name come four bytes of header, and then the LZMA properties.
    whole[whole.index(b"manifest.json") + len("manifest.json") + 4] = 0xFF
    Path("bad.bobj").write_bytes(whole)
    assert run("bad.bobj").error.kind == "ImportError"


def test_manifests_have_the_texts_that_the_first_release_wrote():
    build("main.bs", "shapes.bs")
    for name in ("main.bobj", "shapes.bobj"):
        assert object_files.read(Path(name)).manifest == object_files.read(FIXTURES / name).manifest


@pytest.mark.parametrize(
    "module", ["__init__.py", "ir/nodes.py", "dialects/boboscript/lower/zeros.py"]
)
def test_saved_code_is_ignored_after_a_change_anywhere_in_the_package(module, monkeypatch):
    build("shapes.bs")
    assert object_files.read(Path("shapes.bobj")).code is not None
    changed, read = Path(boa_kernel.__file__).parent / module, Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + b"#" * (path == changed))
    monkeypatch.setattr(object_files, "_compiler_tags", object_files._compiler_tags.__wrapped__)
    assert object_files.read(Path("shapes.bobj")).code is None


@pytest.mark.parametrize("export", ["Int printf(String, ...)", "printf(String f, ...) -> Int"])
def test_variadic_function_of_another_module(export):
    files = write(
        io=f'module IO {{ {export} }}; extern "c" function printf(String f, ...) -> Int;',
        main='module MAIN {}; function main() -> Void { IO::printf("%d %.1f", 1, Float(2)); };',
    )
    build(*files)
    assert object_files.read(Path("main.bobj")).manifest.needs == {
        "IO::printf": "(String, ...) -> Int"
    }
    assert run("main.bobj", "io.bobj").output == run(*files).output == "1 2.0"
    edit("io.bs", ", ...", "")
    assert "another `IO::printf`" in run("main.bobj", "io.bs").error.message


def test_failed_build_writes_nothing():
    build("shapes.bs")
    before = Path("shapes.bobj").read_bytes()
    edit("shapes.bs", "count = 100", "count = 200")
    edit("main.bs", "return 7;", "return true;")
    assert not Session("boboscript").build_files("shapes.bs", "main.bs").ok
    assert (Path("shapes.bobj").read_bytes(), Path("main.bobj").exists()) == (before, False)


def test_native_library_is_found_beside_the_module(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "mine.c").write_text(
        "_Bool odd(unsigned char c, float *x) { *x /= 2; return c & 1; }"
    )
    subprocess.run(
        [c_compiler(), "-shared", "-fPIC", "-o", "mine.so", "mine.c"], cwd=folder, check=True
    )
    (folder / "main.bs").write_text(
        'module MAIN {}; extern "mine.so" function odd(Char c, Float[] x) -> Bool;'
        "function main() -> Void { Float[1] x = {0.2}; print(odd('\\xff', x), x[0]); };"
    )
    assert run(folder / "main.bs").output == "true 0.1\n"
