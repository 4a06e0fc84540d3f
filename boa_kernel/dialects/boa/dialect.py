"""What the session knows of Boa."""

from collections.abc import Iterable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boa.vocabulary import LIBRARY, WORDS
from boa_kernel.dialects.protocol import (
    Completeness,
    Dialect,
    Interpreter,
    completeness_by_parsing,
)
from boa_kernel.parsing.matchers import Token
from boa_kernel.text.source import Span


class Boa(Dialect):
    name = "boa"
    title = "Boa"
    kernel_name = "boa"
    extensions = (".boa",)
    lexer = "boa-typed"
    editor_mode = "r"
    words = WORDS
    library = LIBRARY
    comment_above = r"#([^#]*)#"

    def tokens(self, code: Span) -> Iterable[Token]:
        from boa_kernel.dialects.boa.syntax.parser import GRAMMAR

        return GRAMMAR.tokens("statement", code)

    def start(self, machine: Machine) -> Interpreter:
        from boa_kernel.dialects.boa.interpreter import BoaInterpreter

        return BoaInterpreter(machine)

    def completeness(self, code: Span) -> Completeness:
        from boa_kernel.dialects.boa.syntax import errors, parser

        return completeness_by_parsing(parser.parse, code, errors.is_unfinished)
