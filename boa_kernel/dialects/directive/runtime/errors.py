"""Words the errors of a running program, with hints at what was probably meant."""

from boa_kernel.dialects.directive.model.directives import Builtin, Directive
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.types import BY_PYTHON_TYPE, PRIMITIVES, describe, type_of
from boa_kernel.dialects.directive.model.values import Type, Value
from boa_kernel.dialects.directive.model.views import brief
from boa_kernel.dialects.directive.syntax.tree import Head, Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind


def unknown_variable(scope: Scope, name: Name, other_names: bytes) -> Fault:
    """`other_names` lists, with spaces between, variables that compiled code keeps in locals."""
    text = name.decode()
    known = [each.decode() for level in scope.outward() for each in level.variables]
    known += other_names.decode().split()
    guess = wording.did_you_mean(f"${text}", [f"${each}" for each in known])
    if name.isdigit():
        guess = "Arguments are numbered from `$0`, inside a directive or lambda that has them."
    elif scope.find_directive(name):
        guess = f"For the directive, write `@{text}`."
    elif (owner := text.partition(".")[0]) in known:
        guess = f"To read a field, write `(${owner} -> {wording.shorten(text.split('.')[1])})`."
    hint = guess or f"Make it first, as in `@var @any {wording.shorten(text)} 0`."
    return Fault(Kind.NAME, f"there is no variable {wording.code('$' + text)}", hint)


def unknown_directive(scope: Scope, head: Head) -> Fault:
    text = f"@{head.name.decode()}"
    known = [f"@{name.decode()}" for level in scope.outward() for name in level.directives or ()]
    hint = wording.did_you_mean(text, known) or "Define it with `@def`, or import its module."
    if head.name == b"class":
        hint = "Classes are in a module of the library. Put `@expand oop` first."
    if any(head.name in level.variables for level in scope.outward()):
        hint = f"For the variable, write `${text[1:]}`."
    return Fault(Kind.NAME, f"there is no directive {wording.code(text)}", hint, head.span)


def redefined_during_call(name: Name) -> Fault:
    return Fault(Kind.TYPE, f"`@{name.decode()}` was redefined in the middle of this call")


def missing_result(purpose: str, action: Lambda) -> Fault:
    hint = "End it with `@return value`, or make its whole body one directive or `( )` formula."
    return Fault(Kind.RUNTIME, f"{purpose} {brief(action)} ended without a result", hint)


def wrong_operands(symbol: str, wanted: str, *operands: Value) -> Fault:
    given = wording.listing([describe(each) for each in operands])
    hint = None
    if token := next((each for each in operands if type(each) is bytes), None):
        hint = f"{brief(token)} is a token. For the variable's value, write `${token.decode()}`."
    elif symbol == "+" and str in map(type, operands):
        hint = "`@stringofnum` turns a number into a string."
    elif any(each is None for each in operands):
        hint = "A directive gives null unless it uses `@return`, or its body is one `( )` formula."
    return Fault(Kind.TYPE, f"`{symbol}` needs {wanted}, but is given {given}", hint)


def wrong_argument(directive: Directive, index: int, wanted: Value, value: Value) -> Fault:
    subject = f"argument {index + 1} of `@{directive.name.decode()}`"
    return wrong_type(subject, wanted, value, directive)


def wrong_builtin_argument(builtin: Builtin, index: int, value: Value) -> Fault:
    names = [
        BY_PYTHON_TYPE[each].name if each in BY_PYTHON_TYPE else "instance"
        for each in builtin.accepted[index]
    ]
    wanted = wording.listing([wording.with_article(each) for each in names], "or")
    return wrong_argument(builtin, index, wanted, value)


def wrong_type(
    subject: str, wanted: Value, value: Value, directive: Directive | None = None
) -> Fault:
    """`wanted` is a type specification, or the words for one, such as "a token"."""
    words = wording.with_article(wanted.name) if type(wanted) is Type else wanted
    home = wanted.body.module if type(wanted) is Lambda else None
    # Its `@number` is a lambda, whose text would mean nothing to its users.
    if home and home.is_library and home.name == b"math":
        wanted = words = "a number"
    if type(wanted) is Lambda:
        message = f"{subject} must satisfy {brief(wanted)}, and {brief(value)} does not"
    elif _is_of_another_class_so_named(value, wanted):
        message = f"{subject} must be {words}, but is from another definition of that class"
    else:
        shown = "" if value is None else f", {brief(value)}"
        message = f"{subject} must be {words}, but is {describe(value)}{shown}"
    hints = [_likely_mistake(wanted, value), directive and f"Its signature is `{directive.usage}`."]
    return Fault(Kind.TYPE, message, "\n".join([each for each in hints if each]) or None)


def _is_of_another_class_so_named(value: Value, wanted: Value) -> bool:
    is_class = type(wanted) is Type and not wanted.python and wanted.name != "instance"
    return is_class and any(each.name == wanted.name for each in type_of(value).lineage())


def _likely_mistake(wanted: Value, value: Value) -> str | None:
    if _is_of_another_class_so_named(value, wanted):
        return (
            f"Each run of `@class {wanted.name}` makes a new class. Run the cells that use "
            f"`@{wanted.name}` again, in order."
        )
    if type(value) is bytes:
        name = wording.shorten(value.decode())
        return f"`{name}` is a token. A directive is written `@{name}`, and a variable `${name}`."
    if wanted is PRIMITIVES[b"lambda"]:
        return "Code that is to run later goes in braces, as in `{ ($n > 0) }`."
    if wanted is PRIMITIVES[b"token"] or (type(wanted) is str and wanted.startswith("a token")):
        return "To name a variable, leave out its `$`."
    return None
