"""What the session needs from a language."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import ClassVar, Literal

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.inspection import Inspector
from boa_kernel.dialects.manual import Manual, read_manual
from boa_kernel.dialects.statements import find_statements
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.library import LibraryFunction
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind, ProgramError, Report, error
from boa_kernel.text.files import read_source
from boa_kernel.text.source import Source, Span

C_SIGNATURE = "Written by boa-kernel, which replaces this file when it builds again."
"""It stands near the top of each file of C. A file without it is the user's own."""


@dataclass(frozen=True)
class Completeness:
    """Whether a console should run what was typed, or ask for another line."""

    status: Literal["complete", "incomplete", "invalid"]
    indent: str = ""


def completeness_by_parsing(
    parse: Callable[[Span], object], code: Span, is_unfinished: Callable[[ParseFailure], bool]
) -> Completeness:
    try:
        parse(code)
    except ParseFailure as failure:
        if not is_unfinished(failure):
            return Completeness("invalid")
        depth = len(failure.open_brackets()) if failure.at_end else 0
        return Completeness("incomplete", "    " * depth)
    return Completeness("complete")


class Program(ABC):
    """Code that has passed every check, and has changed nothing yet."""

    exit_status: int = 0

    @property
    def may_have_value(self) -> bool:
        return True

    @abstractmethod
    def run(self) -> View | None:
        """Raises ProgramError. The effects up to the error stay."""

    def compile_ahead(self) -> None:
        """For `%%show`: compiles what would otherwise be compiled only when it is reached."""
        return

    def review(self) -> None:
        """Takes the place of `run` when files are only checked. It may report more warnings."""
        return

    def review_strictly(self) -> None:
        """As `review`, but also raises an error for whatever the original language lacks."""
        raise error(Kind.USAGE, "this dialect has no strict check", hint="Leave out `--strict`.")

    def settle(self, *, has_run: bool) -> None:
        """Keeps the declarations that took effect. It is always called, and never interrupted.

        When files are only checked, `has_run` is false, and every declaration is kept.
        """
        return


class Interpreter(ABC):
    """One dialect's state in one session."""

    inspector: Inspector

    @abstractmethod
    def syntax_tree(self, code: Span) -> Sequence[object]:
        """Nodes with a `span`, whose other fields are children or details."""

    def statements(self, code: Span) -> list[Span]:
        """Where a breakpoint can stop. The code need only parse, and another thread may ask."""
        return find_statements(self.syntax_tree(code))

    @abstractmethod
    def prepare(self, code: Span) -> Program:
        """Raises ProgramError for whatever can be found before running."""

    def prepare_files(self, sources: Sequence[Source]) -> list[Callable[[], Program]]:
        """The steps of `boa-kernel run`. Each is prepared once the one before has settled."""
        return [partial(self.prepare, source.whole()) for source in sources]

    def prepare_condition(self, code: Span) -> Program:
        """For `%assert`. A false comparison may fail by itself, to show the values compared."""
        return self.prepare(code)

    def prepare_magic(self, magic: str, argument: Span, code: Span) -> Program:
        """For the cell magics that the dialect lists."""
        raise NotImplementedError

    def build(self, sources: Sequence[Source]) -> dict[Path, bytes]:
        """The files that `boa-kernel build` should write."""
        raise error(Kind.USAGE, f"{sources[0].name} is in a dialect that has nothing to build")

    def c_files(self, sources: Sequence[Source]) -> dict[str, str]:
        """The texts that `boa-kernel build --to c` should write, by file name."""
        raise error(Kind.USAGE, f"{sources[0].name} is in a dialect that cannot become C")

    def cell_in_c(self, code: Span) -> str:
        """For `%%show c`."""
        raise error(Kind.USAGE, "this dialect cannot become C", hint="Boboscript can.")


class Dialect(ABC):
    """Its methods import what they need, so that a kernel loads only the languages it runs."""

    name: ClassVar[str]
    title: ClassVar[str]
    kernel_name: ClassVar[str]
    extensions: ClassVar[tuple[str, ...]]
    lexer: ClassVar[str]
    """The Pygments alias."""
    editor_mode: ClassVar[str]
    """The nearest of the modes that JupyterLab's editor has built in."""
    words: ClassVar[Mapping[str, tuple[str, ...]]]
    """The language's own words, grouped as highlighters colour them."""
    comment_above: ClassVar[str]
    """Matches one comment, as above a definition or a magic. Its text is the only group."""
    ignores_case: ClassVar[bool] = False
    has_typed_ir: ClassVar[bool] = True
    """Whether its IR has no dynamic nodes, so that any back end can run it."""
    magics: ClassVar[Mapping[str, str]] = {}
    """Cell magics of its own, each of which takes one name, with their help."""

    @property
    @abstractmethod
    def library(self) -> Mapping[str, LibraryFunction]: ...

    @cached_property
    def manual(self) -> Manual:
        return read_manual(type(self).__module__.rpartition(".")[0], self.library)

    @abstractmethod
    def tokens(self, code: Span) -> Iterable[Token]:
        """The code must be known to parse."""

    @abstractmethod
    def start(self, machine: Machine) -> Interpreter: ...

    @abstractmethod
    def completeness(self, code: Span) -> Completeness:
        """May raise ProgramError instead of answering "invalid"."""

    def read_file(self, path: Path, report: Report) -> Source:
        return read_source(path, report)

    def claims(self, source: Source) -> bool:
        """Whether a file looks like this dialect's, when an earlier one has the same extension."""
        return False

    def recognises(self, code: Span) -> bool:
        """Whether the code parses, which suggests that it was meant to be in this dialect."""
        try:
            return self.completeness(code).status == "complete"
        except ProgramError:
            return False
