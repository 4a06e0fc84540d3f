"""What the session knows of Boboscript."""

import re
from collections.abc import Iterable
from pathlib import Path

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.link import object_files
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY, WORDS
from boa_kernel.dialects.protocol import Completeness, Dialect, Interpreter, completeness_by_parsing
from boa_kernel.parsing.matchers import Token
from boa_kernel.text.diagnostics import Report
from boa_kernel.text.source import Source, Span

_OF_OTHER_LANGUAGES = (
    *("int", "float", "string", "double", "char", "long", "bool", "boolean", "var", "let", "this"),
    *("System", "Console", "console", "Math", "math", "Integer", "cout", "cin", "len", "str"),
)


class Boboscript(Dialect):
    name = "boboscript"
    title = "Boboscript"
    kernel_name = "boboscript"
    extensions = (".bs", object_files.EXTENSION)
    lexer = "boboscript"
    editor_mode = "c#"
    words = WORDS
    library = LIBRARY
    comment_above = r"//(.*)|/\*((?:[^*]|\*(?!/))*)\*/"

    def tokens(self, code: Span) -> Iterable[Token]:
        from boa_kernel.dialects.boboscript.syntax.parser import GRAMMAR

        return GRAMMAR.tokens("statement", code)

    def start(self, machine: Machine) -> Interpreter:
        from boa_kernel.dialects.boboscript.interpreter import BoboscriptInterpreter

        return BoboscriptInterpreter(machine)

    def completeness(self, code: Span) -> Completeness:
        from boa_kernel.dialects.boboscript.syntax import errors, parser

        return completeness_by_parsing(parser.parse, code, errors.is_unfinished)

    def recognises(self, code: Span) -> bool:
        """Parsing is too weak a test: much of C parses, and any two words are a declaration."""
        words = {token.text for token in self.tokens(code)} if super().recognises(code) else set()
        return words.isdisjoint(_OF_OTHER_LANGUAGES) and any(
            re.match(r"[;{]|[A-Z][a-z]", word) for word in words
        )

    def read_file(self, path: Path, report: Report) -> Source:
        if path.suffix.lower() == object_files.EXTENSION:
            return object_files.read(path)
        return super().read_file(path, report)
