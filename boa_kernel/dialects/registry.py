"""The list of dialects, and choosing one by name or by file."""

from boa_kernel.dialects.bbb import Bbb
from boa_kernel.dialects.boa import Boa
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Source, Span

DIALECTS: dict[str, Dialect] = {dialect.name: dialect for dialect in (Boa(), Bbb())}
DEFAULT_DIALECT = Boa.name


def dialect_named(name: str, span: Span | None = None) -> Dialect:
    if name in DIALECTS:
        return DIALECTS[name]
    message = f"there is no dialect {wording.code(name)}; the choices are {choices()}"
    raise error(Kind.USAGE, message, span, hint=wording.did_you_mean(name, DIALECTS))


def choices() -> str:
    return wording.listing([f"`{name}`" for name in DIALECTS])


def dialect_of(source: Source) -> Dialect:
    """Text that is not from a file is in the default dialect."""
    if source.path is None:
        return DIALECTS[DEFAULT_DIALECT]
    for dialect in DIALECTS.values():
        if source.path.suffix.lower() in dialect.extensions:
            return dialect
    message = f"the name {source.name} does not tell me which dialect the file is in"
    raise error(Kind.USAGE, message, hint=f"Add `--dialect NAME`. The choices are {choices()}.")
