"""A typed notebook's top-level names, and the rules for declaring them again.

A global's storage is identified by its name and type. Declaring it again with the same type
therefore updates what earlier functions see. Another type is other storage, and the functions
that were compiled against the old one are *stale* until they are run again.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from boa_kernel.backend.protocol import Machine
from boa_kernel.ir.nodes import Global
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, ProgramError, diagnostic
from boa_kernel.text.source import Span


@dataclass(frozen=True, eq=False)
class Declaration:
    variable: Global
    span: Span
    description: str
    """Its type in the dialect's words, with an article."""
    uses: frozenset[Global] = frozenset()
    meaning: Any = None
    """Whatever else the dialect knows of it."""
    constant: int | None = None
    built_on: frozenset[tuple[Global, int | None]] = frozenset()
    """The constants among `uses` whose values are part of it, such as an array's size."""


REMOVED = "gone"
"""The description of a name that a new form of its module no longer has."""
Lookup = Callable[[str], Declaration | None]


class TopLevel:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._report = machine.runtime.console.report
        self.declarations: dict[str, Declaration] = {}
        self.stale: set[str] = set()
        self.running: Draft | None = None
        self.shadowing_library: set[str] = set()
        """Names declared by a cell that called the library's function of the same name."""
        self._users: dict[str, set[str]] = {}

    def current(self) -> list[Declaration]:
        """The declarations so far, and those of a running cell whose variable has a value."""
        found = dict(self.declarations)
        if draft := self.running:
            found |= {name: d for name, d in list(draft.declared.items()) if self._exists(d)}
        return list(found.values())

    def draft_with_running_cell(self) -> "Draft":
        draft = Draft(self)
        for declaration in self.current():
            if declaration is not self.declarations.get(declaration.variable.name):
                draft.declare(declaration)
        return draft

    def _exists(self, declaration: Declaration) -> bool:
        return self._machine.has(declaration.variable)

    def users_of(self, names: Iterable[str]) -> set[str]:
        """These names, and every declaration that reaches one of them."""
        found, pending = set(names), list(names)
        while pending:
            new = self._users.get(pending.pop(), set()) - found
            found |= new
            pending.extend(new)
        return found

    def keep(self, declarations: Iterable[Declaration], *, quietly: bool = False) -> None:
        retyped, names, changed = [], [], []
        for new in declarations:
            name = new.variable.name
            names.append(name)
            self.shadowing_library.discard(name)
            if old := self.declarations.get(name):
                for used in old.uses:
                    self._users[used.name].discard(name)
                if old.variable != new.variable:
                    self._machine.discard(old.variable)
                if _differ(old, new):
                    retyped.append((old, new))
            if old is None or _differ(old, new):
                changed.append(name)
            self.declarations[name] = new
            for used in new.uses:
                self._users.setdefault(used.name, set()).add(name)
        self._find_stale(self.stale.union(names, *(self._users.get(name, ()) for name in changed)))
        for old, new in [] if quietly else retyped:
            self._announce(old, new)

    def _find_stale(self, suspects: set[str]) -> None:
        lookup = self.declarations.get
        self.stale = self.users_of(
            [name for name in suspects if any(_changed_uses(self.declarations[name], lookup))]
        )

    def _announce(self, old: Declaration, new: Declaration) -> None:
        name = new.variable.name
        message = f"{wording.code(name)} was {old.description}, and is now {new.description}"
        if old.description == new.description:
            message = f"{wording.code(name)} has changed"
        users = [
            self.declarations[user]
            for user in sorted(self._users.get(name, ()))
            if any(
                now is new
                for _, now in _changed_uses(self.declarations[user], self.declarations.get)
            )
        ]
        if not users and (old.variable == new.variable or old.description == REMOVED):
            return
        hint = None
        if users:
            names = wording.listing([wording.code(user.variable.name) for user in users])
            cells = wording.listing(list(dict.fromkeys(user.span.source.name for user in users)))
            hint = f"{names} used the old one. Run {cells} again to bring that up to date."
        self._report(diagnostic(Kind.NOTICE, message, hint=hint))


class Draft:
    """The top level as a cell sees it while it is checked. The real one is left alone."""

    def __init__(self, top_level: TopLevel) -> None:
        self._top_level = top_level
        self._retypes = False
        self._known_fresh: set[Declaration] = set()
        self.declared: dict[str, Declaration] = {}
        self.promised: set[Global] = set()
        """Variables that the cell declares further down, which its functions may already use."""
        self.library_calls: set[str] = set()

    @property
    def may_be_stale(self) -> bool:
        return self._retypes or bool(self._top_level.stale)

    def lookup(self, name: str) -> Declaration | None:
        return self.declared.get(name) or self._top_level.declarations.get(name)

    def shadows_library_function_it_called(self, name: str) -> bool:
        """Whether the name was last declared by a cell such as `int max = max(a, b);`."""
        return name in self._top_level.shadowing_library

    def names(self) -> list[str]:
        return [*self._top_level.declarations, *self.declared]

    def declare(self, declaration: Declaration) -> int:
        """Gives the number for the `Declared` statement that makes it take effect."""
        name = declaration.variable.name
        if old := self.lookup(name):
            self._retypes |= _differ(old, declaration)
            self._known_fresh.clear()
        self.declared[name] = declaration
        return len(self.declared) - 1

    def begin(self) -> None:
        self._top_level.running = self

    def settle(self, reached: Iterable[int] | None) -> None:
        """Keeps the declarations with these numbers, or all of them."""
        declared = list(self.declared.values())
        self._top_level.running = None
        if reached is None:
            self._top_level.keep(declared, quietly=True)
        else:
            kept = [declared[number] for number in reached]
            self._top_level.keep(kept)
            names = {each.variable.name for each in kept}
            self._top_level.shadowing_library |= names & self.library_calls

    def require_fresh(self, start: Declaration, span: Span) -> None:
        """Refuses a use of anything that leads to a name whose type has since changed.

        It is for code that runs now. A function may mention a stale one, and so be stale too:
        otherwise two that call each other could never be brought up to date.
        """
        if problem := self.staleness(start, span):
            raise ProgramError(problem)

    def staleness(self, start: Declaration, span: Span) -> Diagnostic | None:
        pending = [start] if self.may_be_stale else []
        while pending:
            user = pending.pop()
            if user in self._known_fresh:
                continue
            for used, current in _changed_uses(user, self.lookup):
                if used not in self.promised:
                    self._known_fresh.clear()
                    return _stale_use(span, user, current)
            self._known_fresh.add(user)
            pending.extend(filter(None, (self.lookup(used.name) for used in user.uses)))
        return None


def _differ(old: Declaration, new: Declaration) -> bool:
    return (old.variable, old.constant) != (new.variable, new.constant)


def _changed_uses(user: Declaration, lookup: Lookup) -> Iterator[tuple[Global, Declaration]]:
    for used in sorted(user.uses, key=lambda variable: variable.name):
        if (current := lookup(used.name)) and current.variable != used:
            yield used, current
    for used, value in user.built_on:
        if (current := lookup(used.name)) and current.constant != value:
            yield used, current


def _stale_use(span: Span, user: Declaration, changed: Declaration) -> Diagnostic:
    user_name, changed_name = wording.code(user.variable.name), wording.code(changed.variable.name)
    return diagnostic(
        Kind.TYPE,
        f"{user_name} is out of date, because {changed_name} has changed: "
        f"run {user.span.source.name} again",
        span,
        also=Label(changed.span, f"now {changed.description}"),
        hint=f"That checks {user_name} against the new {changed_name}.",
    )
