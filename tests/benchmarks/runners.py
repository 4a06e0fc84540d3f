"""Runs a workload's program. Each runner takes its path and a size, and gives a `Run`."""

import importlib
import runpy
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import psutil

from boa_kernel import Session, render


class WrongAnswer(Exception):
    pass


@dataclass(frozen=True)
class Run:
    answer: str
    wall: float
    cpu: float
    compiling: float = 0.0
    """Wall seconds spent on importing llvmlite and making native code."""


class _Stopwatch:
    def __init__(self):
        self.wall, self.cpu = time.perf_counter(), time.process_time()

    def read(self):
        return time.perf_counter() - self.wall, time.process_time() - self.cpu


class _Program:
    """One run in a new session, whose console this is."""

    def __init__(self, dialect, engine, path, size):
        self.engine, self.path, self.size, self.printed = engine, path, size, []
        self.session = Session(dialect, console=self, engine=engine)
        self.code = path.read_text("utf-8")

    @property
    def compiling(self):
        return self.session.compile_seconds

    def run(self):
        result = self.session.run(self.code)
        if not result.ok:
            raise WrongAnswer(f"{self.path}\n{render(result.error)}")
        return "".join(self.printed).strip()

    def read_line(self, _prompt):
        self.compiling_before_asking = self.compiling
        self.since_asking = _Stopwatch()
        return str(self.size)

    def write(self, text):
        self.printed.append(text)

    def report(self, notice):
        # The native engine says what it could not compile, which is slow but not wrong.
        if self.engine != "native":
            raise WrongAnswer(render(notice))
        print(f"{self.path}: {render(notice)}", file=sys.stderr)


def run_compiled(dialect, engine, path, size):
    """Times a program from when it asks for its size, less any compiling after that."""
    program = _Program(dialect, engine, path, size)
    answer = program.run()
    wall, cpu = program.since_asking.read()
    running = 1 - (program.compiling - program.compiling_before_asking) / wall
    return Run(answer, wall * running, cpu * running, program.compiling)


def run_cell(dialect, engine, path, size):
    """Times all that a user waits for, from parsing on."""
    program = _Program(dialect, engine, path, size)
    watch = _Stopwatch()
    return Run(program.run(), *watch.read(), program.compiling)


def _timed(function, size):
    watch = _Stopwatch()
    return Run(str(function(size)), *watch.read())


def run_python(path, size):
    return _timed(runpy.run_path(str(path))["main"], size)


def run_lua(version, path, size):
    lua = importlib.import_module(f"lupa.{version}").LuaRuntime()
    return _timed(lua.compile(path.read_text("utf-8")), size)


def run_bwbasic(path, size):
    run = _run_command(["bwbasic", path.name], size, cwd=path.parent)
    # The answer lies between the program's prompt and the interpreter's, wrapped at 80 columns.
    answer = run.answer.partition("?")[2].partition("bwBASIC:")[0].replace("\n", "").strip()
    return Run(answer, run.wall, run.cpu)


def run_executable(build, path, size):
    """`build(source, executable)` makes the program, once."""
    return _run_command([_built(build, path)], size)


def build_c(source, executable):
    # A fused multiply and add would round differently from the other languages.
    flags = ["-std=c11", "-O2", "-ffp-contract=off"]
    subprocess.run(["cc", *flags, source, "-o", executable, "-lm"], check=True)


def build_through_c(source, executable):
    """With the flags of `build --to exe`, which takes only modules. A workload is a cell."""
    _c_builder().build(source.read_text("utf-8")).rename(executable)


@cache
def _c_builder():
    from tests.support.c_programs import collecting_builder

    return collecting_builder(Path(tempfile.mkdtemp(dir=_build_folder().name)))


@cache
def _build_folder():
    return tempfile.TemporaryDirectory()


@cache
def _built(build, source):
    executable = Path(tempfile.mkdtemp(dir=_build_folder().name)) / "program"
    build(source, executable)
    return executable


def _children_cpu():
    from resource import RUSAGE_CHILDREN, getrusage

    usage = getrusage(RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _run_command(command, size, cwd=None):
    """The clocks start once the process waits for its size, which leaves out loading it."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=cwd, stdin=pipe, stdout=pipe, text=True) as process:
        while psutil.Process(process.pid).status() not in ("sleeping", "zombie"):
            time.sleep(0.001)
        loading = int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e9
        cpu_before, started = _children_cpu() + loading, time.perf_counter()
        printed, _ = process.communicate(f"{size}\n")
        wall, cpu = time.perf_counter() - started, _children_cpu() - cpu_before
    if process.returncode:
        raise WrongAnswer(f"{command} ends with status {process.returncode}")
    return Run(printed.strip(), wall, cpu)
