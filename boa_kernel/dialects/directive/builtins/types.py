"""The builtins for types and their instances, which the `oop` module is written on."""

from boa_kernel.dialects.directive.builtins.flow import calling_scope
from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.types import PRIMITIVES, type_of
from boa_kernel.dialects.directive.model.values import Builder, Dictionary, Instance, Type, Value
from boa_kernel.dialects.directive.model.views import brief
from boa_kernel.dialects.directive.runtime import operators
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.errors import wrong_type
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir.types import I64
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.integers import checked_int
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
LIBRARY_TABLE = Table()
"""The builtins that only the library's modules see."""


@TABLE.add("primitive name:token -> type", Effect.CONSTANT, "The primitive type of this name.")
def primitive(_engine: Engine, name: Name) -> Type:
    if name not in PRIMITIVES:
        names = wording.listing([each.name for each in PRIMITIVES.values()])
        raise Fault(Kind.NAME, f"there is no primitive type {brief(name)}", f"They are {names}.")
    return PRIMITIVES[name]


@TABLE.add("type.get value:any -> type", Effect.CONSTANT, "The type of a value.")
def get_type(_engine: Engine, value: Value) -> Type:
    return type_of(value)


@TABLE.add("type.super type:type", Effect.CONSTANT, "The type that it extends, or null.")
def super_type(_engine: Engine, type_: Type) -> Type | None:
    return type_.parent


@TABLE.add("type.size type:type -> int", Effect.CONSTANT, "Its size in bytes.")
def type_size(_engine: Engine, type_: Type) -> int:
    return type_.size


@TABLE.add(
    "type.check type:specification value:any",
    Effect.RUNS_CODE,
    "The value, or a `TypeError` if it is not of the type.",
)
def check_type(engine: Engine, caller: Scope, depth: int, wanted: Value, value: Value) -> Value:
    if not engine.satisfies(caller, depth, wanted, value):
        raise wrong_type("the value", wanted, value)
    return value


@TABLE.add("type.build size:int -> builder", Effect.READS, "A builder for a new type.")
def build(_engine: Engine, size: int) -> Builder:
    return Builder(Type("instance", _checked_size(size)))


@TABLE.add(
    "type.extend parent:type extra_size:int -> builder",
    Effect.READS,
    "A builder for a type that extends another.",
)
def extend(_engine: Engine, parent: Type, extra: int) -> Builder:
    size = checked_int(parent.size + _checked_size(extra), I64.low, I64.high)
    inherited = dict(parent.field_types), dict(parent.first_values), dict(parent.methods)
    primitive = parent if parent.python else parent.primitive_ancestor
    return Builder(
        Type("instance", size, parent, None, *inherited, parent.copied_fields, primitive)
    )


def _checked_size(size: int) -> int:
    if size < 0:
        raise Fault(Kind.VALUE, f"a size cannot be negative, and this one is {size}")
    return size


@TABLE.add(
    "type.name builder:builder name:token -> builder",
    Effect.WRITES,
    "Names the type, for messages. Gives the builder.",
)
def name_type(_engine: Engine, builder: Builder, name: Name) -> Builder:
    _unfinished(builder).name = name.decode()
    return builder


@TABLE.add(
    "type.field builder:builder type:specification name:token value:any -> builder",
    Effect.RUNS_CODE,
    "Adds a field, which starts with this value. Gives the builder.",
)
def add_field(
    engine: Engine,
    caller: Scope,
    depth: int,
    builder: Builder,
    wanted: Value,
    name: Name,
    value: Value,
) -> Builder:
    if name in _unfinished(builder).field_types:
        raise Fault(Kind.NAME, f"the type already has a field {brief(name)}")
    if not engine.satisfies(caller, depth, wanted, value):
        raise wrong_type(f"the field {brief(name)}", wanted, value)
    builder.type.field_types[name], builder.type.first_values[name] = wanted, value
    if type(value) in (list, Dictionary):
        builder.type.copied_fields += (name,)
    return builder


@TABLE.add(
    "type.method builder:builder name:token method:any -> builder",
    Effect.WRITES,
    "Adds or overrides a method. Gives the builder.",
)
def add_method(_engine: Engine, builder: Builder, name: Name, method: Value) -> Builder:
    _unfinished(builder).methods[name] = method
    # Names the body for call stacks. `oop` passes an array, whose second element is the body.
    action = method[1] if type(method) is list and len(method) > 1 else method
    if type(action) is Lambda:
        action.body.title = f"{builder.type.name}.{name.decode()}"
    return builder


@TABLE.add("type.finish builder:builder -> type", Effect.WRITES, "The finished type.")
def finish(_engine: Engine, builder: Builder) -> Type:
    builder.is_finished = True
    return builder.type


def _unfinished(builder: Builder) -> Type:
    if builder.is_finished:
        raise Fault(Kind.RUNTIME, "this type is finished, so it can no longer change")
    return builder.type


@TABLE.add(
    "type.find type:type name:token",
    Effect.READS,
    "The type's method of this name. A `NameError` if there is none.",
)
def find_method(_engine: Engine, type_: Type, name: Name) -> Value:
    if name in type_.methods:
        return type_.methods[name]
    if name in type_.field_types:
        hint = f"Read it with `($object -> {name.decode()})`."
        raise Fault(Kind.NAME, f"{brief(name)} is a field of `{type_.name}`, not a method", hint)
    return operators.method(Instance(type_, {}), name)


@LIBRARY_TABLE.add(
    "arguments.check name:token types:any arguments:array",
    Effect.RUNS_CODE,
    "A `TypeError` unless there is one argument for each type specification, and it satisfies it.",
)
def check_arguments(
    engine: Engine, caller: Scope, depth: int, name: Name, types: Value, arguments: list[Value]
) -> None:
    if type(types) is not list:
        raise wrong_type(f"the argument types of `{name.decode()}`", "an array", types)
    if len(types) != len(arguments):
        count = wording.count(len(types), "argument")
        raise Fault(Kind.TYPE, f"`{name.decode()}` takes {count}, but is given {len(arguments)}")
    index = 0
    for wanted in types:
        value = arguments[index]
        index += 1
        if type(wanted) is Type and type(value) is wanted.python:
            continue
        if type(wanted) not in (Type, Lambda):
            raise wrong_type("each of a method's argument types", "a type or a lambda", wanted)
        if not engine.satisfies(caller, depth, wanted, value):
            raise wrong_type(f"argument {index} of `{name.decode()}`", wanted, value)


@TABLE.add(
    "type.attempt builder:builder name:token lambda:lambda",
    Effect.USES_CALLER,
    "Runs the lambda with the unfinished type as `$0`. A failure restores the caller's `@name`.",
)
def attempt(site: Site, builder: Builder, name: Name, action: Lambda) -> None:
    engine, home = site.engine, calling_scope(site.scope).receiver
    earlier = (home.directives or {}).get(name)
    try:
        engine.run_lambda(action, site.caller, site.depth, [builder.type])
    except BaseException:
        if (home.directives or {}).get(name) is not earlier:
            engine.definitions.define(home, name, earlier)
        raise


@TABLE.add(
    "instance.new type:type -> instance",
    Effect.READS,
    "A new instance. A field that starts as an array or a dictionary gets its own copy.",
)
def new_instance(_engine: Engine, type_: Type) -> Instance:
    if root := type_ if type_.python else type_.primitive_ancestor:
        what = "is" if root is type_ else f"extends `{root.name}`, which is"
        raise Fault(Kind.TYPE, f"`{type_.name}` {what} primitive, so it has no instances to make")
    fields = type_.first_values.copy()
    for name in type_.copied_fields:
        fields[name] = fields[name].copy()
    return Instance(type_, fields)


@TABLE.add(
    "instance.set instance:instance name:token value:any",
    Effect.RUNS_CODE,
    "Changes a field. `->` reads one.",
)
def set_field(
    engine: Engine, caller: Scope, depth: int, instance: Instance, name: Name, value: Value
) -> None:
    if name not in instance.fields:
        hint = wording.did_you_mean(name.decode(), [each.decode() for each in instance.fields])
        raise Fault(Kind.NAME, f"`{instance.type.name}` has no field {brief(name)}", hint)
    wanted = instance.type.field_types[name]
    if not engine.satisfies(caller, depth, wanted, value):
        raise wrong_type(f"the field {brief(name)}", wanted, value)
    instance.fields[name] = value
