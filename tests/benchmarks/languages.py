"""The contenders: each is one file of a workload, and a way to run it."""

import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from tests.benchmarks import runners


@dataclass(frozen=True)
class Language:
    name: str
    """What `--dialects` or `--against` calls it."""
    title: str
    file_name: str
    run: Callable
    missing: str | None = None
    """What to install, if it cannot run here."""


def _package(name):
    return None if find_spec(name) else f"the Python package {name}"


def _program(name):
    """The runners of programs read /proc."""
    return None if shutil.which(name) and sys.platform == "linux" else f"{name}, on Linux"


def _dialect(name, title, file_name):
    return Language(name, title, file_name, partial(runners.run_compiled, name, "python"))


def _lua(name, title, version):
    return Language(name, title, "plain.lua", partial(runners.run_lua, version), _package("lupa"))


def _executable(name, title, file_name, build):
    return Language(name, title, file_name, partial(runners.run_executable, build), _program("cc"))


PYTHON = Language("python", "CPython", "plain.py", runners.run_python)
LUA = _lua("lua", "Lua 5.4", "lua54")
LUAJIT = _lua("luajit", "LuaJIT", "luajit21")
C = _executable("c", "C", "plain.c", runners.build_c)
BWBASIC = Language("bwbasic", "bwbasic", "bywater.bas", runners.run_bwbasic, _program("bwbasic"))
RIVALS = (LUA, LUAJIT, C, BWBASIC)

BOA = _dialect("boa", "Boa", "typed.boa")
BOBOSCRIPT = _dialect("boboscript", "Boboscript", "main.bs")
BBB = _dialect("bbb", "BBB", "main.bbb")
DIRECTIVE = _dialect("directive", "Directive Boa", "directive.boa")
PYTHON_ENGINE = (BOA, BOBOSCRIPT, BBB, DIRECTIVE)

NATIVE_ENGINE = tuple(
    replace(
        each,
        run=partial(runners.run_compiled, each.name, "native"),
        missing=_package("llvmlite"),
    )
    for each in (BOA, BOBOSCRIPT, BBB)
)
EXECUTABLE = replace(
    _executable("exe", "Boboscript, through C", "main.bs", runners.build_through_c),
    missing=_program("cc") or (None if Path("/usr/include/gc.h").exists() else "libgc-dev"),
)
COMPILED = (*NATIVE_ENGINE, EXECUTABLE)
"""What the group `native` holds against CPython, LuaJIT and C. Each gets its own mean."""

SLOW_STYLES = tuple(
    replace(DIRECTIVE, title=title, file_name=f"slow_{name}.boa")
    for name, title in (
        ("block", "A control directive of your own, through `@block`"),
        ("goto", "A loop made of `@goto`"),
        ("local", "A directive that is defined inside another"),
        ("specification", "An argument whose type is a lambda"),
    )
)
"""Ways of writing a workload in directive Boa that the optimiser leaves alone."""

EVERY_LANGUAGE = (*RIVALS, *PYTHON_ENGINE, *COMPILED, *SLOW_STYLES)
