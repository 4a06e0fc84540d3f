"""Stores that go to another variable than was meant, or that nothing reads."""

from collections.abc import Iterator, Sequence

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.mistakes.patterns import number, run_of, update_of, variable
from boa_kernel.dialects.mistakes.rewriting import quoted, warning
from boa_kernel.dialects.mistakes.survey import Survey, any_within, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span


def declarations(survey: Survey) -> Iterator[tuple[o.Store, o.Variable]]:
    for store in survey.all(o.Store):
        if store.is_declaration and (name := variable(store.target)):
            yield store, name


def is_read(survey: Survey, name: o.Variable, after: int = 0) -> bool:
    """From this offset on, other than to work out its own next value."""
    if name.is_global or name in survey.captured:
        return True
    reads, last = survey.reads[name], survey.stores[name][-1]
    if reads and reads[-1].span.start >= max(after, last.span.end):
        return True
    own = (each for each in survey.stores[name] if survey.is_statement(each))
    store = next(own, None)
    for read in reads:
        while store and store.span.end <= read.span.start:
            store = next(own, None)
        is_own = store and store.span.contains(read.span) and survey.is_pure(store.parts[-1])
        if read.span.start >= after and not is_own:
            return True
    return any(not survey.is_statement(each) for each in survey.stores[name])


def without_type(declaration: o.Store) -> Edit | None:
    """Turns it into an assignment, unless it shares its type with other variables."""
    type_ = declaration.span._replace(end=declaration.target.span.start)
    return Edit(type_, "") if type_.text and declaration.value else None


def declared_again(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `int total = total + n;` in a loop."""
    for store, name in declarations(survey):
        if name.is_global or name.constant is not None or not store.value:
            continue
        outer = survey.visible(name.name, store.span)
        if outer is None or outer.sort is not name.sort:
            continue
        if not is_read(survey, name) or _adds_to_outer(survey, store, outer):
            word = wording.code(name.name)
            message = f"this declares a second {word}, so the outer one does not change"
            hint = "To change the outer one, leave out the type. Otherwise, choose another name."
            also = Label(outer.span, "the outer one")
            fix = None if name.sort is Sort.ARRAY else without_type(store)
            yield warning(message, name.span, hint, fix, also)


def _adds_to_outer(survey: Survey, store: o.Store, outer: o.Variable) -> bool:
    value = store.value
    if not isinstance(value, o.Binary) or variable(run_of(value, *o.ARITHMETIC)[0]) is not outer:
        return False
    loop = next(survey.loops_around(store), None)
    return loop is not None and not any_within(survey.stores[outer], loop.span)


def changed_copy(survey: Survey) -> Iterator[Diagnostic]:
    """A parameter, or a copy of something else, is changed and then forgotten."""
    for function in survey.functions:
        for parameter in function.parameters:
            stores = survey.stores[parameter]
            if not stores or survey.has_warning(stores[-1].span):
                continue
            if _is_forgotten(survey, parameter) or _does_nothing_else(survey, function):
                yield _changed_parameter(survey, parameter, stores[0])
                break
    for store, name in declarations(survey):
        is_copy = isinstance(store.value, o.Name | o.Element | o.Member)
        if is_copy and name.sort is not Sort.REFERENCE and len(survey.stores[name]) > 1:
            last = survey.stores[name][-1]
            is_change = last.target.parts or (store.value and store.value.parts and update_of(last))
            if store.value and is_change and _is_forgotten(survey, name):
                message = f"this changes only {wording.code(name.name)}, a copy that is not used"
                hint = f"Change {quoted(store.value)} itself, or assign the copy back to it."
                also = Label(store.span, "copied here")
                yield warning(message, last.target.span, hint, also=also)


def _is_forgotten(survey: Survey, name: o.Variable) -> bool:
    last = survey.stores[name][-1]
    loops = [each for each in survey.loops_around(last) if not each.span.contains(name.span)]
    return not is_read(survey, name, loops[-1].span.start if loops else last.span.end)


def _does_nothing_else(survey: Survey, function: o.Function) -> bool:
    if survey.effects.get(function.variable) is not Effect.NONE:
        return False
    results = [each.value for each in within(survey.all(o.Return), function.span)]
    is_constant = len(results) == 1 and number(results[0]) is not None
    return function.variable.sort is Sort.NOTHING or is_constant


def _changed_parameter(survey: Survey, parameter: o.Variable, store: o.Store) -> Diagnostic:
    word = wording.code(parameter.name)
    message = f"this changes only the function's own copy of {word}, and not the caller's"
    hint, fix = "Return the new value, and have the caller store it.", None
    if size := _first_size(parameter):
        hint = "Leave out the size, and the parameter refers to the caller's array."
        fix = Edit(size, "")
    elif parameter.sort is Sort.REFERENCE:
        hint += " Or change the object's members."
    also = Label(parameter.span, "a copy of the argument")
    return warning(message, store.target.span, hint, fix, also)


def _first_size(parameter: o.Variable) -> Span | None:
    """The `2` of `Int[2][3] a`."""
    source, start, _ = parameter.span
    type_start = max(source.text.rfind(each, max(0, start - 200), start) for each in "(,")
    opening = source.text.find("[", type_start, start)
    if parameter.sort is not Sort.ARRAY or not source.text[type_start + 1 : opening].strip():
        return None
    return Span(source, opening + 1, source.text.find("]", opening))


def ignored_parameter(survey: Survey) -> Iterator[Diagnostic]:
    for function in survey.all(o.Function):
        for parameter in function.parameters:
            stores, reads = survey.stores[parameter], survey.reads[parameter]
            word = wording.code(parameter.name)
            if stores and _overwrites(survey, function, stores[0], reads):
                message = f"this replaces {word} before the caller's value has been used"
                hint = "A parameter has its value already. Remove this, or the parameter."
                yield warning(message, stores[0].span, hint)
            elif not (stores or reads) and (
                other := _global_in_place_of(survey, function, parameter)
            ):
                message = f"the parameter {word} is never used, but the outer {quoted(other)} is"
                hint = f"To work on the caller's value, write {word}. If not, remove the parameter."
                uses = within(survey.reads[other.variable], function.span)
                fix = [Edit(each.span, parameter.name) for each in uses]
                yield warning(message, other.span, hint, fix, Label(parameter.span, "never used"))


def _overwrites(
    survey: Survey, function: o.Function, store: o.Store, reads: Sequence[o.Name]
) -> bool:
    is_plain = isinstance(store.target, o.Name) and not store.operator
    is_first = not reads or reads[0].span.start >= store.span.end
    return is_plain and is_first and survey.parent[store] is function.body


def _global_in_place_of(
    survey: Survey, function: o.Function, parameter: o.Variable
) -> o.Name | None:
    """The one top-level variable that the function uses, if it could stand for the parameter."""
    names = [each for each in within(survey.all(o.Name), function.span) if each.variable.is_global]
    if len({each.variable for each in names}) != 1 or survey.has_warning(function.span):
        return None
    found = names[0].variable
    is_changed = any_within(survey.stores[found], function.span)
    is_alike = found.sort is parameter.sort and found.constant is None
    return names[0] if is_alike and not is_changed else None


def unused_result(survey: Survey) -> Iterator[Diagnostic]:
    """A function works out a local variable, and does nothing with it."""
    for store, name in declarations(survey):
        if name.constant is not None or is_read(survey, name):
            continue
        stores = survey.stores[name]
        is_computed = isinstance(store.value, o.Binary) or any(map(update_of, stores))
        function = survey.function_around(store) if is_computed else None
        if not function or survey.has_warning(function.span):
            continue
        if all(survey.is_pure(each.value) for each in stores if each.value):
            message = f"{wording.code(name.name)} is worked out, but never used"
            hint = "It is gone when the function ends. Return it, print it, or remove it."
            yield warning(message, name.span, hint)


def used_before_set(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `int w; int area = w * w; w = 3;`, where a formula is expected to follow `w`."""
    for store, name in declarations(survey):
        stores, reads = survey.stores[name], survey.reads[name]
        if (
            store.value
            or len(stores) < 2
            or not reads
            or name.sort not in (Sort.INTEGER, Sort.REAL)
        ):
            continue
        block, later, read = survey.parent[store], stores[1], reads[0]
        if read.span.start > later.span.start or survey.parent[later] is not block:
            continue
        formula = survey.parent[read]
        if not (isinstance(formula, o.Binary) and formula.operator in o.ARITHMETIC):
            continue
        user = next(each for each in survey.ancestors(read) if not isinstance(each, o.Binary))
        is_changed = survey.may_change_unseen(name, store.span.through(read.span))
        if isinstance(user, o.Store) and survey.parent[user] is block and not is_changed:
            word = wording.code(name.name)
            message = f"{word} is still 0 here, since it is given its value only later"
            hint = (
                "A formula is worked out once, where it stands, so move it further down.\n"
                f"If 0 is meant, declare {word} with `= 0`."
            )
            yield warning(message, read.span, hint, also=Label(later.span, "set here"))
