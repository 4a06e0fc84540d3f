"""The builtins for constants, tokens and thread data."""

from boa_kernel.dialects.directive.builtins.names import tokens
from boa_kernel.dialects.directive.builtins.table import Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
TABLE.add("null", Effect.CONSTANT, "The null value.")(lambda _engine: None)
TABLE.add("true", Effect.CONSTANT, "The Boolean true.")(lambda _engine: True)
TABLE.add("false", Effect.CONSTANT, "The Boolean false.")(lambda _engine: False)


@TABLE.add("token.combine tokens:array -> token", Effect.READS, "The tokens, joined with periods.")
def combine_tokens(engine: Engine, parts: list[Value]) -> Name:
    if not tokens(parts, "each part"):
        raise Fault(Kind.VALUE, "there are no tokens to combine")
    engine.limits.check_size(sum(map(len, parts)), "string")
    return b".".join(parts)


@TABLE.add("token.string token:token -> string", Effect.CONSTANT, "The token as a string.")
def token_string(_engine: Engine, token: Name) -> str:
    return token.decode()


@TABLE.add(
    "thread.put key:token value:any", Effect.WRITES, "Keeps a value under a key. Gives the value."
)
def thread_put(engine: Engine, key: Name, value: Value) -> Value:
    engine.thread_data[key] = value
    return value


@TABLE.add("thread.get key:token", Effect.READS, "The value kept under a key, or null.")
def thread_get(engine: Engine, key: Name) -> Value:
    return engine.thread_data.get(key)
