"""The builtins for types and their instances, which the `oop` module is written on."""

from boa_kernel.dialects.directive.builtins.core import Arguments, calling_scope, with_variables
from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.model.values import (
    PRIMITIVES,
    Builder,
    Instance,
    Lambda,
    Type,
    Value,
    type_of,
)
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.runtime import operators
from boa_kernel.dialects.directive.runtime.errors import refusal
from boa_kernel.ir.types import I64
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.integers import checked_int
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

TABLE = Table()


@TABLE.add("primitive name:token", "The primitive type of this name.")
def primitive(_site: Site, arguments: Arguments) -> Type:
    if arguments[0] not in PRIMITIVES:
        names = wording.listing([each.name for each in PRIMITIVES.values()])
        raise Fault(
            Kind.NAME, f"there is no primitive type {glimpse(arguments[0])}", f"They are {names}."
        )
    return PRIMITIVES[arguments[0]]


@TABLE.add("type.get value:any", "The type of a value.")
def get_type(_site: Site, arguments: Arguments) -> Type:
    return type_of(arguments[0])


@TABLE.add("type.super type:type", "The type that it extends, or null.")
def super_type(_site: Site, arguments: Arguments) -> Value:
    return arguments[0].parent


@TABLE.add("type.size type:type", "Its size in bytes.")
def type_size(_site: Site, arguments: Arguments) -> Value:
    return arguments[0].size


@TABLE.add(
    "type.check type:specification value:any",
    "The value, or a `TypeError` if it is not of the type.",
)
def check_type(site: Site, arguments: Arguments) -> Value:
    if not site.world.engine.satisfies(site.running, arguments[0], arguments[1]):
        raise refusal("the value", arguments[0], arguments[1])
    return arguments[1]


@TABLE.add("type.build size:int", "A builder for a new type.")
def build(_site: Site, arguments: Arguments) -> Builder:
    return Builder(Type("instance", _size(arguments[0])))


@TABLE.add("type.extend parent:type extra_size:int", "A builder for a type that extends another.")
def extend(_site: Site, arguments: Arguments) -> Builder:
    parent, extra = arguments
    size = checked_int(parent.size + _size(extra), I64.low, I64.high)
    inherited = dict(parent.fields), dict(parent.starts), dict(parent.methods)
    return Builder(Type("instance", size, parent, None, *inherited))


def _size(size: int) -> int:
    if size < 0:
        raise Fault(Kind.VALUE, f"a size cannot be negative, and this one is {size}")
    return size


@TABLE.add(
    "type.name builder:builder name:token", "Names the type, for messages. Gives the builder."
)
def name_type(_site: Site, arguments: Arguments) -> Value:
    _unfinished(arguments[0]).name = arguments[1].decode()
    return arguments[0]


@TABLE.add(
    "type.field builder:builder type:specification name:token value:any",
    "Adds a field, which starts with this value. Gives the builder.",
)
def add_field(site: Site, arguments: Arguments) -> Value:
    builder, specification, name, value = arguments
    if name in _unfinished(builder).fields:
        raise Fault(Kind.NAME, f"the type already has a field {glimpse(name)}")
    _check_field(site, specification, name, value)
    builder.type.fields[name], builder.type.starts[name] = specification, value
    return builder


@TABLE.add(
    "type.method builder:builder name:token method:any",
    "Adds or overrides a method. Gives the builder.",
)
def add_method(_site: Site, arguments: Arguments) -> Value:
    builder, name, method = arguments
    _unfinished(builder).compiled.clear()
    builder.type.methods[name] = method
    # In `oop`, a method is an array whose second element is its body.
    action = method[1] if type(method) is list and len(method) > 1 else method
    if type(action) is Lambda:
        action.body.title = f"{builder.type.name}.{name.decode()}"
    return builder


@TABLE.add("type.finish builder:builder", "The finished type.")
def finish(_site: Site, arguments: Arguments) -> Value:
    arguments[0].is_finished = True
    return arguments[0].type


def _unfinished(builder: Builder) -> Type:
    if builder.is_finished:
        raise Fault(Kind.RUNTIME, "this type is finished, so it can no longer change")
    return builder.type


@TABLE.add(
    "type.find type:type name:token",
    "The type's method of this name. A `NameError` if there is none.",
)
def find_method(_site: Site, arguments: Arguments) -> Value:
    type_, name = arguments
    if name in type_.fields and name not in type_.methods:
        hint = f"Read it with `($object -> {name.decode()})`."
        raise Fault(Kind.NAME, f"{glimpse(name)} is a field of `{type_.name}`, not a method", hint)
    return operators.method(Instance(type_, {}), name)


@TABLE.add(
    "instance.new type:type", "A new instance. A field that starts as an array gets its own copy."
)
def new_instance(_site: Site, arguments: Arguments) -> Instance:
    type_: Type = arguments[0]
    if primitive := next((each for each in type_.lineage() if each.python), None):
        what = "is" if primitive is type_ else f"extends `{primitive.name}`, which is"
        raise Fault(Kind.TYPE, f"`{type_.name}` {what} primitive, so it has no instances to make")
    return type_.instantiate()


@TABLE.add(
    "instance.set instance:instance name:token value:any", "Changes a field. `->` reads one."
)
def set_field(site: Site, arguments: Arguments) -> None:
    instance, name, value = arguments
    if name not in instance.fields:
        hint = wording.did_you_mean(name.decode(), [each.decode() for each in instance.fields])
        raise Fault(Kind.NAME, f"`{instance.type.name}` has no field {glimpse(name)}", hint)
    _check_field(site, instance.type.fields[name], name, value)
    instance.fields[name] = value


def _check_field(site: Site, specification: Value, name: bytes, value: Value) -> None:
    if not site.world.engine.satisfies(site.running, specification, value):
        raise refusal(f"the field {glimpse(name)}", specification, value)


@TABLE.add(
    "lambda.bind lambda:lambda variables:array",
    "The lambda, with the extra variables `[name value ...]`.",
)
def bind_lambda(_site: Site, arguments: Arguments) -> Lambda:
    action = arguments[0]
    scope = with_variables(Scope(action.scope, None, action.body, [], 0), arguments[1])
    scope.mode = 1
    return Lambda(action.body, scope)


@TABLE.add(
    "lambda.value lambda:lambda arguments:array",
    "Like `@lambda`, but no result is a `RuntimeError`.",
)
def lambda_value(site: Site, arguments: Arguments) -> Value:
    engine = site.world.engine
    return engine.result_of(
        engine.activate(arguments[0], site.running, list(arguments[1])), "the lambda"
    )


@TABLE.add(
    "type.attempt builder:builder name:token lambda:lambda",
    "Runs the lambda with the unfinished type as `$0`. A failure restores the caller's `@name`.",
)
def attempt(site: Site, arguments: Arguments) -> None:
    builder, name, action = arguments
    engine, home = site.world.engine, calling_scope(site.scope).receiver
    earlier = (home.directives or {}).get(name)
    try:
        engine.execute(engine.activate(action, site.running, [builder.type]))
    except BaseException:
        if earlier:
            engine.compiler.define(home, name, earlier)
        elif home.directives and home.directives.pop(name, None):
            engine.compiler.invalidate()
        raise


@TABLE.add("caller.variable name:token", "A variable of the running directive's caller, or null.")
def caller_variable(site: Site, arguments: Arguments) -> Value:
    scope: Scope | None = calling_scope(site.scope)
    while scope and arguments[0] not in scope.variables:
        scope = scope.parent
    return scope.variables[arguments[0]].value if scope else None


@TABLE.add(
    "error kind:token message:string", "Stops with an error of this kind, such as `ValueError`."
)
def raise_error(_site: Site, arguments: Arguments) -> None:
    kinds = {each.value.encode(): each for each in _RAISABLE}
    if arguments[0] not in kinds:
        raise Fault(Kind.VALUE, f"the kind of error must be {wording.listing(_RAISABLE, 'or')}")
    raise Fault(kinds[arguments[0]], arguments[1])


_RAISABLE = (Kind.VALUE, Kind.TYPE, Kind.NAME, Kind.INDEX, Kind.ASSERTION, Kind.RUNTIME)
