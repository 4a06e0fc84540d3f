"""`build --to c` and `build --to exe`, and the C compiler that the second needs."""

import os
import shlex
import shutil
import subprocess
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Kind, Report, diagnostic, error
from boa_kernel.text.files import file_error, write_atomically
from boa_kernel.text.source import Source

# The Makefile has the same.
_FLAGS = ("-std=c11", "-ffp-contract=off", "-O2")
_LIBRARIES = ("-pthread", "-ldl", "-lm")
_USES_LIBGC = "#include <gc.h>\nint main(void) { GC_INIT(); return 0; }\n"
_MOST_LINES_QUOTED = 20


def build_through_c(
    session: Session, sources: Sequence[Source], options: Namespace, report: Report
) -> Result:
    output: Path | None = options.output
    if options.to == "bobj":
        hint = "Each .bobj is written beside its source."
        raise error(Kind.USAGE, "`-o` goes with `--to c` or `--to exe`", hint=hint)
    if output is None:
        what = "DIR`, the folder to write" if options.to == "c" else "NAME`, the program to make"
        raise error(Kind.USAGE, f"`--to {options.to}` needs `-o {what}")
    with tempfile.TemporaryDirectory(prefix="boa-kernel-") as name:
        scratch = Path(name)
        result = session.build_c(*sources, folder=output if options.to == "c" else scratch)
        if not result.ok:
            return result
        if options.to == "exe":
            _make_program(scratch, output, sources, report)
        elif compiler := _compiler():
            _find_libgc(compiler, scratch, report)
    return result


def _make_program(folder: Path, output: Path, sources: Sequence[Source], report: Report) -> None:
    if not (folder / "main.c").exists():
        hint = "A program starts at `function main()`, in a file that begins `module MAIN {};`."
        raise error(Kind.IMPORT, "none of these files is the module MAIN", hint=hint)
    is_source = output.suffix.lower() in {
        each.path.suffix.lower() for each in sources if each.path
    } - {""}
    if is_source or any(each.path and each.path.resolve() == output.resolve() for each in sources):
        raise error(Kind.USAGE, f"{output} is the name of a source, so it cannot be the program")
    if (compiler := _compiler()) is None:
        message = f"there is no C compiler `{os.environ.get('CC') or 'cc'}` here"
        hint = "Install gcc or clang, or set CC to name yours. `--to c` needs none."
        raise error(Kind.USAGE, message, hint=hint)
    libgc = _find_libgc(compiler, folder, report)
    built = _compile(compiler, [*sorted(folder.glob("*.c")), *libgc], folder / "program")
    if built.returncode:
        complaints = "\n".join(built.stdout.splitlines()[:_MOST_LINES_QUOTED])
        raise error(Kind.RUNTIME, f"the C compiler `{compiler[0]}` failed", hint=complaints or None)
    write_atomically(output, (folder / "program").read_bytes())
    try:
        shutil.copymode(folder / "program", output)
    except OSError as failure:
        raise file_error("write", output, failure, None) from None


def _compiler() -> list[str] | None:
    command = _words("CC") or ["cc"]
    return command if shutil.which(command[0]) else None


def _words(variable: str) -> list[str]:
    try:
        return shlex.split(os.environ.get(variable, ""))
    except ValueError as problem:
        raise error(Kind.USAGE, f"cannot read {variable}: {str(problem).lower()}") from None


def _find_libgc(compiler: list[str], folder: Path, report: Report) -> list[str]:
    """The arguments that make the compiler use it. If there is none, the user is told."""
    probe = folder / "probe" / "libgc.c"
    probe.parent.mkdir()
    probe.write_text(_USES_LIBGC, encoding="utf-8")
    if _compile(compiler, [probe, "-lgc"], probe.with_suffix("")).returncode == 0:
        return ["-DBS_USE_GC", "-lgc"]
    message = "the C compiler does not find libgc, so the program will never free any memory"
    hint = "Install it (`libgc-dev` on Debian and Ubuntu), and build again."
    report(diagnostic(Kind.NOTICE, message, hint=hint))
    return []


def _compile(
    compiler: list[str], inputs: Sequence[Path | str], output: Path
) -> subprocess.CompletedProcess[str]:
    flags = [*_FLAGS, *_words("CPPFLAGS"), *_words("CFLAGS"), *_words("LDFLAGS")]
    command = [*compiler, *flags, "-o", str(output), *map(str, inputs), *_LIBRARIES]
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
    except OSError as failure:
        raise file_error("run", Path(compiler[0]), failure, None) from None
