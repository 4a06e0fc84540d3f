"""Words the errors for treating an array, a list or a String as another language would."""

import re

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code.conversions import mismatch
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.types import STRING, Array, Class, Type, describe
from boa_kernel.dialects.boboscript.library.names import MAPS, standard_module_of
from boa_kernel.parsing.matchers import Token
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_LENGTHS = ("length", "size", "len", "count")
_EMPTY_BRACKETS = re.compile(r"\(\)|")


def collection_module(type_: Type) -> str | None:
    """LISTS or MAPS, for one of the library's classes."""
    return standard_module_of(type_.name) if isinstance(type_, Class) else None


def no_length(span: Span, value: typed.Expression) -> ProgramError:
    """`span` asks for the length of an array, a list or a map."""
    if not isinstance(value.type, Array):
        message, call = (
            f"`length` is for Strings, not {describe(value.type)}",
            f"{value.span.text}.size()",
        )
        return type_error(message, span, "Call its `size()`.", write=call)
    hint = "Keep the size in a variable, and pass it along with the array."
    if size := value.type.size:
        hint = f"Write its size, `{size}`, or keep that in a constant. An `IntList` has a `size()`."
    return type_error("an array does not know its own length", span, hint, write=str(size or ""))


def no_members(owner: typed.Expression, name: Token) -> ProgramError:
    """`habits.txt` rewords it for the methods that other languages give to strings."""
    type_, hint = owner.type, "Give it to a function instead, as in `String(x)` or `abs(x)`."
    if isinstance(type_, Array):
        if name.text.lower() in _LENGTHS:
            brackets = _EMPTY_BRACKETS.match(name.span.source.text, name.span.end)
            assert brackets
            return no_length(owner.span._replace(end=brackets.end()), owner)
        hint = "Its size is fixed. A list, such as an `IntList`, has `add` and `sort`."
    elif type_ == STRING:
        hint = "Write `length(s)`, `s[i]` or `substring(s, start, end)`."
    return mismatch(f"{describe(type_)} has no members", owner, hint)


def not_indexable(span: Span, value: typed.Expression, index: typed.Expression) -> ProgramError:
    module = collection_module(value.type)
    if module is None:
        hint = "Declare an array with its size, as in `Int[3] a;`."
        return mismatch("only an array or a String can be indexed", value, hint)
    store, hint = "set", "Write `a.get(i)` to read, and `a.set(i, value)` to store."
    if module == MAPS:
        store, hint = (
            "put",
            "Write `m.get(key, otherwise)` to read, and `m.put(key, value)` to store.",
        )
    message, owner, key = (
        f"{describe(value.type)} cannot be indexed",
        value.span.text,
        index.span.text,
    )
    if stored := re.compile(r"\s*=(?!=)\s*([^;\n{}]+)").match(span.source.text, span.end):
        whole = span._replace(end=stored.end())
        return type_error(message, whole, hint, write=f"{owner}.{store}({key}, {stored[1]})")
    otherwise = "" if module != MAPS else ', ""' if str(value.type) == "StringMap" else ", 0"
    return type_error(message, span, hint, write=f"{owner}.get({key}{otherwise})")
