"""Methods that fail to set the members of their object."""

from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.patterns import variable
from boa_kernel.dialects.mistakes.rewriting import quoted, warning
from boa_kernel.dialects.mistakes.rules.variables import is_read
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_before

_FOREIGN_CONSTRUCTORS = ("__init__", "constructor")


def _own_member(place: o.Expression | None) -> str | None:
    """The member's name, if this is `x` or `self.x`."""
    owner = variable(place.whole) if isinstance(place, o.Member) else None
    return place.name if isinstance(place, o.Member) and owner and owner.name == "self" else None


def hidden_member(survey: Survey) -> Iterator[Diagnostic]:
    for method in survey.all(o.Method):
        stores = within(survey.all(o.Store), method.span)
        assigned = {_own_member(each.target) for each in stores}
        for store in stores:
            name = variable(store.target)
            if not name or name.name not in method.members or name.name in assigned:
                continue
            if store.value and (found := _meant_for_member(survey, method, store, name)):
                yield found


def _meant_for_member(
    survey: Survey, method: o.Method, store: o.Store, name: o.Variable
) -> Diagnostic | None:
    word, member = wording.code(name.name), f"self.{name.name}"
    hint = f"For the member, write {wording.code(member)}."
    if store.is_declaration:
        is_lost = not is_read(survey, name) or (
            method.is_constructor and variable(store.value) in method.parameters
        )
        if not is_lost or method.members[name.name] is not name.sort:
            return None
        message = f"this declares a new variable {word}, so the member {word} does not change"
        type_ = store.span._replace(end=store.target.span.start)
        hint += " For a new variable, choose another name."
        return warning(message, name.span, hint, Edit(type_, "self.") if type_.text else None)
    if name not in method.parameters:
        return None
    also = Label(name.span, "the parameter hides the member")
    if variable(store.value) is name and not store.operator:
        message = f"this assigns the parameter {word} to itself, so the member is not set"
    elif is_read(survey, name, store.span.end) or next(survey.loops_around(store), None):
        return None
    elif _own_member(store.value) == name.name and not store.operator:
        message = f"this copies the member into the parameter {word}, and not the other way"
        hint = "What is to change goes on the left of `=`."
        return warning(message, store.span, hint, Edit(store.span, f"{member} = {name.name}"))
    else:
        message = f"this changes the parameter {word}, and not the member"
    return warning(message, store.span, hint, insert_before(store.span, "self."), also)


def member_and_parameter_confused(survey: Survey) -> Iterator[Diagnostic]:
    for method in survey.all(o.Method):
        for parameter in method.parameters:
            if survey.reads[parameter] or survey.has_warning(method.span):
                continue
            stores, word = survey.stores[parameter], wording.code(parameter.name)
            if (
                stores
                and stores[0].value
                and _own_member(stores[0].value)
                and not stores[0].operator
            ):
                store, member = stores[0], stores[0].value
                message = f"this copies {quoted(member)} into the parameter, and not the other way"
                fix = Edit(store.span, f"{member.span.text} = {parameter.name}")
                yield warning(
                    message, store.span, "What is to change goes on the left of `=`.", fix
                )
            elif method.is_constructor and not stores and parameter.name in method.members:
                message = f"the parameter {word} is never used, so the member is not set from it"
                hint = f"Add {wording.code(f'self.{parameter.name} = {parameter.name};')}."
                yield warning(message, parameter.span, hint)


def foreign_constructor(survey: Survey) -> Iterator[Diagnostic]:
    for method in survey.all(o.Method):
        name = method.variable
        if name.name in _FOREIGN_CONSTRUCTORS:
            message = f"`{name.name}` is an ordinary method, which `new` does not call"
            hint = (
                "A constructor has its class's name, and no `function` or result: `Dog() {...};`."
            )
            yield warning(message, name.span, hint)
