"""Checks one cell, or a set of modules that are linked together, and gives their typed trees.

    Int n = f();  function f() -> Int { ... };   =>   Variables(n, Call(f)), FunctionDefinition(f)

First it finds what every module declares. Then it checks the definitions, and last the statements
outside them, which see only the variables declared above. It assumes nothing but a syntax tree.
Top-level names go into a draft, so that a cell with an error changes nothing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code.definitions import DefinitionChecker
from boa_kernel.dialects.boboscript.check.declarations.outlines import Outline, outline_all
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.scopes import Scopes, Uses
from boa_kernel.dialects.boboscript.check.symbols import (
    MAIN,
    Module,
    StandardModules,
    Symbol,
    Variable,
    description,
)
from boa_kernel.dialects.boboscript.check.types import VOID, DefinedType, innermost
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.toplevel import REMOVED, Declaration, Draft
from boa_kernel.ir.nodes import Global
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span


def as_module(code: Span, nodes: list[tree.Node], problems: Problems) -> Module:
    if not nodes or not isinstance(header := nodes[0], tree.Header):
        return Module(code.source, None, nodes)
    if header.name.text != header.name.text.upper() or not header.name.text[0].isalpha():
        hint = f"Write `{header.name.text.upper().lstrip('_')}`."
        problems.add(
            error(Kind.SYNTAX, "a module's name is in upper case", header.name.span, hint=hint)
        )
    for node in nodes[1:]:
        if not isinstance(node, tree.Definition | tree.Variables | tree.Header):
            hint = "Put it inside a function, or in a cell that has no module header."
            problems.add(
                error(Kind.SYNTAX, "a module holds only definitions", node.span, hint=hint)
            )
    return Module(code.source, header, nodes[1:])


class Checker:
    """Making one finds what the modules declare. `check` then checks their code."""

    def __init__(
        self,
        modules: Sequence[Module],
        earlier: Mapping[str, Module],
        standard: StandardModules,
        draft: Draft,
        problems: Problems,
    ) -> None:
        """`earlier` has the modules that previous cells defined, by name."""
        self.modules = {**earlier, **{each.name: each for each in modules if each.header}}
        self.definition_count = 0
        """How many of the draft's declarations exist before any statement runs."""
        self._earlier = earlier
        self._draft = draft
        self._problems = problems
        self._outlines = {
            each: Outline(Scopes(each, self.modules, standard, draft, problems)) for each in modules
        }
        outline_all(list(self._outlines.values()))

    def check(self, modules: Sequence[Module]) -> list[typed.CheckedModule]:
        """Checks these modules. The caller leaves out any that are already compiled."""
        checkers = [_ModuleChecker(self._outlines[each], self._draft) for each in modules]
        for each in checkers:
            each.check_definitions()
        for outline in self._outlines.values():
            self._declare(outline)
        self.definition_count = len(self._draft.declared)
        checked = [each.check_statements() for each in checkers]
        self._problems.raise_if_any()
        for module in self._outlines:
            # Frees the syntax tree, since the module stays in memory as long as its functions do.
            module.nodes = []
        return checked

    def _declare(self, outline: Outline) -> None:
        """A notebook's variable is declared by its statement. All else exists from the start."""
        module = outline.module
        for node, symbol in outline.symbols.items():
            if module.header or not isinstance(symbol, Variable):
                self._draft.declare(_declaration(symbol, outline.uses[node]))
            elif isinstance(symbol.variable, Global):
                self._draft.promised.add(symbol.variable)
        if module.header and (replaced := self._earlier.get(module.name)):
            for name in sorted(replaced.symbols.keys() - module.symbols.keys()):
                gone = Global(module.qualify(name), VOID.ir_type, "removed")
                self._draft.declare(Declaration(gone, module.header.name.span, REMOVED))


class _ModuleChecker:
    def __init__(self, outline: Outline, draft: Draft) -> None:
        self._outline = outline
        self._module = outline.module
        self._scopes = outline.scopes
        self._draft = draft
        self._definitions = DefinitionChecker(outline.types)
        self._statements = self._definitions.statements
        self._checked: dict[tree.Node, typed.Body] = {}
        """By top-level node. Definitions are checked first, but the result is in written order."""
        self._uses: dict[str, list[Symbol]] = {}

    def check_definitions(self) -> None:
        outline = self._outline
        for node, symbol in outline.definitions():
            with self._scopes.problems.recovering():
                self._checked[node] = (self._definitions.top_level_definition(node, symbol),)
        for each, symbol in outline.symbols.items():
            self._uses[symbol.name] = list(outline.uses[each].symbols.values())

    def check_statements(self) -> typed.CheckedModule:
        module, scopes = self._module, self._scopes
        scopes.uses = Uses()
        scopes.not_yet_declared = {n for n, s in module.symbols.items() if isinstance(s, Variable)}
        for node in module.nodes:
            if not isinstance(node, tree.Definition):
                with scopes.problems.recovering():
                    self._checked[node] = self._statement(node)
        self._uses[""] = list(scopes.uses.symbols.values())
        if module.name == MAIN and (main := module.symbols.get("main")) and module.header:
            # The cell will call `main`, so nothing that it reaches may be stale.
            with scopes.problems.recovering():
                scopes.use(main, module.header.name)
        body = [each for node in module.nodes for each in self._checked.get(node, ())]
        return typed.CheckedModule(module, tuple(body), self._uses)

    def _statement(self, node: tree.Node) -> typed.Body:
        if isinstance(node, tree.Variables):
            declarators = filter(None, [self._global(node.type, each) for each in node.declarators])
            return (typed.Variables(node.span, self._scopes.position(), tuple(declarators)),)
        if isinstance(node, tree.Expression) and self._is_cell_value(node):
            value = self._statements.expressions.expression(node)
            return (typed.CellValue(node.span, self._scopes.position(), value),)
        return self._statements.statements([node])

    def _is_cell_value(self, node: tree.Expression) -> bool:
        if node is not self._module.nodes[-1] or isinstance(node, tree.Assignment | tree.Step):
            return False
        return not self._statements.is_jump(node)

    def _global(self, type_node: tree.Type, node: tree.Declarator) -> typed.Declarator | None:
        """None after an error. The name is declared even so, to avoid further errors."""
        scopes, symbol = self._scopes, self._outline.symbols[node]
        assert isinstance(symbol, Variable)
        checked = None
        with scopes.problems.recovering():
            for used in _defined_type_of(symbol):
                scopes.use(used, type_node.path.parts[-1])
            checked = self._statements.declarator(type_node, node, symbol)
        if scopes.not_yet_declared:
            scopes.not_yet_declared.discard(node.name.text)
        if self._module.header:
            return checked
        number = self._draft.declare(_declaration(symbol, self._outline.uses[node]))
        return replace(checked, number=number) if checked else None


def _declaration(symbol: Symbol, uses: Uses) -> Declaration:
    assert isinstance(symbol.variable, Global)
    constant, used, constants = None, list(uses.symbols.values()), uses.constants
    if isinstance(symbol, Variable):
        # Once it has its value, a variable depends on nothing but its type.
        constant, used, constants = symbol.constant, _defined_type_of(symbol), set()
    return Declaration(
        symbol.variable,
        symbol.span,
        description(symbol),
        frozenset(v for each in used if isinstance(v := each.variable, Global)),
        symbol,
        constant,
        frozenset(
            (v, each.constant) for each in constants if isinstance(v := each.variable, Global)
        ),
    )


def _defined_type_of(variable: Variable) -> list[Symbol]:
    """Its struct, class or enum, or that of its elements. Empty if it has none."""
    inner = innermost(variable.declared.type)
    return [inner] if isinstance(inner, DefinedType) else []
