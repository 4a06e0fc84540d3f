"""Finds what each module declares, before any of its code is checked.

Each step is done for every module before the next begins, so modules may refer to each other.
"""

from collections.abc import Iterator, Sequence

from boa_kernel.dialects.boboscript import annotations, definitions
from boa_kernel.dialects.boboscript.annotations import Role
from boa_kernel.dialects.boboscript.fingerprints import identify_top_level
from boa_kernel.dialects.boboscript.names import Names, Uses
from boa_kernel.dialects.boboscript.problems import declared_twice, type_error
from boa_kernel.dialects.boboscript.symbols import MAIN, Function, Symbol, Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BROKEN,
    INT,
    VOID,
    Defined,
    Qualified,
    Record,
    Signature,
)
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error


class Outline:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.module = names.module
        self.symbols: dict[tree.Node, Symbol] = {}
        """For each top-level definition and declarator."""
        self.uses: dict[tree.Node, Uses] = {}

    def definitions(self) -> Iterator[tuple[tree.Definition, Symbol]]:
        for node in self.module.nodes:
            if isinstance(node, tree.Definition):
                self.names.uses = self.uses.setdefault(node, Uses())
                yield node, self.symbols[node]

    def variables(self) -> Iterator[tuple[tree.Variables, tree.Declarator, Variable]]:
        for node in self.module.nodes:
            for each in node.declarators if isinstance(node, tree.Variables) else ():
                symbol = self.symbols[each]
                assert isinstance(node, tree.Variables)
                assert isinstance(symbol, Variable)
                self.names.uses = self.uses.setdefault(each, Uses())
                yield node, each, symbol

    def collect_names(self) -> None:
        unknown = Qualified(BROKEN)
        self.module.find_constants = self._find_constants
        for node in self.module.nodes:
            if isinstance(node, tree.TypeDefinition):
                name = self.module.qualify(node.name.text)
                self._add(node, node.name, definitions.empty_type(self.names, node, name))
            elif isinstance(node, tree.Function):
                function = Function(
                    self.module.qualify(node.name.text),
                    node.name.span,
                    Signature((), unknown),
                    True,
                )
                function.is_exported = node.name.text in self.module.exports
                self._add(node, node.name, function)
            elif isinstance(node, tree.Variables):
                for each in node.declarators:
                    name = self.module.qualify(each.name.text)
                    self._add(each, each.name, Variable(name, each.name.span, unknown, True))

    def _add(self, node: tree.Node, name: Token, symbol: Symbol) -> None:
        self.symbols[node] = symbol
        if (first := self.module.symbols.setdefault(name.text, symbol)) is not symbol:
            self.names.problems.add(declared_twice(name.text, name.span, first.span))

    def find_constants(self) -> None:
        self.module.settle_constants()

    def _find_constants(self) -> None:
        """In the order written, since enums and `const Int`s may build on each other."""
        for node in self.module.nodes:
            if isinstance(node, tree.Enum) and isinstance(enum := self.symbols[node], Defined):
                self.names.uses = self.uses[node] = Uses()
                definitions.fill(self.names, node, enum)
            elif isinstance(node, tree.Variables) and not node.type.sizes:
                for each in node.declarators:
                    self._declare_variable(node, each)

    def fill_in(self) -> None:
        for node, symbol in self.definitions():
            if isinstance(node, tree.Function) and isinstance(symbol, Function):
                annotations.check_function_heading(self.names, node, ())
                symbol.signature = annotations.signature(self.names, node)
            elif isinstance(node, tree.Struct | tree.Class) and isinstance(symbol, Record):
                definitions.fill(self.names, node, symbol)
        for variables, declarator, _ in self.variables():
            if variables.type.sizes:
                self._declare_variable(variables, declarator)

    def _declare_variable(self, node: tree.Variables, declarator: tree.Declarator) -> None:
        names, symbol = self.names, self.symbols[declarator]
        assert isinstance(symbol, Variable)
        names.uses = self.uses[declarator] = Uses()
        symbol.declared = annotations.declared_type(
            names, node.type, Role.VARIABLE, declarator.value
        )
        annotations.find_constant(names, symbol, declarator.value)

    def check_structures(self) -> None:
        depths: dict[int, int] = {}
        for _, symbol in self.definitions():
            if isinstance(symbol, Record):
                definitions.check_structure(self.names, symbol, depths)

    def check_interface(self) -> None:
        for _, symbol in self.definitions():
            if isinstance(symbol, Record):
                definitions.check_overrides(self.names, symbol)
        self.names.uses = Uses()
        if header := self.module.header:
            for export in header.exports:
                with self.names.problems.recovering():
                    self._check_export(export)
            if header.name.text == MAIN:
                with self.names.problems.recovering():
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
        if isinstance(symbol, Defined):
            if export.result:
                raise type_error(
                    f"{name} is a type, so only its name is listed", export.span, None, also
                )
            return
        signature = symbol.signature
        actual = [
            *(each.declared.to_callers for each in signature.parameters),
            signature.result.to_callers,
        ]
        listed = [
            annotations.declared_type(self.names, each, Role.PARAMETER)
            for each in export.parameters
        ]
        if export.result:
            listed.append(annotations.declared_type(self.names, export.result, Role.RESULT))
        if [each.to_callers for each in listed] != actual and Qualified(
            BROKEN
        ) not in listed + actual:
            hint = f"Write `{actual[-1]} {export.name.text}({', '.join(map(str, actual[:-1]))})`."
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
        if main.signature.parameters or main.signature.result.type not in (VOID, INT, BROKEN):
            raise type_error("`main` takes nothing, and returns Void or Int", main.span, hint)


def outline_all(outlines: Sequence[Outline]) -> None:
    for step in (
        Outline.collect_names,
        Outline.find_constants,
        Outline.fill_in,
        Outline.check_structures,
    ):
        for outline in outlines:
            step(outline)
    symbols = [symbol for outline in outlines for symbol in outline.symbols.values()]
    identify_top_level([each for each in symbols if isinstance(each, Defined)])
    for outline in outlines:
        outline.check_interface()
