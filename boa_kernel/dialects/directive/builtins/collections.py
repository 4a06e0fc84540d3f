"""The builtins for dictionaries, and for sorting by a key."""

from boa_kernel.dialects.directive.builtins.common import require_sortable
from boa_kernel.dialects.directive.builtins.flow import lambda_value
from boa_kernel.dialects.directive.builtins.table import Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.values import Dictionary, Value
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
_KEY = "key:string|token|number"
"""Python compares these as `==` does, and none of them can change."""


@TABLE.add("dict.new -> dict", Effect.READS, "A new, empty dictionary.")
def new(_engine: Engine) -> Dictionary:
    return Dictionary()


@TABLE.add(
    f"dict.put d:dict {_KEY} value:any",
    Effect.WRITES,
    "Gives the key this value, in place of any that it had.",
)
def put(engine: Engine, entries: Dictionary, key: Value, value: Value) -> None:
    if key not in entries:
        if key != key:
            raise Fault(Kind.VALUE, "nan cannot be a key, because it is not equal to itself")
        engine.limits.check_size(len(entries) + 1, "dictionary")
    entries[key] = value


@TABLE.add(
    f"dict.get d:dict {_KEY} otherwise:any",
    Effect.READS,
    "The key's value, or `otherwise` if it has none.",
)
def get(_engine: Engine, entries: Dictionary, key: Value, otherwise: Value) -> Value:
    return entries.get(key, otherwise)


@TABLE.add(f"dict.has d:dict {_KEY} -> bool", Effect.READS, "Whether the key has a value.")
def has(_engine: Engine, entries: Dictionary, key: Value) -> bool:
    return key in entries


@TABLE.add(f"dict.remove d:dict {_KEY}", Effect.WRITES, "Takes out the key, if it is there.")
def remove(_engine: Engine, entries: Dictionary, key: Value) -> None:
    entries.pop(key, None)


@TABLE.add(
    "dict.keys d:dict -> array",
    Effect.READS,
    "A new array of the keys, in the order that they were first put.",
)
def keys(_engine: Engine, entries: Dictionary) -> list[Value]:
    return list(entries)


@TABLE.add(
    "sortby array:array lambda:lambda -> array",
    Effect.RUNS_CODE,
    "A new array, in the order of the number or string that the lambda gives for each element. "
    "Elements that tie keep their order.",
)
def sort_by(
    engine: Engine, caller: Scope, depth: int, array: list[Value], action: Lambda
) -> list[Value]:
    items = array.copy()
    ranks = [lambda_value(engine, caller, depth, action, [each]) for each in items]
    require_sortable(ranks, "the lambda's results")
    return [items[index] for index in sorted(range(len(items)), key=ranks.__getitem__)]
