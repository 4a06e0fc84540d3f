"""Runs Boboscript as C, under the sanitizers and with warnings as errors, and in the kernel."""

import io
import re
import subprocess
from contextlib import chdir
from dataclasses import dataclass, field
from itertools import count

from boa_kernel import Limits, Session, render
from boa_kernel.dialects.boboscript.c.project import project_files
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.source import Source
from tests.support.toolchain import c_compiler

STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Wno-overlength-strings"]
SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
LIBRARIES = ["-pthread", "-ldl", "-lm"]
_REPORT = re.compile(
    r"^(\w+Error): (.*)\n(?: +--> (.*), line (\d+)\n +\d+ \| (.*)\n)?(?:Hint: (.*))?", re.M
)


@dataclass
class Outcome:
    output: str
    status: int
    error: tuple | None = None
    """Its kind, message, file and line."""
    hint: str = field(default="", compare=False)


class _Console:
    def __init__(self, typed):
        self.text, self._typed = "", io.StringIO(typed)

    def write(self, text):
        self.text += text

    def read_line(self, prompt):
        self.text += prompt
        if not (line := self._typed.readline()):
            raise EOFError
        return line.removesuffix("\n")

    def report(self, notice):
        pass


def _sources(program):
    """A program is a cell's text, or a dictionary of files."""
    files = {"cell": program} if isinstance(program, str) else program
    return [Source(name, text) for name, text in files.items()]


def in_kernel(program, typed="", folder="."):
    console = _Console(typed)
    session = Session("boboscript", console=console, limits=Limits(output=None))
    with chdir(folder):
        is_cell = isinstance(program, str)
        result = (
            session.run(program, name="cell") if is_cell else session.run_files(*_sources(program))
        )
    return _outcome(result, console)


def _outcome(result, console):
    if not (problem := result.error):
        return Outcome(console.text, result.exit_status % 256)
    message = render(problem).partition("\n")[0].partition(": ")[2]
    error = problem.kind, message, problem.span.source.name, problem.span.position.line
    ending = "\n" * (console.text[-1:] not in "\n")
    return Outcome(console.text + ending, 1, error, problem.hint or "")


def c_files(program):
    """Unlike `build`, this takes a cell too."""
    interpreter = Session("boboscript")._workspace.interpreter(DIALECTS["boboscript"])
    codes = [each.whole() for each in _sources(program)]
    with room_to_compile():
        return project_files(interpreter.typed_trees(codes, are_files=not isinstance(program, str)))


class Builder:
    """A file that an earlier program had, with the same headers, is not compiled again."""

    def __init__(self, folder, flags=SANITIZED, libraries=()):
        self._folder, self._numbers, self._objects = folder, count(), {}
        self._compiler = [c_compiler(), *STRICT, *flags]
        self._libraries = [*libraries, *LIBRARIES]

    def build(self, program, own_files=None):
        folder = self._folder / f"program{next(self._numbers)}"
        folder.mkdir()
        texts = c_files(program) | (own_files or {})
        for name, text in texts.items():
            (folder / name).write_text(text, encoding="utf-8")
        keys = {name: _with_headers(name, texts) for name in texts if name.endswith(".c")}
        new = [name for name, key in keys.items() if key not in self._objects]
        if new:
            self._run(folder, "-c", *new)
        self._objects |= {keys[name]: (folder / name).with_suffix(".o") for name in new}
        self._run(folder, "-o", "program", *map(self._objects.get, keys.values()), *self._libraries)
        return folder / "program"

    def _run(self, folder, *arguments):
        done = subprocess.run(
            [*self._compiler, *arguments], cwd=folder, capture_output=True, text=True
        )
        assert done.returncode == 0, f"in {folder}:\n{done.stderr[:9000]}"


def collecting_builder(folder):
    """Optimises, and frees memory, as `build --to exe` does."""
    return Builder(folder, ["-O2", "-ffp-contract=off", "-DBS_USE_GC"], ["-lgc"])


def _with_headers(name, texts):
    names = [name]
    for each in names:
        names += [n for n in re.findall(r'^#include "(.*)"', texts[each], re.M) if n not in names]
    return tuple(texts[each] for each in names)


def run(executable, typed="", folder=None):
    done = subprocess.run(
        [executable],
        input=typed.encode(),
        cwd=folder or executable.parent,
        capture_output=True,
        timeout=120,
    )
    errors = done.stderr.decode()
    assert "Sanitizer" not in errors, errors
    assert "runtime error" not in errors, errors
    if not (found := _REPORT.search(errors)):
        return Outcome(done.stdout.decode(), done.returncode)
    error = found[1], found[2], found[3], found[4] and int(found[4])
    return Outcome(done.stdout.decode(), done.returncode, error, found[6] or "")


def assert_cases_agree(builder, definitions, cases, prepare=lambda folder: None):
    """Each case is a line of statements that may fail. They share one compilation on each side.

    Gives the outcomes in C. `prepare` fills the folder that a case runs in.
    """
    functions = [f"function case{n}() -> Void {{ {each} }};" for n, each in enumerate(cases)]
    code = "\n".join([definitions, *functions])
    choices = "".join(f"\nif (chosen == {n}) case{n}();" for n in range(len(cases)))
    executable = builder.build(f'{code}\nInt chosen = Int(input(""));{choices}')
    console, outcomes, differences = _Console(""), [], []
    session = Session("boboscript", console=console, limits=Limits(output=None))
    assert (result := session.run(code, name="cell")).ok, render(result.error)
    for number, case in enumerate(cases):
        folders = [executable.parent / f"{side}{number}" for side in ("c", "kernel")]
        for each in folders:
            each.mkdir()
            prepare(each)
        outcomes.append(outcome := run(executable, f"{number}\n", folders[0]))
        console.text = ""
        with chdir(folders[1]):
            expected = _outcome(session.run(f"case{number}();"), console)
        has_same_hint = not outcome.hint or expected.hint.startswith(outcome.hint)
        if outcome != expected or not has_same_hint or _files(folders[0]) != _files(folders[1]):
            differences.append(f"{case}\n  C:      {outcome}\n  kernel: {expected}")
    assert not differences, "\n".join([f"in {executable.parent}", *differences])
    return outcomes


def _files(folder):
    return {
        p.name: (p.is_symlink(), p.is_file() and p.read_bytes(), p.lstat().st_mode)
        for p in folder.iterdir()
    }


def assert_agree(builder, program, typed=""):
    executable = builder.build(program)
    expected = in_kernel(program, typed, executable.parent)
    found = run(executable, typed)
    assert found == expected, f"in {executable.parent}\nC:      {found}\nkernel: {expected}"
    return expected
