"""What the session knows of directive Boa."""

import re
from collections.abc import Iterable, Mapping
from typing import ClassVar

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive import vocabulary
from boa_kernel.dialects.protocol import (
    Completeness,
    Dialect,
    Interpreter,
    completeness_by_parsing,
)
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.library import LibraryFunction
from boa_kernel.text.source import Source, Span


class Directive(Dialect):
    name = "directive"
    title = "Boa (directive)"
    kernel_name = "boa-directive"
    extensions = (".boa",)
    lexer = "boa-directive"
    has_typed_ir = False
    editor_mode = "perl"
    words = vocabulary.WORDS
    comment_above = r"#(.*)|\\([^\\]*)\\"
    magics: ClassVar = {"%%module": "Defines or replaces a module of directive Boa."}

    @property
    def library(self) -> Mapping[str, LibraryFunction]:
        return vocabulary.library()

    def tokens(self, code: Span) -> Iterable[Token]:
        from boa_kernel.dialects.directive.syntax.parser import GRAMMAR

        return GRAMMAR.tokens("item", code)

    def start(self, machine: Machine) -> Interpreter:
        from boa_kernel.dialects.directive.interpreter import DirectiveInterpreter

        return DirectiveInterpreter(machine)

    def completeness(self, code: Span) -> Completeness:
        from boa_kernel.dialects.directive.syntax import errors, parser

        return completeness_by_parsing(parser.parse, code, errors.is_unfinished)

    def claims(self, source: Source) -> bool:
        return bool(re.search(r"^[^\S\n]*[@\\]", source.text, re.MULTILINE))

    def recognises(self, code: Span) -> bool:
        """Almost any words would parse, so there must be a directive among them."""
        return super().recognises(code) and any(t.kind == "DIRECTIVE" for t in self.tokens(code))
