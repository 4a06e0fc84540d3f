"""Directive Boa's names and values, for the tools that look at them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from boa_kernel.backend.protocol import Activation, Machine, Stop
from boa_kernel.dialects import inspection
from boa_kernel.dialects.directive import vocabulary
from boa_kernel.dialects.directive.model.bodies import Body, Resume
from boa_kernel.dialects.directive.model.scopes import MOVED_TO_VARIABLES, Defined, Scope
from boa_kernel.dialects.directive.model.types import PRIMITIVES, type_of
from boa_kernel.dialects.directive.model.values import NO_RESULT, Instance, NoResult, Variable
from boa_kernel.dialects.directive.model.views import variable_view, view
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse_or_explain
from boa_kernel.dialects.directive.tooling.assembly import assembly_words
from boa_kernel.dialects.directive.world import FRAMES_PER_CALL, World
from boa_kernel.dialects.inspection import (
    Candidates,
    Data,
    Entry,
    Inspector,
    Place,
    Storage,
    does_not_fit,
)
from boa_kernel.ir.types import I64, IEEE64
from boa_kernel.runtime.views import View
from boa_kernel.text.source import Span

_TEXT = re.compile(r"""#.*|\\[^\\]*\\?|"(?:[^"\\]|\\[\s\S])*"?|'(?:[^\\]|\\.\w*)'""")
_TYPE = r"(?:@primitive\s+\w+|[@$][\w.]+|\{[^{}]*\})"
_DECLARATION = re.compile(
    rf"@(?:(def|class)|var\s+{_TYPE}|for)\s+([a-zA-Z_][\w.]*)(\s*\[[^\[\]]*\])?"
)
_IMPLIED = {"@foreach": "element", "@method": "self", "@constructor": "self"}


class DirectiveInspector(Inspector):
    storage = Storage(I64, IEEE64, "[a-z0-9_]")

    def __init__(self, machine: Machine, world: World) -> None:
        self._machine = machine
        self._world = world

    def entries(self) -> list[Entry]:
        main = self._world.main
        return [
            *(_variable(each) for each in list(main.variables.values())),
            *(
                _directive(name, each)
                for name, each in list(main.body.module.directives.items())
                if isinstance(each, Defined) and not _is_from_library(each)
            ),
        ]

    def candidates(self, code: Span, cursor: int) -> Candidates:
        if inspection.is_in_text(code, cursor, _TEXT):
            return Candidates(cursor, allows_builtins=False)
        start = inspection.word_start(code, cursor, r"[@$&]?[\w.]*")
        before = inspection.without_text(Span(code.source, code.start, start), _TEXT)
        sigil, own = (
            code.source.text[start:cursor][:1],
            self._declared(code, before) + self.entries(),
        )
        if sigil == "@":
            return Candidates(
                start, [*self._from_library(), *(e for e in own if e.kind == "function")]
            )
        variables = [each for each in own if each.kind == "variable"]
        last_word = before[-200:].split()[-2:] or [""]
        entries = []
        if sigil in ("$", "&") or last_word[-1] == "@set":
            mark = sigil if sigil in ("$", "&") else ""
            entries = [replace(each, name=mark + each.name) for each in variables]
        elif words := assembly_words(before[-200:]):
            entries = words
        elif last_word[-1] in ("@import", "@expand"):
            entries = [Entry(name.decode(), "module") for name in self._world.modules.names()]
        elif last_word[-1] == "@primitive":
            entries = [Entry(name.decode(), "class") for name in PRIMITIVES]
        elif last_word[-1] == "->" or last_word[0] in ("@call", "@put"):
            entries = self._members(last_word[0] if last_word[-1] == "->" else last_word[-1])
        else:
            entries = [
                *variables,
                *(replace(e, name=e.name[1:]) for e in own if e.kind == "function"),
            ]
        return Candidates(start, entries, allows_builtins=False)

    def _declared(self, code: Span, before: str) -> list[Entry]:
        entries = [Entry(name, "variable") for word, name in _IMPLIED.items() if word in before]
        for match in _DECLARATION.finditer(before):
            span = Span(code.source, *match.span())
            if match[1]:
                entries.append(
                    Entry(f"@{match[2]}", "function", f"@{match[2]}{match[3] or ''}", span)
                )
            else:
                entries.append(Entry(match[2], "variable", span=span))
        return entries

    def _from_library(self) -> list[Entry]:
        """Prefixed names too, which the manual does not list."""
        manual = vocabulary.library()
        return [
            Entry(f"@{name.decode()}", "function", documented.usage, help=documented.help)
            for name, each in self._world.main.body.module.directives.items()
            if name != each.name and (documented := manual.get(each.name.decode()))
        ]

    def _members(self, word: str) -> list[Entry]:
        variable = self._world.main.variables.get(
            word.lstrip("([").removeprefix("$").encode(errors="replace")
        )
        if variable is None or type(instance := variable.value) is not Instance:
            return []
        fields = [
            Entry(n.decode(), "property", type_of(v).name, view=partial(view, v))
            for n, v in instance.fields.items()
        ]
        return [*fields, *(Entry(name.decode(), "function") for name in instance.type.methods)]

    def receive(self, name: Span, data: Data) -> None:
        if not tree.is_token(name.text):
            raise does_not_fit(name, "that is not a token; choose a name with `--as`")
        # Values are told apart by their exact class, so an `EmptyArray` would be no array here.
        data = [] if data == [] else data
        main = self._world.main
        variable = main.variables.get(name.text.encode()) or Variable(name.text.encode(), data)
        variable.value, variable.specification, variable.primitive_class = data, None, None
        main.add(variable)

    def places(self, stop: Stop) -> Iterator[Place]:
        for call in stop.stack():
            scope = _scope_of(call)
            yield Place(
                call.function,
                call.mark.span,
                partial(_locals, scope),
                partial(self._evaluate, scope),
            )

    def depth(self, stop: Stop) -> int:
        return _scope_of(stop.here).depth

    def ends_call(self, value: object) -> bool:
        return type(value) is not Resume

    def result(self, stop: Stop, value: object) -> View | None:
        return None if type(value) is NoResult or value is None else view(value)

    def _evaluate(self, outer: Scope, code: Span) -> View | None:
        scope = outer.open_block()
        # It gets an empty caller and stops `@return`, so that nothing typed can leave the pause.
        scope.body = Body(parse_or_explain(code), outer.body.module, "")
        scope.passes_return_on = scope.is_inlined = False
        scope.is_for_debugger = True
        scope.caller = Scope(
            None, None, Body(parse_or_explain(code.prefix(0)), scope.body.module), [], 0
        )
        value = self._machine.run([lambda: self._world.engine.execute(scope)], FRAMES_PER_CALL)
        return None if value is NO_RESULT else view(value)


def _scope_of(call: Activation) -> Scope:
    scope: Scope = call.values[call.mark.scope]
    return scope


def _locals(scope: Scope) -> dict[str, View]:
    found: dict[str, View] = {}
    for level in reversed([each for each in scope.outward() if each.parent]):
        found |= {
            f"${i}": view(v) for i, v in enumerate(level.arguments) if v is not MOVED_TO_VARIABLES
        }
        for name, variable in level.variables.items():
            if name not in (b"loop.exit", b"class.parent", b"class.builder"):
                found["$" * name.isdigit() + name.decode()] = variable_view(variable)
    return found


def _variable(variable: Variable) -> Entry:
    value = variable.value
    return Entry(
        variable.name.decode(),
        "variable",
        type_of(value).name,
        variable.span,
        partial(variable_view, variable),
    )


def _is_from_library(directive: Defined) -> bool:
    """A class's directive is the user's, although its body is written in the library."""
    module = directive.action.body.module
    return module.is_library and module.directives.get(directive.name) is directive


def _directive(name: bytes, directive: Defined) -> Entry:
    body = directive.action.body
    span = None if body.module.is_library else body.run.span
    return Entry(f"@{name.decode()}", "function", replace(directive, name=name).usage, span)
