"""The builtins for directives, variables, jumps, modules and symbols."""

from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.scopes import Builtin, Defined, Scope
from boa_kernel.dialects.directive.model.values import (
    NO_RESULT,
    Lambda,
    Pointer,
    Type,
    Value,
    Variable,
    usual_type,
)
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.runtime.engine import Unwind, bind
from boa_kernel.dialects.directive.runtime.errors import refusal
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Span

TABLE = Table()
Arguments = list[Value]


@TABLE.add(
    "def name:token types:array body:lambda",
    "Defines a directive with one type specification for each argument. Gives its name.",
    changes_names=True,
)
def define(site: Site, arguments: Arguments) -> Name:
    name, specifications, action = arguments
    for each in specifications:
        if type(each) not in (Type, Lambda):
            fault = refusal("each of a directive's argument types", "a type or a lambda", each)
            fault.hint = "Write `[@int @any]` or the like. The arguments are called `$0`, `$1`, ..."
            raise fault
    action.body.title = f"@{name.decode()}"
    directive = Defined(
        name,
        tuple(
            [each.name if type(each) is Type else _describe_test(each) for each in specifications]
        ),
        action.body.uses_context,
        specifications=list(specifications),
        usual_types=[usual_type(each) for each in specifications],
        action=action,
    )
    site.world.engine.compiler.define(site.scope.receiver, name, directive)
    return bytes(name)


def _describe_test(specification: Lambda) -> str:
    return "any" if specification.body.is_always_true else "value"


@TABLE.add("defined name:token", "Whether there is a directive of this name.")
def defined(site: Site, arguments: Arguments) -> bool:
    return site.scope.find_directive(arguments[0]) is not None


@TABLE.add("arg_types name:token", "The array of a directive's type specifications.")
def arg_types(site: Site, arguments: Arguments) -> list[Value]:
    directive = site.scope.find_directive(arguments[0])
    if isinstance(directive, Defined):
        return list(directive.specifications)
    if isinstance(directive, Builtin):
        return [site.world.specification_for(each) for each in directive.accepted]
    raise Fault(Kind.NAME, f"there is no directive `@{wording.shorten(arguments[0].decode())}`")


@TABLE.add(
    "var type:specification name:token value:any",
    "Makes a variable in this scope. Gives a `var`, which refers to it.",
)
def declare(site: Site, arguments: Arguments) -> Variable:
    specification, name, value = arguments
    scope, origin = (
        site.scope.receiver,
        (site.world.cell, site.scope.body.run.span.source, site.offset),
    )
    variable = scope.variables.get(name) or Variable(name, None, origin=origin)
    if variable.origin != origin and (scope.parent or variable.origin[0] == site.world.cell):
        hint = f"To change it, write `@set {name.decode()} value`."
        raise Fault(Kind.NAME, f"`${name.decode()}` is declared twice in one scope", hint)
    if not site.world.engine.satisfies(site.running, specification, value):
        raise refusal(f"`${name.decode()}`", specification, value)
    variable.value, variable.specification = value, specification
    variable.usual_type, variable.origin = usual_type(specification), origin
    if scope.parent is None:
        variable.span = Span(origin[1], site.offset, site.offset)
    scope.add(variable)
    return variable


@TABLE.add("set name:token|pointer|var value:any", "Changes a variable. Gives a `var` for it.")
def assign(site: Site, arguments: Arguments) -> Variable:
    target, value = arguments
    variable = site.scope.find_variable(target) if type(target) is bytes else _variable(target)
    return site.world.engine.store(site.running, variable, value)


@TABLE.add("pointer.read pointer:pointer|var", "The value of the variable that is pointed to.")
def read_pointer(_site: Site, arguments: Arguments) -> Value:
    return _variable(arguments[0]).value


@TABLE.add(
    "pointer.write pointer:pointer|var value:any", "Changes the variable that is pointed to."
)
def write_pointer(site: Site, arguments: Arguments) -> None:
    assign(site, arguments)


def _variable(reference: Pointer | Variable) -> Variable:
    return reference.variable if isinstance(reference, Pointer) else reference


@TABLE.add("lambda lambda:lambda arguments:array", "Runs a lambda. Gives its result, or null.")
def run_lambda(site: Site, arguments: Arguments) -> Value:
    engine = site.world.engine
    return _or_null(engine.execute(engine.activate(arguments[0], site.running, list(arguments[1]))))


@TABLE.add(
    "block lambda:lambda variables:array",
    "Runs a lambda with the variables `[name value ...]`. `@return` passes through it.",
)
def run_block(site: Site, arguments: Arguments) -> Value:
    action, caller = arguments[0], site.running
    scope = with_variables(Scope(action.scope, caller, action.body, [], caller.depth), arguments[1])
    scope.mode = 1
    return _or_null(site.world.engine.execute(scope))


def with_variables(scope: Scope, pairs: list[Value]) -> Scope:
    names = pairs[::2]
    if len(pairs) % 2 or any(type(name) is not bytes for name in names):
        raise refusal("the list of variables", "pairs of a token and a value", pairs)
    for name, value in zip(names, pairs[1::2], strict=True):
        bind(scope, name, value)
    return scope


@TABLE.add(
    "context lambda:lambda",
    "Runs a lambda whose definitions land in the scope that called the running directive.",
    changes_names=True,
)
def run_in_context(site: Site, arguments: Arguments) -> Value:
    scope = site.world.engine.activate(arguments[0], site.running, [])
    scope.lands_in = calling_scope(site.scope).receiver
    return _or_null(site.world.engine.execute(scope))


def calling_scope(scope: Scope) -> Scope:
    while scope.parent and not scope.directive:
        scope = scope.parent
    if scope.parent and scope.caller is None:
        raise Fault(Kind.RUNTIME, "the directive that this was written in has finished")
    return scope.caller or scope


def _or_null(result: Value) -> Value:
    return None if result is NO_RESULT else result


@TABLE.add("return result:any", "Leaves the lambda with this result.")
def give_back(site: Site, arguments: Arguments) -> None:
    home: Scope | None = site.scope
    while home and home.mode:
        home = home.parent
    if home is None:
        raise Fault(Kind.RUNTIME, "`@return` is outside any directive or lambda")
    if home.caller is None:
        raise Fault(Kind.RUNTIME, "the lambda that this `@return` belongs to has finished")
    raise Unwind(home, None, arguments[0])


@TABLE.add("label name:token", "Marks a place for `@goto`.", changes_names=True)
def label(_site: Site, _arguments: Arguments) -> None:
    """The stepper has noted the place, which only it knows."""


@TABLE.add("goto name:token", "Jumps to a label here or in a caller, leaving the calls between.")
def goto(site: Site, arguments: Arguments) -> None:
    name, is_library = arguments[0], site.scope.body.module.is_library
    scope: Scope | None = site.running
    known: list[Name] = []
    while scope:
        if not scope.is_inlined and scope.body.module.is_library == is_library:
            for labels in (scope.body.labels, scope.labels or {}):
                if name in labels:
                    raise Unwind(scope, labels[name])
                known += labels
        scope = scope.caller
    hint = wording.did_you_mean(name.decode(), {each.decode() for each in known})
    hint = hint or "A label must be in this lambda, in a caller, or at this cell's top level."
    raise Fault(Kind.NAME, f"there is no label {glimpse(name)}", hint)


@TABLE.add(
    "import name:token", "Makes a module's exports available as `@module.name`.", changes_names=True
)
def import_module(site: Site, arguments: Arguments) -> Value:
    site.world.modules.bring_in(site.scope, arguments[0], is_expanded=False)
    return arguments[0]


@TABLE.add("expand name:token", "Imports a module, and drops the prefix too.", changes_names=True)
def expand_module(site: Site, arguments: Arguments) -> Value:
    site.world.modules.bring_in(site.scope, arguments[0], is_expanded=True)
    return arguments[0]


@TABLE.add(
    "export name:token|array", "Offers one directive, or an array of them. Gives the module's name."
)
def export(site: Site, arguments: Arguments) -> Name:
    names = arguments[0] if type(arguments[0]) is list else arguments
    module = site.scope.receiver.body.module
    module.exports.update(dict.fromkeys(_tokens(names, "each name to export")))
    return module.name


@TABLE.add(
    "symbol.new name:token value:any",
    "Defines a symbol for the whole program. Gives its name.",
    changes_names=True,
)
def new_symbol(site: Site, arguments: Arguments) -> Value:
    site.world.symbols.define(arguments[0], arguments[1])
    return arguments[0]


@TABLE.add("symbol.use name:token", "A symbol's value, even before its definition is reached.")
def use_symbol(site: Site, arguments: Arguments) -> Value:
    return site.world.symbols.use(arguments[0])


@TABLE.add("token.combine tokens:array", "The tokens, joined with periods.")
def combine_tokens(site: Site, arguments: Arguments) -> Name:
    if not (tokens := _tokens(arguments[0], "each part")):
        raise Fault(Kind.VALUE, "there are no tokens to combine")
    site.world.engine.limits.check_size(sum(map(len, tokens)), "string")
    return b".".join(tokens)


def _tokens(values: list[Value], subject: str) -> list[Name]:
    for each in values:
        if type(each) is not bytes:
            raise refusal(subject, "a token", each)
    return values


@TABLE.add("token.string token:token", "The token as a string.")
def token_string(_site: Site, arguments: Arguments) -> Value:
    return arguments[0].decode()


@TABLE.add("thread.put key:token value:any", "Keeps a value under a key. Gives the value.")
def thread_put(site: Site, arguments: Arguments) -> Value:
    site.world.thread_data[arguments[0]] = arguments[1]
    return arguments[1]


@TABLE.add("thread.get key:token", "The value kept under a key, or null.")
def thread_get(site: Site, arguments: Arguments) -> Value:
    return site.world.thread_data.get(arguments[0])


@TABLE.add("asm.reg register:token", "Always a `RuntimeError`, like `@asm`.")
@TABLE.add(
    "asm mnemonic:token arguments:array", "Always a `RuntimeError`: there is no machine code here."
)
def assembly(_site: Site, _arguments: Arguments) -> None:
    hint = "The language leaves `@asm` and `@asm.reg` optional for interpreters."
    raise Fault(Kind.RUNTIME, "this interpreter cannot run assembly instructions", hint)


TABLE.add("null", "The null value.")(lambda _site, _arguments: None)
TABLE.add("true", "The Boolean true.")(lambda _site, _arguments: True)
TABLE.add("false", "The Boolean false.")(lambda _site, _arguments: False)
