"""The builtins that run lambdas, jump, and reach into the caller's scope."""

from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.bodies import Resume
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.values import NO_RESULT, NoResult, Value, Variable
from boa_kernel.dialects.directive.model.views import brief
from boa_kernel.dialects.directive.runtime import variables
from boa_kernel.dialects.directive.runtime.engine import Engine, Unwind, with_variables
from boa_kernel.dialects.directive.runtime.errors import missing_result, wrong_type
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
_RAISABLE = (Kind.VALUE, Kind.TYPE, Kind.NAME, Kind.INDEX, Kind.ASSERTION, Kind.RUNTIME)


@TABLE.add(
    "lambda lambda:lambda arguments:array",
    Effect.RUNS_CODE,
    "Runs a lambda. Gives its result, or null.",
)
def run_lambda(
    engine: Engine, caller: Scope, depth: int, action: Lambda, arguments: list[Value]
) -> Value:
    return _or_null(engine.run_lambda(action, caller, depth, arguments))


@TABLE.add(
    "lambda.value lambda:lambda arguments:array",
    Effect.RUNS_CODE,
    "Like `@lambda`, but one directive gives its value, and no result is a `RuntimeError`.",
)
def lambda_value(
    engine: Engine, caller: Scope, depth: int, action: Lambda, arguments: list[Value]
) -> Value:
    result = engine.run_lambda(action, caller, depth, arguments)
    return value_of_only_directive(result, action) if type(result) is NoResult else result


def value_of_only_directive(result: NoResult, action: Lambda) -> Value:
    if result is NO_RESULT:
        raise missing_result("the lambda", action)
    return result.value


@TABLE.add(
    "lambda.bind lambda:lambda variables:array -> lambda",
    Effect.READS,
    "The lambda, with the extra variables `[name value ...]`.",
)
def bind_lambda(_engine: Engine, action: Lambda, pairs: list[Value]) -> Lambda:
    return with_variables(action, _names_in(pairs), pairs[1::2])


@TABLE.add(
    "block lambda:lambda variables:array",
    Effect.RUNS_CODE,
    "Runs a lambda with the variables `[name value ...]`. `@return` passes through it.",
)
def run_block(
    engine: Engine, caller: Scope, depth: int, action: Lambda, pairs: list[Value]
) -> Value:
    scope = Scope(action.scope, caller, action.body, [], depth)
    scope.passes_return_on = True
    if pairs:
        for name, value in zip(_names_in(pairs), pairs[1::2], strict=True):
            scope.add(Variable(name, value))
    return _or_null(engine.execute(scope))


def _names_in(pairs: list[Value]) -> list[Name]:
    names = pairs[::2]
    if len(pairs) % 2 or any(type(name) is not bytes for name in names):
        raise wrong_type("the list of variables", "pairs of a token and a value", pairs)
    return names


def _or_null(result: Value) -> Value:
    return None if type(result) is NoResult else result


@TABLE.add(
    "context lambda:lambda",
    Effect.CHANGES_NAMES,
    "Runs a lambda whose definitions land in the scope that called the running directive.",
)
def run_in_context(site: Site, action: Lambda) -> Value:
    scope = site.engine.new_scope(action, site.caller, site.depth, [])
    scope.context_target = calling_scope(site.scope).receiver
    return _or_null(site.engine.execute(scope))


@TABLE.add(
    "caller.variable name:token",
    Effect.USES_CALLER,
    "A variable of the running directive's caller, or null.",
)
def caller_variable(site: Site, name: Name) -> Value:
    return variables.read_or_null(calling_scope(site.scope), name)


def calling_scope(scope: Scope) -> Scope:
    """The caller of the directive that this scope is inside. Outside any, the top level."""
    while scope.parent and not scope.directive:
        scope = scope.parent
    if scope.parent and scope.caller is None:
        raise Fault(Kind.RUNTIME, "the directive that this was written in has finished")
    return scope.caller or scope


@TABLE.add("return result:any", Effect.USES_SCOPE, "Leaves the lambda with this result.")
def give_back(site: Site, result: Value) -> None:
    home: Scope | None = site.scope
    while home and home.passes_return_on:
        home = home.parent
    if home is None:
        raise Fault(Kind.RUNTIME, "`@return` is outside any directive or lambda")
    if home.caller is None:
        raise Fault(Kind.RUNTIME, "the lambda that this `@return` belongs to has finished")
    raise Unwind(home, result)


@TABLE.add("label name:token", Effect.CHANGES_NAMES, "Marks a place for `@goto`.")
def label(_site: Site, _name: Name) -> None:
    """Does nothing: `Body.labels` or `ItemByItem` has already noted the position."""


@TABLE.add(
    "goto name:token",
    Effect.USES_SCOPE,
    "Jumps to a label here or in a caller, leaving the calls between.",
)
def goto(site: Site, name: Name) -> None:
    is_library = site.scope.body.module.is_library
    scope: Scope | None = site.caller
    known: list[Name] = []
    while scope:
        if not scope.is_inlined and scope.body.module.is_library == is_library:
            for labels in (scope.body.labels, scope.labels or {}):
                if name in labels:
                    raise Unwind(scope, Resume(labels[name]))
                known += labels
        scope = scope.caller
    hint = wording.did_you_mean(name.decode(), {each.decode() for each in known})
    hint = hint or "A label must be in this lambda, in a caller, or at this cell's top level."
    raise Fault(Kind.NAME, f"there is no label {brief(name)}", hint)


@TABLE.add(
    "error kind:token message:string",
    Effect.READS,
    "Stops with an error of this kind, such as `ValueError`.",
)
def raise_error(_engine: Engine, kind: Name, message: str) -> None:
    kinds = {each.value.encode(): each for each in _RAISABLE}
    if kind not in kinds:
        raise Fault(Kind.VALUE, f"the kind of error must be {wording.listing(_RAISABLE, 'or')}")
    raise Fault(kinds[kind], message)
