"""Says why a value is not of the type that was asked for, and what was probably meant."""

from boa_kernel.dialects.directive.model.scopes import Defined, Directive, Method
from boa_kernel.dialects.directive.model.values import (
    PRIMITIVES,
    Lambda,
    Type,
    Value,
    describe,
    type_of,
)
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind


def argument_name(directive: Directive, index: int) -> str:
    return f"argument {index + 1} of `@{directive.name.decode()}`"


def method_argument_name(method: Name, index: int) -> str:
    return f"argument {index + 1} of `{method.decode()}`"


def wrong_argument(directive: Defined, index: int, value: Value) -> Fault:
    specification = directive.specifications[index]
    if isinstance(directive, Method):
        return refusal(method_argument_name(directive.name, index), specification, value)
    return refusal(argument_name(directive, index), specification, value, directive)


def refusal(subject: str, wanted: Value, value: Value, directive: Directive | None = None) -> Fault:
    """`wanted` is a type specification, or already words."""
    words = wording.with_article(wanted.name) if type(wanted) is Type else wanted
    home = wanted.body.module if type(wanted) is Lambda else None
    # That module has one specification, whose text would mean nothing to its users.
    if home and home.is_library and home.name == b"math":
        wanted = words = "a number"
    if type(wanted) is Lambda:
        message = f"{subject} must satisfy {glimpse(wanted)}, and {glimpse(value)} does not"
    elif _is_of_a_namesake(value, wanted):
        message = f"{subject} must be {words}, but is from another definition of that class"
    else:
        shown = "" if value is None else f", {glimpse(value)}"
        message = f"{subject} must be {words}, but is {describe(value)}{shown}"
    hints = [_likely_slip(wanted, value), directive and f"Its signature is `{directive.usage}`."]
    return Fault(Kind.TYPE, message, "\n".join([each for each in hints if each]) or None)


def _is_of_a_namesake(value: Value, wanted: Value) -> bool:
    is_class = type(wanted) is Type and not wanted.python and wanted.name != "instance"
    return is_class and any(each.name == wanted.name for each in type_of(value).lineage())


def _likely_slip(wanted: Value, value: Value) -> str | None:
    if _is_of_a_namesake(value, wanted):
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
