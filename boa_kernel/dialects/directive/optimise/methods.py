"""The usual cases of `oop`'s busiest directives. Anything else goes to the library's own.

`library/oop.boa` is the definition, and the tests hold the two to the same behaviour.
"""

from dataclasses import dataclass
from typing import Any
from weakref import WeakSet

from boa_kernel.dialects.directive.model.scopes import Method, Scope, is_sure_to_satisfy
from boa_kernel.dialects.directive.model.values import Instance, Lambda, Type, Value, usual_type
from boa_kernel.dialects.directive.optimise.links import Function
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.syntax.tree import Name


@dataclass(slots=True)
class _Compiled:
    method: Value
    """The array `[types body parent]`, which a program could change."""
    copy: Value
    count: int
    """Of its arguments, or -1 if each call needs a scope, and there is no function."""
    function: Any


_UNKNOWN = _Compiled(None, None, -1, None)


class Methods:
    """Each public method is given the library's directive, and gives a quicker way to it."""

    def __init__(self, engine: Engine, library: Scope) -> None:
        self._engine = engine
        self._types = WeakSet[Type]()
        """Those with compiled methods. A program may make and drop any number of classes."""
        self._root: Type = library.variables[b"root"].value
        directives = library.body.module.directives
        for each in (self.call, self.send, self.new, self.put):
            engine.shortcuts[directives[each.__name__.encode()]] = each
        for role in ("call", "super"):
            directives[role.encode()].role = role
        engine.machine.helpers["unknown_method"] = lambda: _UNKNOWN

    def call(self, long_way: Function) -> Function:
        def call(caller: Scope, depth: int, target: Value, name: Value, arguments: Value) -> Value:
            if type(target) is Instance and type(name) is bytes and type(arguments) is list:
                # The usual case of `_find`, written out to spare every method call a call.
                known = target.type.compiled.get(name)
                if known and known.count == len(arguments) and known.method == known.copy:
                    return known.function(caller, depth, target, name, arguments)
                if found := self._find(target.type, name, arguments):
                    return found(caller, depth, target, name, arguments)
            return long_way(caller, depth, target, name, arguments)

        return call

    def send(self, long_way: Function) -> Function:
        def send(
            caller: Scope, depth: int, target: Value, type_: Value, name: Value, arguments: Value
        ) -> Value:
            is_usual = type(target) is Instance and type(type_) is Type
            if is_usual and (found := self._find(type_, name, arguments)):
                return found(caller, depth, target, name, arguments)
            return long_way(caller, depth, target, type_, name, arguments)

        return send

    def new(self, long_way: Function) -> Function:
        def new(caller: Scope, depth: int, type_: Value, arguments: Value) -> Value:
            if type(type_) is Type and (found := self._find(type_, b"new", arguments)):
                made = type_.instantiate()
                found(caller, depth, made, b"new", arguments)
                return made
            return long_way(caller, depth, type_, arguments)

        return new

    def put(self, long_way: Function) -> Function:
        def put(caller: Scope, depth: int, target: Value, name: Value, value: Value) -> Value:
            if (
                type(target) is Instance
                and type(name) is bytes
                and name in target.fields
                and is_sure_to_satisfy(target.type.fields[name], value)
                and (target.type.compiled or target.type.descends_from(self._root))
            ):
                target.fields[name] = value
                return None
            return long_way(caller, depth, target, name, value)

        return put

    def _find(self, type_: Type, name: Value, arguments: Value) -> Function | None:
        if type(name) is not bytes or type(arguments) is not list:
            return None
        known: _Compiled | None = type_.compiled.get(name)
        if known is None or known.method != known.copy:
            known = self._compile(type_, name)
        return known.function if known and len(arguments) == known.count else None

    def _forget(self) -> None:
        for type_ in self._types:
            type_.compiled.clear()
        self._types.clear()

    def _compile(self, type_: Type, name: Name) -> _Compiled | None:
        match method := type_.methods.get(name):
            case [list(specifications), Lambda() as action, Type() | None as parent] if (
                type_.descends_from(self._root)
                and all(type(each) in (Type, Lambda) for each in specifications)
            ):
                specifications = list(specifications)
            case _:
                return None
        usual_types = [usual_type(each) for each in specifications]
        directive = Method(
            name, (), False, specifications=specifications, usual_types=usual_types, action=action
        )
        function = self._engine.compiler.routine(directive, parent)
        self._engine.links.undoings.add(self._forget)
        self._types.add(type_)
        known = _Compiled(
            method,
            [specifications, action, parent],
            len(specifications) if function else -1,
            function,
        )
        type_.compiled[name] = known
        return known
