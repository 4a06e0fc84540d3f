"""What the session knows of BBB."""

from collections.abc import Iterable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.vocabulary import LIBRARY, WORDS
from boa_kernel.dialects.protocol import Completeness, Dialect, Interpreter
from boa_kernel.parsing.matchers import Token
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span


class Bbb(Dialect):
    name = "bbb"
    title = "BBB BASIC"
    kernel_name = "bbb"
    extensions = (".bbb", ".bas")
    lexer = "bbb"
    editor_mode = "vbscript"
    words = WORDS
    library = LIBRARY
    comment_above = r"'(.*)"
    ignores_case = True

    def tokens(self, code: Span) -> Iterable[Token]:
        from boa_kernel.dialects.bbb.syntax.parser import GRAMMAR, lines_of

        return [token for line in lines_of(code) for token in GRAMMAR.tokens("line", line)]

    def start(self, machine: Machine) -> Interpreter:
        from boa_kernel.dialects.bbb.interpreter import BbbInterpreter

        return BbbInterpreter(machine)

    def completeness(self, code: Span) -> Completeness:
        """No statement spans lines, but a loop is worth waiting for."""
        from boa_kernel.dialects.bbb.syntax import parser, tree

        open_loops = set()
        for entry in parser.parse(code):
            statement = entry.statement if isinstance(entry, tree.Line) else entry
            if isinstance(statement, tree.For):
                open_loops.add(statement.variable.name)
            elif isinstance(statement, tree.Next):
                open_loops.discard(statement.variable.name)
        return Completeness("incomplete" if open_loops else "complete")

    def recognises(self, code: Span) -> bool:
        """`print("a")` parses, but without a line number it more likely lacks another's `;`."""
        from boa_kernel.dialects.bbb.syntax import parser, tree

        try:
            entries = list(parser.parse(code))
        except ProgramError:
            return False
        is_numbered = any(isinstance(entry, tree.Line) for entry in entries)
        return is_numbered or (bool(entries) and "print(" not in code.text)
