import time
from types import SimpleNamespace

import pytest

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library import files, interaction
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.files import expand_home, write_atomically


@pytest.fixture(autouse=True)
def _harmless(tmp_path, monkeypatch):
    """Made-up programs write only in a temporary folder, and find no native library."""

    def inside(path):
        is_inside = "\0" in str(path) or tmp_path.resolve() in path.resolve().parents
        return path if is_inside else tmp_path / "elsewhere"

    def write_inside(path, data, span=None):
        write_atomically(inside(path), data, span)

    def no_library(*_, **__):
        raise Fault(Kind.IMPORT, "native calls are switched off")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("BOA_PATH", raising=False)
    monkeypatch.setattr("boa_kernel.dialects.bbb.runtime.editor.write_atomically", write_inside)
    monkeypatch.setattr("boa_kernel.session.magics.files.write_atomically", write_inside)
    monkeypatch.setattr(files, "expand_home", lambda name: inside(expand_home(name)))
    monkeypatch.setattr("boa_kernel.runtime.foreign._open", no_library)


@pytest.fixture(autouse=True)
def _sleep_uses_cpu_time(monkeypatch):
    """A run is bounded by its CPU time, so a program that really slept would never be stopped."""
    clock = SimpleNamespace(monotonic=time.monotonic, sleep=lambda _seconds: None)
    monkeypatch.setattr(interaction, "time", clock)
