"""One function for each command. Each returns the exit status."""

import shlex
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from boa_kernel.cli.scripts import check_script, run_script
from boa_kernel.cli.terminal import TerminalConsole
from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS, dialect_of_text, read_program
from boa_kernel.runtime.limits import Limits
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Kind, ProgramError, diagnostic, error
from boa_kernel.text.files import read_stream
from boa_kernel.text.source import Source
from boa_kernel.tools.scripts import Script, read_script

PROGRAM_ERROR, WRONG_USAGE, INTERRUPTED = 1, 2, 130


def run(options: Namespace) -> int:
    console = TerminalConsole(warnings=options.warnings)
    try:
        programs, scripts = _read_programs(options, console)
        if scripts and len(options.files) > 1:
            raise error(Kind.USAGE, "a file of notebook cells must be run on its own")
        if not scripts:
            dialect, sources = _only_program(programs)
    except ProgramError as failure:
        return _conclude(Result(failure.diagnostics), console)
    on_picture = options.picture.write if options.picture else None
    if scripts:
        result = run_script(scripts[0], console, _limits(options), options.engine, on_picture)
        return _conclude_script(_noting_no_picture(result, options, console), console)
    # An error in the last file should be found before the first one runs.
    if len(sources) > 1 and not (verdict := Session(dialect).check_files(*sources)).ok:
        return _conclude(verdict, console)
    session = Session(
        dialect,
        console=console,
        limits=_limits(options),
        engine=options.engine,
        on_picture=on_picture,
    )
    return _conclude(_noting_no_picture(session.run_files(*sources), options, console), console)


def _noting_no_picture(result: Result, options: Namespace, console: TerminalConsole) -> Result:
    if result.ok and options.picture and not options.picture.is_written:
        message = f"nothing was drawn, so {options.picture.path} was not written"
        console.report(diagnostic(Kind.WARNING, message))
    return result


def check(options: Namespace) -> int:
    action = partial(Session.check_files, strict=options.strict)
    return _for_each_dialect(options, action, _refuse_strict if options.strict else check_script)


def _refuse_strict(script: Script, _console: TerminalConsole) -> Result:
    message = f"{script.cells[0].source.name} holds notebook cells, and `--strict` is for programs"
    hint = "Write the program to a file of its own, as BBB's `save` does."
    return Result(error(Kind.USAGE, message, hint=hint).diagnostics)


def build(options: Namespace) -> int:
    if options.to == "bobj" and options.output is None:
        return _for_each_dialect(options, Session.build_files, _refuse_to_build)
    from boa_kernel.cli.through_c import build_through_c

    console = TerminalConsole()
    try:
        programs, scripts = _read_programs(options, console)
        if scripts:
            return _conclude_script(_refuse_to_build(scripts[0], console), console)
        dialect, sources = _only_program(programs)
        result = build_through_c(
            Session(dialect, console=console), sources, options, console.report
        )
    except ProgramError as failure:
        result = Result(failure.diagnostics)
    return _conclude(result, console)


def _only_program(programs: dict[str, list[Source]]) -> tuple[str, list[Source]]:
    if len(programs) > 1:
        raise error(Kind.USAGE, f"one program cannot mix the dialects {' and '.join(programs)}")
    return next(iter(programs.items()))


def _refuse_to_build(script: Script, _console: TerminalConsole) -> Result:
    message = f"{script.cells[0].source.name} holds notebook cells, which cannot be built"
    return Result(
        error(Kind.USAGE, message, hint="Give each module a file of its own.").diagnostics
    )


def _for_each_dialect(
    options: Namespace, action: Callable[..., Result], script_action: Callable[..., Result]
) -> int:
    console = TerminalConsole(warnings=options.warnings)
    try:
        programs, scripts = _read_programs(options, console)
    except ProgramError as failure:
        return _conclude(Result(failure.diagnostics), console)
    statuses = [
        _conclude(action(Session(dialect, console=console), *sources), console)
        for dialect, sources in programs.items()
    ]
    statuses += [_conclude_script(script_action(each, console), console) for each in scripts]
    return max(statuses)


def repl(options: Namespace) -> int:
    from boa_kernel.cli.repl import converse

    console = TerminalConsole()
    dialect = options.dialect or DEFAULT_DIALECT
    session = Session(
        dialect,
        console=console,
        limits=_limits(options),
        engine=options.engine,
        warnings=options.warnings,
    )
    converse(session, console)
    return 0


def install(options: Namespace) -> int:
    from boa_kernel.jupyter import specs

    prefix = sys.prefix if options.sys_prefix else options.prefix
    try:
        folders = specs.install(user=prefix is None, prefix=prefix)
    except OSError as failure:
        print(f"boa-kernel: cannot install the kernels: {failure}", file=sys.stderr)
        return PROGRAM_ERROR
    for name, folder in folders.items():
        print(f"Installed {name} in {folder}")
    return 0


def site(options: Namespace) -> int:
    from boa_kernel.site.build import build_site
    from boa_kernel.site.problems import SiteError, WrongArguments

    try:
        build_site(options.paths, options.output, options.pyodide, partial(print, flush=True))
    except (SiteError, OSError) as failure:
        print(f"boa-kernel: {failure}", file=sys.stderr)
        return WRONG_USAGE if isinstance(failure, WrongArguments) else PROGRAM_ERROR
    print("Done. Copy the folder to any web host, or try it here with:")
    print(
        f"  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(options.output))}"
    )
    return 0


def _limits(options: Namespace) -> Limits:
    return Limits(options.max_depth, options.max_size, options.max_output)


def _read_programs(
    options: Namespace, console: TerminalConsole
) -> tuple[dict[str, list[Source]], list[Script]]:
    """The plain files, grouped by dialect, and the files of notebook cells."""
    programs: dict[str, list[Source]] = {}
    scripts = []
    for name in options.files:
        if name == "-":
            source = read_stream(sys.stdin.buffer, "<stdin>", console.report)
            dialect = DIALECTS[options.dialect] if options.dialect else dialect_of_text(source)
        else:
            dialect, source = read_program(Path(name), console.report, options.dialect)
        if (script := read_script(source)) is None:
            programs.setdefault(dialect.name, []).append(source)
        elif options.dialect in (None, script.dialect.name):
            scripts.append(script)
        else:
            message = f"the cell markers in {source.name} say that it is {script.dialect.title}"
            raise error(Kind.USAGE, message, hint="Leave out `--dialect`.")
    return programs, scripts


def _conclude_script(result: Result, console: TerminalConsole) -> int:
    """Errors are shown whole, as in a notebook: a one-line error would not say which cell."""
    if result.errors:
        console.end_line()
    for problem in result.errors:
        console.report(problem)
    console.flush()
    return _status(result)


def _conclude(result: Result, console: TerminalConsole) -> int:
    console.report_errors(result.errors)
    console.flush()
    return _status(result)


def _status(result: Result) -> int:
    if result.error is None:
        return result.exit_status
    statuses = {Kind.USAGE: WRONG_USAGE, Kind.INTERRUPT: INTERRUPTED}
    return statuses.get(result.error.kind, PROGRAM_ERROR)
