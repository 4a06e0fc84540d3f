"""Runs a workload's program in each language. Each runner gives CPU seconds and the answer."""

import importlib.util
import runpy
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import process_time

from boa_kernel import Session, render


class WrongAnswer(Exception):
    pass


class _Console:
    """A program's clock starts when it asks for its size, which leaves out parsing."""

    def __init__(self, size):
        self.size, self.printed = size, []

    def read_line(self, _prompt):
        self.started = process_time()
        return str(self.size)

    def write(self, text):
        self.printed.append(text)

    def report(self, notice):
        raise WrongAnswer(render(notice))


def _run_dialect(dialect, path, size):
    console = _Console(size)
    result = Session(dialect, console=console).run(path.read_text("utf-8"))
    ended = process_time()
    if not result.ok:
        raise WrongAnswer(f"{path}\n{render(result.error)}")
    return ended - console.started, "".join(console.printed).strip()


def _timed(function, size):
    started = process_time()
    answer = function(size)
    return process_time() - started, str(answer)


def _run_python(path, size):
    return _timed(runpy.run_path(str(path))["main"], size)


def _run_lua(path, size):
    from lupa.lua54 import LuaRuntime

    return _timed(LuaRuntime().compile(path.read_text("utf-8")), size)


def _run_bwbasic(path, size):
    from resource import RUSAGE_CHILDREN, getrusage

    before = getrusage(RUSAGE_CHILDREN)
    printed = subprocess.run(
        ["bwbasic", path.name],
        cwd=path.parent,
        input=f"{size}\n",
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    after = getrusage(RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    # The answer lies between the program's prompt and the interpreter's, wrapped at 80 columns.
    return seconds, printed.partition("?")[2].partition("bwBASIC:")[0].replace("\n", "").strip()


@dataclass(frozen=True)
class Language:
    title: str
    file_name: str
    run: Callable
    missing: str | None = None
    """What to install, if it cannot run here."""


PYTHON = Language("Python", "plain.py", _run_python)
BOA = Language("Boa", "typed.boa", partial(_run_dialect, "boa"))
BOBOSCRIPT = Language("Boboscript", "main.bs", partial(_run_dialect, "boboscript"))
BBB = Language("BBB", "main.bbb", partial(_run_dialect, "bbb"))
DIRECTIVE = Language("Directive Boa", "directive.boa", partial(_run_dialect, "directive"))
LUA = Language(
    "Lua 5.4",
    "plain.lua",
    _run_lua,
    None if importlib.util.find_spec("lupa") else "the Python package lupa",
)
BWBASIC = Language(
    "bwbasic", "bywater.bas", _run_bwbasic, None if shutil.which("bwbasic") else "bwbasic"
)
RIVALS = (LUA, BOA, BOBOSCRIPT, BBB, DIRECTIVE)
SLOW_STYLES = tuple(
    Language(title, f"slow_{name}.boa", DIRECTIVE.run)
    for name, title in (
        ("block", "A control directive of your own, through `@block`"),
        ("goto", "A loop made of `@goto`"),
        ("local", "A directive that is defined inside another"),
        ("specification", "An argument whose type is a lambda"),
    )
)
"""Ways of writing a workload in directive Boa that the optimiser leaves alone."""
