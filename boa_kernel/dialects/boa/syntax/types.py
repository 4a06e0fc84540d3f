"""The types that a Boa program can write. They are a few of the IR's."""

from boa_kernel.ir.types import F32, I32, STRING, ListType, Type

INT, FLOAT = I32, F32
BY_KEYWORD: dict[str, Type] = {"int": INT, "float": FLOAT, "string": STRING}
_KEYWORDS = {type_: keyword for keyword, type_ in BY_KEYWORD.items()}


def spell(type_: Type) -> str:
    return f"[{spell(type_.element)}]" if isinstance(type_, ListType) else _KEYWORDS[type_]
