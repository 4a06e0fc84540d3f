"""Finds what each module declares at its top level, before any of its code is checked.

    function f(P p) -> Int { ... };   =>   the symbol f, with the signature (P) -> Int

Each step is done for every module before the next step begins, so modules may refer to each other.
It assumes only a syntax tree.
"""

from collections.abc import Iterator, Sequence

from boa_kernel.dialects.boboscript.check.declarations import members
from boa_kernel.dialects.boboscript.check.declarations.fingerprints import identify_top_level
from boa_kernel.dialects.boboscript.check.declarations.written_types import Role, WrittenTypes
from boa_kernel.dialects.boboscript.check.errors import declared_twice, type_error
from boa_kernel.dialects.boboscript.check.scopes import Scopes, Uses
from boa_kernel.dialects.boboscript.check.symbols import MAIN, Function, Symbol, Variable
from boa_kernel.dialects.boboscript.check.types import (
    INT,
    INVALID,
    VOID,
    DefinedType,
    Qualified,
    Record,
    Signature,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error


class Outline:
    """The top-level declarations of one module."""

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes
        self.types = WrittenTypes(scopes)
        self.module = scopes.module
        self.symbols: dict[tree.Node, Symbol] = {}
        """For each top-level definition and declarator."""
        self.uses: dict[tree.Node, Uses] = {}

    def definitions(self) -> Iterator[tuple[tree.Definition, Symbol]]:
        """While each is the current item, the names that are looked up count as its uses."""
        for node in self.module.nodes:
            if isinstance(node, tree.Definition):
                self.scopes.uses = self.uses.setdefault(node, Uses())
                yield node, self.symbols[node]

    def collect_names(self) -> None:
        """Makes a symbol for each name. Later steps give them their types."""
        unknown = Qualified(INVALID)
        self.module.find_constants = self._find_constants
        for node in self.module.nodes:
            if isinstance(node, tree.TypeDefinition):
                name = self.module.qualify(node.name.text)
                self._add(node, node.name, members.empty_type(self.scopes, node, name))
            elif isinstance(node, tree.Function):
                function = Function(
                    self.module.qualify(node.name.text),
                    node.name.span,
                    Signature((), unknown),
                    is_global=True,
                )
                function.is_exported = node.name.text in self.module.exports
                self._add(node, node.name, function)
            elif isinstance(node, tree.Variables):
                for each in node.declarators:
                    name = self.module.qualify(each.name.text)
                    self._add(
                        each, each.name, Variable(name, each.name.span, unknown, is_global=True)
                    )

    def _add(self, node: tree.Node, name: Token, symbol: Symbol) -> None:
        self.symbols[node] = symbol
        if (first := self.module.symbols.setdefault(name.text, symbol)) is not symbol:
            self.scopes.problems.add(declared_twice(name.text, name.span, first.span))

    def find_constants(self) -> None:
        self.module.require_constants()

    def _find_constants(self) -> None:
        """In the order written, since enums and `const Int`s may build on each other."""
        for node in self.module.nodes:
            if isinstance(node, tree.Enum) and isinstance(enum := self.symbols[node], DefinedType):
                self.scopes.uses = self.uses[node] = Uses()
                members.fill(self.types, node, enum)
            elif isinstance(node, tree.Variables) and not node.type.sizes:
                for each in node.declarators:
                    self._declare_variable(node, each)

    def find_types(self) -> None:
        """Of functions, members and arrays, which may all use the constants."""
        for node, symbol in self.definitions():
            if isinstance(node, tree.Function) and isinstance(symbol, Function):
                self.types.check_function_heading(node, ())
                symbol.signature = self.types.signature(node)
            elif isinstance(node, tree.Struct | tree.Class) and isinstance(symbol, Record):
                members.fill(self.types, node, symbol)
        for each in self.module.nodes:
            if isinstance(each, tree.Variables) and each.type.sizes:
                for declarator in each.declarators:
                    self._declare_variable(each, declarator)

    def _declare_variable(self, node: tree.Variables, declarator: tree.Declarator) -> None:
        scopes, symbol = self.scopes, self.symbols[declarator]
        assert isinstance(symbol, Variable)
        scopes.uses = self.uses[declarator] = Uses()
        symbol.declared = self.types.declared_type(node.type, Role.VARIABLE, declarator.value)
        self.types.record_constant(symbol, declarator.value)

    def check_structures(self) -> None:
        depths: dict[int, int] = {}
        for _, symbol in self.definitions():
            if isinstance(symbol, Record):
                members.check_structure(self.scopes, symbol, depths)

    def check_interface(self) -> None:
        for _, symbol in self.definitions():
            if isinstance(symbol, Record):
                members.check_overrides(self.scopes, symbol)
        self.scopes.uses = Uses()
        if header := self.module.header:
            for export in header.exports:
                with self.scopes.problems.recovering():
                    self._check_export(export)
            if header.name.text == MAIN:
                with self.scopes.problems.recovering():
                    self._check_main(header)

    def _check_export(self, export: tree.Export) -> None:
        name = wording.code(export.name.text)
        symbol = self.module.symbols.get(export.name.text)
        if symbol is None:
            hint = wording.did_you_mean(export.name.text, self.module.symbols)
            raise error(
                Kind.NAME, f"{name} is exported, but never defined", export.name.span, hint=hint
            )
        also = Label(symbol.span, "defined here")
        if isinstance(symbol, Variable):
            hint = "Export a function that reads it."
            raise type_error("only functions and types can be exported", export.span, hint, also)
        if isinstance(symbol, DefinedType):
            if export.result:
                raise type_error(
                    f"{name} is a type, so only its name is listed", export.span, None, also
                )
            return
        signature = symbol.signature
        actual = [
            *(each.declared.for_callers for each in signature.parameters),
            signature.result.for_callers,
        ]
        listed = [self.types.declared_type(each, Role.PARAMETER) for each in export.parameters]
        if export.result:
            listed.append(self.types.declared_type(export.result, Role.RESULT))
        matches = [each.for_callers for each in listed] == actual
        matches &= export.is_variadic == signature.is_variadic
        if not matches and Qualified(INVALID) not in listed + actual:
            parameters = [*map(str, actual[:-1]), *["..."] * signature.is_variadic]
            hint = f"Write `{actual[-1]} {export.name.text}({', '.join(parameters)})`."
            raise type_error(
                f"the export of {name} does not match its definition", export.span, hint, also
            )

    def _check_main(self, header: tree.Header) -> None:
        main = self.module.symbols.get("main")
        hint = "Write `function main() -> Void { ... };`, or `-> Int` to give an exit status."
        if not isinstance(main, Function):
            raise error(
                Kind.NAME, "module MAIN needs a function `main`", header.name.span, hint=hint
            )
        if main.signature.parameters or main.signature.result.type not in (VOID, INT, INVALID):
            raise type_error("`main` takes nothing, and returns Void or Int", main.span, hint)


def outline_all(outlines: Sequence[Outline]) -> None:
    for step in (
        Outline.collect_names,
        Outline.find_constants,
        Outline.find_types,
        Outline.check_structures,
    ):
        for outline in outlines:
            step(outline)
    symbols = [symbol for outline in outlines for symbol in outline.symbols.values()]
    identify_top_level([each for each in symbols if isinstance(each, DefinedType)])
    for outline in outlines:
        outline.check_interface()
