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

        open_loops: list[str] = []
        for entry in parser.parse(code):
            for statement in entry.statements if isinstance(entry, tree.Line) else ():
                match statement:
                    case tree.For(variable=counter):
                        open_loops.append(counter.name)
                    case tree.Next(variable=tree.Variable(name=name)):
                        open_loops = [each for each in open_loops if each != name]
                    case tree.Next():
                        del open_loops[-1:]
        return Completeness("incomplete" if open_loops else "complete")

    def recognises(self, code: Span) -> bool:
        """Without a line number, `print("a")` or `f(1)` more likely belongs to another dialect."""
        from boa_kernel.dialects.bbb.syntax import parser, tree

        try:
            entries = list(parser.parse(code))
        except ProgramError:
            return False
        lines = [entry for entry in entries if isinstance(entry, tree.Line)]
        nodes = tree.walk(*lines)
        if any(line.label for line in lines) or any(isinstance(n, tree.Dim) for n in nodes):
            return True
        has_call = any(
            isinstance(n, tree.Print) and n.span.text[:6] == "print(" for n in nodes
        ) or any(isinstance(n, tree.Element | tree.Draw) for n in nodes)
        return bool(entries) and not has_call
