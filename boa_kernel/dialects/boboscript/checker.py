"""Checks one cell, or a set of modules that are linked together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from boa_kernel.dialects.boboscript.bodies import BodyChecker
from boa_kernel.dialects.boboscript.names import Names, Uses
from boa_kernel.dialects.boboscript.outlines import Outline, outline_all
from boa_kernel.dialects.boboscript.problems import Problems
from boa_kernel.dialects.boboscript.statements import initialise
from boa_kernel.dialects.boboscript.symbols import (
    MAIN,
    Function,
    Module,
    Symbol,
    Variable,
    description,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import VOID, Defined, Record, Type, innermost
from boa_kernel.dialects.toplevel import REMOVED, Declaration, Draft
from boa_kernel.ir import nodes as ir
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span


@dataclass
class CheckedModule:
    module: Module
    natives: list[ir.Body] = field(default_factory=list)
    records: list[tuple[Record, ir.Body]] = field(default_factory=list)
    functions: list[ir.Body] = field(default_factory=list)
    statements: list[ir.Body] = field(default_factory=list)
    value_type: Type = VOID
    uses: dict[str, list[Symbol]] = field(default_factory=dict)
    """What each definition refers to. The key "" is for the code that runs at once."""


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
    """Makes the modules' names known at once. Their code is checked on request."""

    def __init__(
        self,
        modules: Sequence[Module],
        earlier: Mapping[str, Module],
        draft: Draft,
        problems: Problems,
    ) -> None:
        self.modules = {**earlier, **{each.name: each for each in modules if each.header}}
        self.definition_count = 0
        """How many of the draft's declarations exist before any statement runs."""
        self._earlier = earlier
        self._draft = draft
        self._problems = problems
        self._outlines = {
            each: Outline(Names(each, self.modules, draft, problems)) for each in modules
        }
        self._bodies = {each: BodyChecker(o.names) for each, o in self._outlines.items()}
        outline_all(list(self._outlines.values()))

    def check(self, modules: Sequence[Module]) -> list[CheckedModule]:
        """Any other module's code has been compiled already."""
        checked = [self._definitions(module) for module in modules]
        for outline in self._outlines.values():
            self._declare(outline)
        self.definition_count = len(self._draft.declared)
        for each in checked:
            self._statements(each)
        self._problems.raise_if_any()
        return checked

    def _definitions(self, module: Module) -> CheckedModule:
        outline, bodies, checked = (
            self._outlines[module],
            self._bodies[module],
            CheckedModule(module),
        )
        for node, symbol in outline.definitions():
            with self._problems.recovering():
                if isinstance(node, tree.Function) and isinstance(symbol, Function):
                    group = checked.functions if node.body else checked.natives
                    group.append((bodies.function(node, symbol),))
                elif isinstance(node, tree.Struct | tree.Class) and isinstance(symbol, Record):
                    checked.records.append((symbol, (bodies.record(node, symbol),)))
            for inner in bodies.inner_types:
                inner.owner = inner.owner or symbol.name
        checked.uses = {
            s.name: list(outline.uses[n].symbols.values()) for n, s in outline.symbols.items()
        }
        return checked

    def _declare(self, outline: Outline) -> None:
        """A notebook's variables wait for their initialisers. All else exists from the start."""
        module = outline.module
        for node, symbol in outline.symbols.items():
            if module.header or not isinstance(symbol, Variable):
                self._draft.declare(_declaration(symbol, outline.uses[node]))
            elif isinstance(symbol.variable, ir.Global):
                self._draft.promised.add(symbol.variable)
        if module.header and (replaced := self._earlier.get(module.name)):
            for name in sorted(replaced.symbols.keys() - module.symbols.keys()):
                gone = ir.Global(module.qualify(name), VOID.stored, "removed")
                self._draft.declare(Declaration(gone, module.header.name.span, REMOVED))

    def _statements(self, checked: CheckedModule) -> None:
        module = checked.module
        outline, bodies = self._outlines[module], self._bodies[module]
        names = outline.names
        names.uses = Uses()
        names.not_yet_declared = {n for n, s in module.symbols.items() if isinstance(s, Variable)}
        for node in module.nodes:
            if isinstance(node, tree.Variables):
                checked.statements += [
                    self._global(outline, node, each) for each in node.declarators
                ]
            elif (
                node is module.nodes[-1] and _is_shown(node) and not bodies.statements.is_jump(node)
            ):
                assert isinstance(node, tree.Expression)
                with self._problems.recovering():
                    value = bodies.statements.expressions.expression(node)
                    checked.statements.append((names.mark(node), ir.Return(node.span, value.code)))
                    checked.value_type = value.type
            elif not isinstance(node, tree.Definition):
                checked.statements.append(bodies.statements.statements([node]))
        checked.uses[""] = list(names.uses.symbols.values())
        checked.records += bodies.inner_types.items()
        if module.name == MAIN and (main := module.symbols.get("main")) and module.header:
            with self._problems.recovering():
                names.use(main, module.header.name)

    def _global(self, outline: Outline, node: tree.Variables, each: tree.Declarator) -> ir.Body:
        symbol, body = (
            outline.symbols[each],
            list[ir.Statement](
                [outline.names.mark(each if each is not node.declarators[0] else node)]
            ),
        )
        assert isinstance(symbol, Variable)
        with self._problems.recovering():
            for used in _type_of(symbol):
                outline.names.use(used, node.type.path.parts[-1])
            statements = self._bodies[outline.module].statements
            body.append(
                initialise(each, symbol, statements.initial_value(node.type, each, symbol.declared))
            )
        if outline.names.not_yet_declared:
            outline.names.not_yet_declared.discard(each.name.text)
        if not outline.module.header:
            body.append(
                ir.Declared(
                    each.span, self._draft.declare(_declaration(symbol, outline.uses[each]))
                )
            )
        return tuple(body)


def _declaration(symbol: Symbol, uses: Uses) -> Declaration:
    assert isinstance(symbol.variable, ir.Global)
    constant, used, folded = None, list(uses.symbols.values()), uses.constants
    if isinstance(symbol, Variable):
        # Once it has its value, a variable depends on nothing but its type.
        constant, used, folded = symbol.constant, _type_of(symbol), set()
    return Declaration(
        symbol.variable,
        symbol.span,
        description(symbol),
        frozenset(v for each in used if isinstance(v := each.variable, ir.Global)),
        symbol,
        constant,
        frozenset(
            (v, each.constant) for each in folded if isinstance(v := each.variable, ir.Global)
        ),
    )


def _type_of(variable: Variable) -> list[Symbol]:
    inner = innermost(variable.declared.type)
    return [inner] if isinstance(inner, Defined) else []


def _is_shown(node: tree.Node) -> bool:
    return isinstance(node, tree.Expression) and not isinstance(node, tree.Assignment | tree.Step)
