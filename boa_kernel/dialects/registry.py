"""The list of dialects, and choosing one by name or by file."""

from pathlib import Path

from boa_kernel.dialects.bbb import Bbb
from boa_kernel.dialects.boa import Boa
from boa_kernel.dialects.boboscript import Boboscript
from boa_kernel.dialects.directive import Directive
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Report, error
from boa_kernel.text.files import read_source
from boa_kernel.text.source import Source, Span

DIALECTS: dict[str, Dialect] = {
    dialect.name: dialect for dialect in (Boa(), Directive(), Boboscript(), Bbb())
}
DEFAULT_DIALECT = Boa.name


def dialect_named(name: str, span: Span | None = None) -> Dialect:
    if name in DIALECTS:
        return DIALECTS[name]
    message = f"there is no dialect {wording.code(name)}; the choices are {choices()}"
    raise error(Kind.USAGE, message, span, hint=wording.did_you_mean(name, DIALECTS))


def choices() -> str:
    return wording.listing([f"`{name}`" for name in DIALECTS])


def read_program(path: Path, report: Report, name: str | None = None) -> tuple[Dialect, Source]:
    """Reads a file in the dialect of this name, or else the one that its extension implies."""
    candidates = [each for each in DIALECTS.values() if path.suffix.lower() in each.extensions]
    if name:
        candidates = [DIALECTS[name]]
    if not candidates:
        # A file that cannot be read is reported as that first.
        read_source(path, report)
        message = f"the name {path} does not tell me which dialect the file is in"
        raise error(Kind.USAGE, message, hint=f"Add `--dialect NAME`. The choices are {choices()}.")
    source = candidates[0].read_file(path, report)
    return _choose(candidates, source), source


def dialect_of_text(source: Source) -> Dialect:
    """For a program without a file name, which is taken to have the default extension."""
    extension = DIALECTS[DEFAULT_DIALECT].extensions[0]
    return _choose([each for each in DIALECTS.values() if extension in each.extensions], source)


def _choose(candidates: list[Dialect], source: Source) -> Dialect:
    usual, *others = candidates
    rival = next((each for each in others if each.claims(source)), None)
    with room_to_compile():
        return rival if rival and not usual.recognises(source.whole()) else usual
