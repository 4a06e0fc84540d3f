"""Reads the command line. Only `install`, `repl` and `site` import more than the interpreter."""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from boa_kernel import __version__
from boa_kernel.backend.engine import Mode
from boa_kernel.cli import commands
from boa_kernel.cli.pictures import PictureFile
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime.limits import Limits, parse_limit

_EPILOGUE = """\
examples:
  boa-kernel run hello.boa
  echo 'print(6 * 7);' | boa-kernel run -
  boa-kernel check hello.boa
  boa-kernel build shapes.bs && boa-kernel run main.bs shapes.bobj
  boa-kernel build --to exe main.bs shapes.bs -o shapes

exit status:
  0 success, 1 an error in the program, 2 wrong usage, 130 interrupted
"""


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        status: int = options.command(options)
    except KeyboardInterrupt:
        print("KeyboardInterrupt: the program was interrupted", file=sys.stderr)
        return commands.INTERRUPTED
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="boa-kernel",
        description="Runs small teaching languages, in Jupyter or from the command line.",
        epilog=_EPILOGUE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"boa-kernel {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(command=getattr(commands, name))
        return subparser

    run = command("run", "run files, in order, as one program")
    _add_files(run)
    run.add_argument(
        "--picture", type=PictureFile, metavar="FILE", help="save what is drawn, as .png or .svg"
    )
    _add_engine(run)
    _add_limits(run)
    check = command("check", "report errors and warnings without running anything")
    _add_files(check)
    check.add_argument(
        "--strict", action="store_true", help="for BBB, also report what the 1997 language lacks"
    )
    build = command("build", "compile Boboscript modules to .bobj files, to C, or to a program")
    _add_files(build)
    build.add_argument(
        "--to",
        choices=("bobj", "c", "exe"),
        default="bobj",
        help="a .bobj beside each source (the default), a folder of C, or a program made with $CC",
    )
    build.add_argument(
        "-o", "--output", type=Path, metavar="PATH", help="the folder of C, or the program"
    )

    repl = command("repl", "type code and see its results at once")
    repl.add_argument("--dialect", choices=DIALECTS, help="the language to start in")
    _add_warnings(repl)
    _add_engine(repl)
    _add_limits(repl)

    install = command("install", "offer the kernels to a Jupyter in another environment")
    where = install.add_mutually_exclusive_group()
    where.add_argument("--user", action="store_true", help="for the current user (the default)")
    where.add_argument("--sys-prefix", action="store_true", help="in this Python environment")
    where.add_argument("--prefix", metavar="P", help="under P/share/jupyter/kernels")

    site = command("site", "build a web site that runs notebooks in the browser")
    site.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="NOTEBOOKS",
        help="notebooks, other files, or folders (default: our lessons)",
    )
    site.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the site's folder"
    )
    site.add_argument(
        "--pyodide", type=Path, metavar="PATH", help="Pyodide's folder or archive, instead of npm"
    )
    return parser


def _add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
    parser.add_argument(
        "--dialect", choices=DIALECTS, help="the language (default: from the file's name)"
    )
    _add_warnings(parser)


def _add_warnings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-warnings", dest="warnings", action="store_false", help="do not show warnings"
    )


def _add_engine(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=[each.value for each in Mode],
        help="what runs the program (default: auto, which compiles busy code to native code)",
    )


def _add_limits(parser: argparse.ArgumentParser) -> None:
    defaults = Limits()
    for name, default, meaning in (
        ("depth", defaults.depth, "calls in progress at once"),
        ("size", defaults.size, "elements in one array or string"),
        ("output", None, "bytes printed"),
    ):
        parser.add_argument(
            f"--max-{name}",
            type=partial(_limit, name),
            default=default,
            metavar="N",
            help=f"limit on {meaning} (default: {default or 'none'})",
        )


def _limit(name: str, text: str) -> int:
    try:
        return parse_limit(name, text)
    except ValueError as problem:
        raise argparse.ArgumentTypeError(problem) from None
