"""Finds what a name means: in blocks, the enclosing class, the module, other modules, and
last the standard library.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, Problems, declared_twice
from boa_kernel.dialects.boboscript.check.symbols import Module, StandardModules, Symbol, Variable
from boa_kernel.dialects.boboscript.check.types import (
    CONSTRUCTOR,
    PRIMITIVES,
    Class,
    DefinedType,
    Enum,
    Field,
    Method,
    Qualified,
    Record,
)
from boa_kernel.dialects.boboscript.library.names import EXPORTS, MODULE_OF_EXPORT
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.vocabulary import KEYWORDS, LIBRARY, WORDS_OUT_OF_PLACE
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.edits import Edit, insert_before


@dataclass(frozen=True)
class EnumValue:
    enum: Enum
    name: str


Meaning = Symbol | Field | Method | EnumValue


@dataclass
class EnclosingFunction:
    """The function being checked."""

    result: Qualified
    is_constructor: bool = False


@dataclass
class Uses:
    """The top-level names that a definition refers to."""

    symbols: dict[int, Symbol] = field(default_factory=dict)
    constants: set[Variable] = field(default_factory=set)
    """The `const Int`s whose values are built into it, such as for an array's size."""


Block = dict[str, Symbol] | Record
_OUTSIDE_THE_NOTEBOOK = "Declare it first. A module cannot see the notebook's own names."
CURSOR = "cursor_of_completion"
"""The name that completion puts at the cursor."""


@dataclass(eq=False)
class CursorReached(Exception):
    """Stops the checker at CURSOR, and tells completion which names could stand there."""

    meanings: Mapping[str, Meaning | Module]


@dataclass(frozen=True)
class VisibleNames:
    """What is visible at a statement, for the debugger.

    Names are only ever added to a block, so it is enough to note how many each one had.
    """

    module: Module
    receiver: Variable | None
    function: EnclosingFunction | None
    sizes: tuple[tuple[Block, int], ...]

    def blocks(self) -> list[Block]:
        return [b if isinstance(b, Record) else dict(list(b.items())[:n]) for b, n in self.sizes]


class Scopes:
    def __init__(
        self,
        module: Module,
        modules: Mapping[str, Module],
        standard: StandardModules,
        draft: Draft,
        problems: Problems,
    ) -> None:
        self.module = module
        self.problems = problems
        self.blocks: list[Block] = []
        self.receiver: Variable | None = None
        """`self`, inside a class."""
        self.function: EnclosingFunction | None = None
        self.uses = Uses()
        self.not_yet_declared: set[str] | None = None
        """The module's variables that are declared further down, which statements cannot see yet.

        It is None while definitions are checked, since a function may use any of them.
        """
        self._modules = modules
        self._standard = standard
        self._draft = draft
        self._out_of_scope: dict[str, Symbol] = {}
        """Every local name so far. One that cannot be found has gone out of scope."""

    @property
    def record(self) -> Record | None:
        """The innermost class around the code that is being checked."""
        return next((each for each in reversed(self.blocks) if isinstance(each, Record)), None)

    @contextmanager
    def block(self, members: Record | None = None) -> Iterator[None]:
        depth = len(self.blocks)
        self.blocks.append(members or {})
        try:
            yield
        finally:
            # Not `pop`: an interrupt may come while a constructor's block has been taken off, to
            # check the initialisers of its class.
            del self.blocks[depth:]

    def position(self) -> VisibleNames:
        sizes = tuple(
            [(block, len(block) if isinstance(block, dict) else 0) for block in self.blocks]
        )
        return VisibleNames(self.module, self.receiver, self.function, sizes)

    def may_use(self, member: Field | Method) -> bool:
        lineage = list(self.record.lineage()) if self.record else []
        allowed = {"public": [member.owner], "protected": lineage, "private": lineage[:1]}
        return member.owner in allowed[member.access]

    def usable_members(self, record: Record) -> dict[str, Meaning]:
        members = {
            n: m for level in reversed(list(record.lineage())) for n, m in level.members.items()
        }
        return {n: m for n, m in members.items() if n != CONSTRUCTOR and self.may_use(m)}

    def declare(self, name: Token, symbol: Symbol) -> None:
        block = self.blocks[-1]
        assert isinstance(block, dict)
        if earlier := block.get(name.text):
            self.problems.add(declared_twice(name.text, name.span, earlier.span))
        block[name.text] = self._out_of_scope[name.text] = symbol

    def find(self, name: Token) -> Meaning | None:
        is_outside_class = False
        for block in reversed(self.blocks):
            found = block.find(name.text) if isinstance(block, Record) else block.get(name.text)
            if found and is_outside_class and not isinstance(found, DefinedType):
                message = f"a class inside a function cannot use its {wording.code(name.text)}"
                hint = "Its objects may outlive the function. Pass it to the constructor."
                raise error(Kind.NAME, message, name.span, hint=hint)
            if found:
                return found
            is_outside_class |= isinstance(block, Record)
        symbol = self._in_own_module(name.text) or self._exported(name)
        if symbol is None and name.text in MODULE_OF_EXPORT:
            return self.from_standard_library(MODULE_OF_EXPORT[name.text], name.text)
        return self.use(symbol, name) if symbol else None

    def from_standard_library(self, module: str, name: str) -> Symbol:
        symbol = self._standard(module).symbols[name]
        self.uses.symbols[id(symbol)] = symbol
        return symbol

    def _module_named(self, name: str) -> Module | None:
        """The program's own module hides one of the standard library's."""
        return self._modules.get(name) or (self._standard(name) if name in EXPORTS else None)

    def is_special_word(self, node: tree.Node, word: str) -> bool:
        """Words such as `break` are special only where the program has not declared them."""
        return (
            isinstance(node, tree.Path) and tree.word(node) == word and not self.find(node.parts[0])
        )

    def parent_named_by(self, node: tree.Node) -> Class | None:
        """The enclosing class's parent, if the node is the word `super`."""
        parent = self.record.parent if self.record else None
        return parent if parent and self.is_special_word(node, "super") else None

    def resolve(self, path: tree.Path) -> Meaning | None:
        """None is for a single name that nothing declares. It may still be built in."""
        first, *rest = path.parts
        if path.parts[-1].text == CURSOR:
            raise CursorReached(self._completions_of(path))
        meaning = self.find(first)
        if rest and not isinstance(meaning, Enum) and (module := self._module_named(first.text)):
            meaning = self._in_module(module, rest.pop(0))
        elif rest and meaning is None:
            known = [*self._modules, *EXPORTS, *self.visible()]
            hint = self.problems.did_you_mean(first.text, known) or (
                "A module must be among the files given, or its cell must have been run."
            )
            message = f"there is no module or enum {wording.code(first.text)}"
            raise error(Kind.NAME, message, first.span, hint=hint)
        for part in rest:
            if not isinstance(meaning, Enum):
                hint = "`::` follows a module or an enum. For an object's member, write `.`."
                raise error(Kind.NAME, "`::` cannot follow this name", path.span, hint=hint)
            if part.text not in meaning.values:
                raise self._no_such_value(meaning, part)
            meaning = EnumValue(meaning, part.text)
        return meaning

    def _no_such_value(self, enum: Enum, name: Token) -> Exception:
        message = f"`{enum}` has no value {wording.code(name.text)}"
        hint = self.problems.did_you_mean(name.text, enum.values)
        # An enum is given its values when the checker reaches it.
        if (
            not enum.values
            and enum.span.source is name.span.source
            and enum.span.start > name.span.start
        ):
            message = f"the values of `{enum}` are not known yet here"
            hint = f"Move `enum {enum}` above this line."
        return error(Kind.NAME, message, name.span, hint=hint)

    def _completions_of(self, path: tree.Path) -> Mapping[str, Meaning | Module]:
        *owners, _ = path.parts
        if not owners:
            return {**self._modules, **self.visible()}
        meaning = self.resolve(tree.Path(path.span, tuple(owners)))
        if isinstance(meaning, Enum):
            return {name: EnumValue(meaning, name) for name in meaning.values}
        module = self._module_named(owners[0].text) if len(owners) == 1 else None
        symbols = module.symbols.items() if module else ()
        return {
            n: s for n, s in symbols if module and (n in module.exports or module is self.module)
        }

    def use(self, symbol: Symbol, name: Token) -> Symbol:
        """Notes a use of a top-level name. A statement may not use one that is stale."""
        self.uses.symbols[id(symbol)] = symbol
        declaration = self._draft.lookup(symbol.name)
        if declaration and self.not_yet_declared is not None:
            self._draft.require_fresh(declaration, name.span)
        return symbol

    def visible(self) -> dict[str, Meaning]:
        found: dict[str, Meaning] = {}
        for module in self._modules.values():
            found |= {name: s for name, s in module.symbols.items() if name in module.exports}
        if not self.module.header:
            declarations = filter(None, map(self._draft.lookup, self._draft.names()))
            found |= {
                d.variable.name: d.meaning for d in declarations if "::" not in d.variable.name
            }
        later = self.not_yet_declared or ()
        found |= {name: symbol for name, symbol in self.module.symbols.items() if name not in later}
        for block in self.blocks:
            found |= self.usable_members(block) if isinstance(block, Record) else block
        return found

    def unknown(
        self, name: Token, *, is_type: bool = False, assigned: str | None = None
    ) -> Exception:
        """The error for a name that nothing declares. `assigned` is the type of its new value."""
        if self.record and self.record.has_invalid_ancestor:
            return AlreadyReported()
        text, visible, also = name.text, self.visible(), None
        fix = None
        enums = [e for e in visible.values() if isinstance(e, Enum) and text in e.values]
        owners = [module.name for module in self._modules.values() if text in module.symbols]
        if later := self.module.symbols.get(text):
            hint, also = (
                "A variable must be declared before it is used.",
                Label(later.span, "declared here"),
            )
        elif enums:
            hint = f"An enum's values need its name: write `{enums[0]}::{text}`."
            fix = insert_before(name.span, f"{enums[0]}::")
        elif owners:
            hint = f"Module {owners[0]} has one, but does not export it."
        elif (ended := self._out_of_scope.get(text)) and not assigned:
            also = Label(ended.span, "declared here")
            hint = "A name lasts only to the end of its block or loop. Declare it before that."
        elif text in WORDS_OUT_OF_PLACE:
            hint = WORDS_OUT_OF_PLACE[text]
        else:
            known = [*KEYWORDS, *LIBRARY, *PRIMITIVES, *MODULE_OF_EXPORT, *visible]
            known = [each for each in known if each[0].isupper() or not is_type]
            if assigned:
                known = [n for n, each in visible.items() if isinstance(each, Variable | Field)]
            hint = wording.declare_first(name.span)
            if meant := self.problems.closest(text, known):
                hint, fix = f"Did you mean `{meant}`?", Edit(name.span, meant)
            elif name.span.source.path is None and self.module.header:
                hint = _OUTSIDE_THE_NOTEBOOK
            elif assigned:
                hint, fix = wording.declare_with_type(name.span, assigned)
        return error(
            Kind.NAME,
            f"{wording.code(text)} is not declared",
            name.span,
            hint=hint,
            also=also,
            fix=fix,
        )

    def _in_own_module(self, name: str) -> Symbol | None:
        if name in self.module.symbols and name not in (self.not_yet_declared or ()):
            return self.module.symbols[name]
        earlier = None if self.module.header else self._draft.lookup(name)
        return earlier.meaning if earlier else None

    def _exported(self, name: Token) -> Symbol | None:
        needs = self.module.needs
        owners = [
            module
            for module in self._modules.values()
            if name.text in module.exports and name.text in module.symbols
            if module is not self.module and (needs is None or module.qualify(name.text) in needs)
        ]
        if len(owners) > 1:
            choices = wording.listing([f"`{each.qualify(name.text)}`" for each in owners], "or")
            message = f"more than one module exports {wording.code(name.text)}"
            raise error(Kind.NAME, message, name.span, hint=f"Write {choices}.")
        return owners[0].symbol(name.text) if owners else None

    def _in_module(self, module: Module, name: Token) -> Symbol:
        symbol = module.symbol(name.text)
        if symbol and (name.text in module.exports or module is self.module):
            return self.use(symbol, name)
        hint = self.problems.did_you_mean(name.text, module.exports)
        if isinstance(symbol, Variable):
            hint = "A variable cannot be exported. Export a function that reads it."
        elif symbol:
            hint = f"Add it to the list in the header of {module.name}."
        message = f"module {module.name} does not export {wording.code(name.text)}"
        raise error(Kind.NAME, message, name.span, hint=hint)
