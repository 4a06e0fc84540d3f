"""Tells what is known of an expression before it runs, and builds tests and choices from that.

A test whose answer is known becomes a constant, and a choice on a constant becomes one of its arms.
A value's *kind* is its Python class. An int, float or Boolean of known kind has that IR type, and
every other value is DYNAMIC.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import islice

from boa_kernel.dialects.directive.model.directives import Builtin
from boa_kernel.dialects.directive.model.scopes import Lambda
from boa_kernel.dialects.directive.model.types import KIND_NAMES
from boa_kernel.dialects.directive.model.values import Instance, Type, Value
from boa_kernel.ir import building, dynamic, types
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, IEEE64
from boa_kernel.text.source import Span

UNKNOWN = object()
IR_TYPES: dict[type | None, types.Type] = {int: I64, float: IEEE64, bool: BOOL}


def value_of(code: Expression) -> Value:
    """UNKNOWN, unless the code is a constant."""
    if isinstance(code, dynamic.Cast):
        return value_of(code.operand)
    is_constant = isinstance(code, ir.Constant | dynamic.Literal | dynamic.Object)
    return code.value if is_constant else UNKNOWN  # type: ignore[attr-defined]


def kind_of(code: Expression) -> type | None:
    match code:
        case dynamic.Literal() | dynamic.Object():
            return type(code.value)
        case dynamic.Cast():
            return code.kind or kind_of(code.operand)
        case dynamic.Pack():
            return list
        case ir.Let(result=result) | ir.Sequence(value=result) if code.type is DYNAMIC:
            return kind_of(result)
    return next((kind for kind, type_ in IR_TYPES.items() if code.type is type_), None)


def elements_of(code: Expression) -> tuple[Expression, ...] | None:
    """None unless the code is an array whose elements are known."""
    return code.elements if isinstance(code, dynamic.Pack | dynamic.Cast) else None


def copy_of(code: Expression) -> Expression:
    """For a use that only reads an array. If its elements are known, the original is not needed."""
    elements = elements_of(code)
    return code if elements is None else dynamic.pack(code.span, *elements)


def known(code: Expression, kind: type | None) -> Expression:
    """Records the kind of a value, which the caller has made sure of."""
    if kind is None or (kind in IR_TYPES and code.type is IR_TYPES[kind]):
        return code
    return dynamic.Cast(code.span, IR_TYPES.get(kind, DYNAMIC), code, kind=kind)


def is_simple(code: Expression) -> bool:
    """Whether evaluating it does nothing but read a local or a constant."""
    if isinstance(code, dynamic.Cast):
        return is_simple(code.operand)
    return isinstance(code, ir.Load) or value_of(code) is not UNKNOWN


def holding(values: Sequence[Expression], build: Callable[..., Expression]) -> Expression:
    """Evaluates the values once, in order. `build` may use its arguments any number of times."""
    held, lets = list(values), list[tuple[ir.Local, Expression]]()
    for index, value in reversed(list(enumerate(values))):
        # A local is copied too if a later value, evaluated after it, might assign to it.
        is_fixed = value_of(value) is not UNKNOWN or elements_of(value) is not None
        if not is_simple(value) or (lets and not is_fixed):
            lets.append((local := ir.Local("held value", value.type), value))
            held[index] = loaded(local, value)
    result = build(*held)
    for local, value in lets:
        result = ir.Let(result.span, result.type, local, value, result)
    return result


def holding_elements(values: Sequence[Expression], build: Callable[..., Expression]) -> Expression:
    """Like `holding`, but of an array that is written in place it evaluates only the elements.

    `build` gets a `Pack` of those, which makes a new array each time that it is evaluated.
    """
    parts = [each.elements if isinstance(each, dynamic.Pack) else (each,) for each in values]

    def regrouped(*held: Expression) -> Expression:
        rest = iter(held)
        return build(
            *[
                dynamic.pack(each.span, *islice(rest, len(each.elements)))
                if isinstance(each, dynamic.Pack)
                else next(rest)
                for each in values
            ]
        )

    return holding([each for part in parts for each in part], regrouped)


def saved(value: Expression, code: list[ir.Statement]) -> Expression:
    """Adds to `code` a statement that evaluates the value, and gives an expression to read it."""
    if value_of(value) is not UNKNOWN:
        return value
    code.append(dynamic.store(value.span, local := ir.Local("saved value", value.type), value))
    return loaded(local, value)


def loaded(local: ir.Local, value: Expression) -> Expression:
    """Reads a local that holds this value, and keeps what is known of the value's kind."""
    return known(dynamic.operand(value.span, local), kind_of(value))


def after(span: Span, code: Sequence[ir.Statement], value: Expression) -> Expression:
    """An expression that runs the statements, and then gives the value."""
    return ir.Sequence(span, value.type, tuple(code), value) if code else value


def truth(code: Expression) -> Expression:
    value = value_of(code)
    return dynamic.truth(code) if value is UNKNOWN else dynamic.operand(code.span, bool(value))


def connect(span: Span, connective: str, left: Expression, right: Expression) -> Expression:
    """`connective` is "and" or "or"."""
    left, right, decisive = truth(left), truth(right), connective == "or"
    if value_of(left) is not UNKNOWN:
        return left if value_of(left) is decisive else right
    if value_of(right) is (not decisive):
        return left
    return ir.Logical(span, BOOL, connective, left, right)


def all_of(span: Span, tests: Sequence[Expression]) -> Expression:
    return reduce(partial(connect, span, "and"), tests, dynamic.operand(span, True))


def choose(span: Span, test: Expression, if_true: Expression, if_false: Expression) -> Expression:
    if value_of(test) is not UNKNOWN:
        return if_true if value_of(test) else if_false
    type_ = if_true.type if if_true.type is if_false.type else DYNAMIC
    arms = dynamic.cast(if_true, type_), dynamic.cast(if_false, type_)
    return ir.Choose(span, type_, dynamic.truth(test), *arms)


def fail_unless(span: Span, test: Expression, failure: Expression) -> ir.Body:
    """Code that evaluates `failure`, which must raise, if the test is false.

    It is written as a return, so that the back end knows that the test holds in what follows.
    """
    if value_of(test) is True:
        return ()
    return (building.when(span, ir.Not(span, BOOL, test), ir.Return(span, failure)),)


def has_kind(span: Span, value: Expression, kind: type) -> Expression:
    """Here and below, `value` may be evaluated any number of times, so it should be simple."""
    if found := kind_of(value):
        return dynamic.operand(span, found is kind)
    return dynamic.HasKind(span, BOOL, value, KIND_NAMES[kind])


def satisfies(span: Span, specification: Expression, value: Expression) -> Expression | None:
    """A test of a type specification. None if that would mean running it, or it is not known."""
    wanted = value_of(specification)
    if wanted is None or (type(wanted) is Lambda and wanted.body.is_always_true):
        return dynamic.operand(span, True)
    if type(wanted) is not Type:
        return None
    if wanted.python:
        return has_kind(span, value, wanted.python)
    quick = _descends(span, value, specification)
    thorough = dynamic.call_helper(span, BOOL, "is_sure_to_satisfy", specification, value)
    return all_of(span, [has_kind(span, value, Instance), connect(span, "or", quick, thorough)])


def plainly_satisfies(span: Span, specification: Expression, value: Expression) -> Expression:
    """A quick test of a specification that is not known yet. False means only "not sure"."""
    kind = dynamic.class_of(span, value)
    of_type: Expression = dynamic.Test(
        span, BOOL, kind, "is", dynamic.member(span, specification, "python")
    )
    if kind_of(value) in (None, Instance):
        of_class = all_of(
            span, [has_kind(span, value, Instance), _descends(span, value, specification)]
        )
        of_type = connect(span, "or", of_type, of_class)
    body = dynamic.member(span, specification, "body")
    is_any = [
        has_kind(span, specification, Lambda),
        dynamic.member(span, body, "is_always_true", BOOL),
    ]
    return choose(span, has_kind(span, specification, Type), of_type, all_of(span, is_any))


def _descends(span: Span, instance: Expression, ancestor: Expression) -> Expression:
    """False also until `Type.descends_from` has first been asked about this ancestor."""
    ancestors = dynamic.member(span, dynamic.member(span, instance, "type"), "known_ancestors")
    return dynamic.Test(span, BOOL, ancestor, "in", ancestors)


def kind_for(specification: Value) -> type | None:
    """The kind of every value that satisfies the specification, if they share one."""
    return (specification.python or Instance) if type(specification) is Type else None


def check_builtin(span: Span, builtin: Builtin, arguments: Sequence[Expression]) -> ir.Body:
    """Code that raises a TypeError unless the arguments suit the builtin's signature."""
    tests = [
        reduce(partial(connect, span, "or"), [has_kind(span, value, kind) for kind in kinds])
        for kinds, value in zip(builtin.accepted, arguments, strict=True)
        if kinds
    ]
    packed = dynamic.pack(span, *map(copy_of, arguments))
    failure = dynamic.call_helper(span, DYNAMIC, "check_builtin", builtin.name, packed)
    return fail_unless(span, all_of(span, tests), failure)
