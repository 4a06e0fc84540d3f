"""Chooses C's identifiers. A name stays as the user wrote it, unless C or another name has it.

double  =>  double_        a second `i` inside the first's scope  =>  i_2        π  =>  pi
"""

import re
import unicodedata
from collections.abc import Container, Hashable

from boa_kernel.dialects.boboscript.c.program import reserved
from boa_kernel.dialects.boboscript.check.symbols import MAIN, Function, Module, Variable
from boa_kernel.dialects.boboscript.check.types import DefinedType, Member, Method
from boa_kernel.dialects.boboscript.library.names import standard_module_of


class Namespace:
    def __init__(self, outer: "Namespace | None" = None, *, is_file_level: bool = False) -> None:
        self._outer = outer
        self._own: set[str] = set()
        self._inner: set[str] | None = set() if is_file_level else None
        """What inner namespaces have taken, and would hide from the code that is still to come."""
        self._last_numbers: dict[str, int] = {}

    def claim(self, wanted: str, avoided: Container[str] = (), *, may_hide: bool = False) -> str:
        """With `may_hide`, the wanted name may also be one from outside all functions."""
        stem = name = _identifier(wanted)
        while name in avoided or self._is_taken(name, may_hide and name == wanted):
            self._last_numbers[stem] = number = self._last_numbers.get(stem, 1) + 1
            name = _identifier(f"{stem.rstrip('_')}_{number}")
        self._own.add(name)
        for each in self._chain():
            if each._inner is not None:
                each._inner.add(name)
        return name

    def _is_taken(self, name: str, may_hide: bool) -> bool:
        chain = [each for each in self._chain() if each._inner is None or not may_hide]
        return name in (self._inner or ()) or any(name in each._own for each in chain)

    def _chain(self) -> list["Namespace"]:
        chain = [self]
        while outer := chain[-1]._outer:
            chain.append(outer)
        return chain


class Names:
    """Everything outside functions. Each name is chosen when it is first asked for."""

    def __init__(self) -> None:
        self.shared = Namespace(is_file_level=True)
        self._modules: dict[str, Namespace] = {}
        self._members: dict[tuple[DefinedType, bool], Namespace] = {}
        self._chosen: dict[Hashable, str] = {}

    def namespace_of(self, module: Module) -> Namespace:
        """For what is `static` in its file."""
        if module.name not in self._modules:
            self._modules[module.name] = Namespace(self.shared, is_file_level=True)
        return self._modules[module.name]

    def of_type(self, type_: DefinedType) -> str:
        module = type_.name.rpartition("::")[0]
        is_plain = module in ("", MAIN) or standard_module_of(type_.name)
        return self.shared_name(type_, type_.short_name if is_plain else type_.name)

    def part_of(self, type_: DefinedType, part: str) -> str:
        """Such as `Dog_new`."""
        return self.shared_name((type_, part), f"{self.of_type(type_)}_{part}")

    def has_part(self, type_: DefinedType, part: str) -> bool:
        """Whether any code has asked for it."""
        return (type_, part) in self._chosen

    def of_value(self, enum: DefinedType, name: str) -> str:
        return self.shared_name((enum, "value", name), f"{self.of_type(enum)}_{name}")

    def of_method(self, method: Method) -> str:
        return self.shared_name(method, f"{self.of_type(method.owner)}_{method.name}")

    def of_symbol(
        self,
        symbol: Function | Variable,
        module: Module,
        outer: str = "",
        *,
        is_pointer: bool = False,
    ) -> str:
        """`outer` names the function around it, if any. A native function is a pointer in C."""
        if isinstance(symbol, Function) and is_public(symbol):
            owner = standard_module_of(symbol.name) or symbol.name.rpartition("::")[0]
            return self.shared_name(symbol, f"{owner}_{symbol.short_name}")
        short_name = symbol.name.rpartition("::")[2]
        wanted = f"{outer}_{short_name}" if outer else short_name
        is_built_in = isinstance(symbol, Function) and wanted in reserved.BUILT_IN_FUNCTIONS
        return self.static_name(symbol, wanted + "_" * (is_built_in and not is_pointer), module)

    def of_member(self, member: Member) -> str:
        """A field's name in its struct, or a method's in its table."""
        key = member.owner, isinstance(member, Method)
        if key not in self._members:
            self._members[key] = namespace = Namespace()
            for ours in ("base", "info" if key[1] else "methods") * (member.owner.kind == "class"):
                namespace.claim(ours)
        return self._choose((member, "member"), member.name, self._members[key])

    def shared_name(self, key: Hashable, wanted: str) -> str:
        return self._choose(key, wanted, self.shared)

    def static_name(self, key: Hashable, wanted: str, module: Module) -> str:
        return self._choose(key, wanted, self.namespace_of(module))

    def _choose(self, key: Hashable, wanted: str, namespace: Namespace) -> str:
        if key not in self._chosen:
            self._chosen[key] = namespace.claim(wanted.replace("::", "_"))
        return self._chosen[key]


def is_public(function: Function) -> bool:
    """Whether other files call it. `split` needs a function that the library does not export."""
    is_main = function.name == f"{MAIN}::main"
    return function.is_exported or is_main or standard_module_of(function.name) is not None


def _identifier(wanted: str) -> str:
    name = wanted if wanted.isascii() else "".join(map(_in_ascii, wanted))
    if reserved.START.match(name):
        return f"my{name}" if name[0] == "_" else f"my_{name}"
    return f"{name}_" if name in reserved.WORDS else name


def _in_ascii(char: str) -> str:
    """Not every C compiler takes other letters."""
    plain = re.sub(r"\W", "", unicodedata.normalize("NFKD", char), flags=re.ASCII)
    letter = re.search(r" LETTER (?:\w+ )*?(\w+)(?: WITH .*)?$", unicodedata.name(char, ""))
    if plain or not letter:
        return plain or f"u{ord(char):04x}"
    return letter[1].capitalize() if char.isupper() else letter[1].lower()
