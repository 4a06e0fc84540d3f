"""Reads a notebook's parameters cell, and writes the cell that overrides it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.notation.protocol import Declared, Unwritable
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.session.cells import magics_at_end, split_magics
from boa_kernel.session.magics import MAGICS
from boa_kernel.session.magics.below import followers
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source, Span
from boa_kernel.tools.companions import notation_of

_ONE_WORD = re.compile(r"[\w.]+\$?")
_NOT_A_NAME = "a variable cannot have this name"


@dataclass(frozen=True)
class ParametersCell:
    dialect: Dialect
    variables: Sequence[Declared] = ()

    @classmethod
    def read(cls, text: str, home: Dialect) -> "ParametersCell":
        """A cell that does not parse declares nothing. Running it will show why."""
        calls, code = split_magics(Source("", text).whole(), home, home)
        dialect = home
        for call in calls:
            dialect = call.chosen_dialect(home) or dialect
        variables = _declared(code, dialect)
        if not variables and (below := magics_at_end(code, dialect, followers(MAGICS))):
            variables = _declared(code._replace(end=below[0].head.start), dialect)
        return cls(dialect, variables)

    def help(self, variable: Declared) -> str:
        """The comment that follows the declaration on its line."""
        source, _, end = variable.span
        rest = source.text[end:].partition("\n")[0].lstrip("; \t")
        return notation_of(self.dialect).comment_text(rest) or ""

    def overridden(self, parameters: Mapping[str, object], comment: str) -> str:
        """Raises Unwritable. Each variable keeps the type that this cell gave it."""
        notation = notation_of(self.dialect)
        types = {notation.identity(each.name): each.type for each in self.variables}
        # Another dialect would read the quotes differently, so the cell names its own.
        lines = [f"%%{self.dialect.name}", notation.comment(comment)]
        names: dict[str, str] = {}
        for name, value in parameters.items():
            try:
                if not (isinstance(name, str) and _ONE_WORD.fullmatch(name)):
                    raise Unwritable(_NOT_A_NAME)
                identity = notation.identity(name)
                if (other := names.setdefault(identity, name)) != name:
                    raise Unwritable(f"it names the same variable as {other!r}")
                lines.append(notation.declaration(name, value, types.get(identity)))
                self._check_name(name, "" if isinstance(value, str) else 0)
            except (Unwritable, RecursionError) as problem:
                reason = problem if isinstance(problem, Unwritable) else "it is nested too deeply"
                raise Unwritable(
                    f"cannot pass {name!r} to {self.dialect.title}: {reason}"
                ) from None
        return "\n".join(lines) + "\n"

    def _check_name(self, name: str, sample: object) -> None:
        """Parses a trial declaration, so that no list of reserved words is needed here."""
        notation = notation_of(self.dialect)
        trial = Source("", notation.declaration(name, sample, None)).whole()
        found = [notation.identity(each.name) for each in _declared(trial, self.dialect)]
        if found != [notation.identity(name)]:
            raise Unwritable(_NOT_A_NAME)


def _declared(code: Span, dialect: Dialect) -> list[Declared]:
    try:
        with room_to_compile():
            return list(notation_of(dialect).declared(code))
    except (ParseFailure, ProgramError):
        return []
