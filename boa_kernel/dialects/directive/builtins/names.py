"""The builtins that make and find directives, variables, modules and symbols."""

from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.directives import Builtin, Effect
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda, Scope
from boa_kernel.dialects.directive.model.types import BY_PYTHON_TYPE, primitive_class
from boa_kernel.dialects.directive.model.values import Declaration, Pointer, Type, Value, Variable
from boa_kernel.dialects.directive.runtime import variables
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.errors import wrong_type
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Source, Span

TABLE = Table()


@TABLE.add(
    "def name:token types:array body:lambda",
    Effect.CHANGES_NAMES,
    "Defines a directive with one type specification for each argument. Gives its name.",
)
def define(site: Site, name: Name, specifications: list[Value], action: Lambda) -> Name:
    for each in specifications:
        if type(each) not in (Type, Lambda):
            fault = wrong_type("each of a directive's argument types", "a type or a lambda", each)
            fault.hint = "Write `[@int @any]` or the like. The arguments are called `$0`, `$1`, ..."
            raise fault
    action.body.title = f"@{name.decode()}"
    directive = Defined(
        name,
        tuple([_parameter_name(each) for each in specifications]),
        changes_names=b"context" in action.body.mentioned_directives,
        specifications=list(specifications),
        primitive_classes=[primitive_class(each) for each in specifications],
        action=action,
    )
    site.engine.definitions.define(site.scope.receiver, name, directive)
    return name


def _parameter_name(specification: Type | Lambda) -> str:
    if isinstance(specification, Type):
        return specification.name
    return "any" if specification.body.is_always_true else "value"


@TABLE.add("defined name:token", Effect.USES_SCOPE, "Whether there is a directive of this name.")
def defined(site: Site, name: Name) -> bool:
    return site.scope.find_directive(name) is not None


@TABLE.add(
    "arg_types name:token", Effect.USES_SCOPE, "The array of a directive's type specifications."
)
def arg_types(site: Site, name: Name) -> list[Value]:
    directive = site.scope.find_directive(name)
    if isinstance(directive, Defined):
        return list(directive.specifications)
    if isinstance(directive, Builtin):
        return [_specification_for(site, each) for each in directive.accepted]
    raise Fault(Kind.NAME, f"there is no directive `@{wording.shorten(name.decode())}`")


def _specification_for(site: Site, accepted: tuple[type, ...]) -> Value:
    """A type specification that accepts what a builtin's parameter does."""
    types = [BY_PYTHON_TYPE[each] for each in accepted if each in BY_PYTHON_TYPE]
    if len(types) == 1:
        return types[0]
    tests = " || ".join(f"@type.get $value == @primitive {each.name}" for each in types)
    text = f"{{ ({tests}) }}" if types else "{ 1 }"
    code = parse(Source("a builtin's type specification", text).whole())
    scope = site.modules.new_scope(b"builtins", code, is_library=True)
    assert isinstance(code.items[0], tree.Lambda)
    return Lambda(Body(code.items[0], scope.body.module), scope)


@TABLE.add(
    "var type:specification name:token value:any",
    Effect.USES_VARIABLES,
    "Makes a variable in this scope. Gives a `var`, which refers to it.",
)
def declare(site: Site, specification: Value, name: Name, value: Value) -> Variable:
    """A later cell's `@var` reuses the variable, so that pointers to it see the new value."""
    scope, source = site.scope.receiver, site.scope.body.run.span.source
    this = Declaration(site.engine.cell, source, site.offset)
    variable = scope.variables.get(name) or Variable(name, None, declaration=this)
    if variable.declaration != this and (scope.parent or variable.declaration.cell == this.cell):
        hint = f"To change it, write `@set {name.decode()} value`."
        raise Fault(Kind.NAME, f"`${name.decode()}` is declared twice in one scope", hint)
    variable.value = site.engine.checked(site.caller, site.depth, name, specification, value)
    variable.specification, variable.primitive_class = specification, primitive_class(specification)
    variable.declaration = this
    if scope.parent is None:
        variable.span = Span(source, site.offset, site.offset)
    return scope.add(variable)


@TABLE.add(
    "set name:token|pointer|var value:any",
    Effect.USES_VARIABLES,
    "Changes a variable. Gives a `var` for it.",
)
def assign(site: Site, target: Name | Pointer | Variable, value: Value) -> Variable:
    found = variables.find(site.scope, target) if isinstance(target, bytes) else _variable(target)
    return site.engine.store(site.caller, site.depth, found, value)


@TABLE.add(
    "pointer.read pointer:pointer|var",
    Effect.READS,
    "The value of the variable that is pointed to.",
)
def read_pointer(_engine: Engine, pointer: Pointer | Variable) -> Value:
    return _variable(pointer).value


@TABLE.add(
    "pointer.write pointer:pointer|var value:any",
    Effect.RUNS_CODE,
    "Changes the variable that is pointed to.",
)
def write_pointer(
    engine: Engine, caller: Scope, depth: int, pointer: Pointer | Variable, value: Value
) -> None:
    engine.store(caller, depth, _variable(pointer), value)


def _variable(reference: Pointer | Variable) -> Variable:
    return reference.variable if isinstance(reference, Pointer) else reference


@TABLE.add(
    "import name:token",
    Effect.CHANGES_NAMES,
    "Makes a module's exports available as `@module.name`.",
)
def import_module(site: Site, name: Name) -> Name:
    site.modules.import_into(site.scope, name, is_expanded=False)
    return name


@TABLE.add("expand name:token", Effect.CHANGES_NAMES, "Imports a module, and drops the prefix too.")
def expand_module(site: Site, name: Name) -> Name:
    site.modules.import_into(site.scope, name, is_expanded=True)
    return name


@TABLE.add(
    "export name:token|array",
    Effect.USES_SCOPE,
    "Offers one directive, or an array of them. Gives the module's name.",
)
def export(site: Site, names: Name | list[Value]) -> Name:
    listed = tokens(names if isinstance(names, list) else [names], "each name to export")
    module = site.scope.receiver.body.module
    module.exports.update(dict.fromkeys(listed))
    return module.name


def tokens(values: list[Value], subject: str) -> list[Name]:
    """Gives the values, or raises a TypeError if one is not a token."""
    for each in values:
        if type(each) is not bytes:
            raise wrong_type(subject, "a token", each)
    return values


@TABLE.add(
    "symbol.new name:token value:any",
    Effect.CHANGES_NAMES,
    "Defines a symbol for the whole program. Gives its name.",
)
def new_symbol(site: Site, name: Name, value: Value) -> Name:
    site.symbols.define(name, value)
    return name


@TABLE.add(
    "symbol.use name:token",
    Effect.USES_SCOPE,
    "A symbol's value, even before its definition is reached.",
)
def use_symbol(site: Site, name: Name) -> Value:
    return site.symbols.use(name)
