"""Finds the modules that a dialect keeps in its own folder for the tools' sake."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.notation.protocol import Notation

BY_KERNEL = {dialect.kernel_name: dialect for dialect in DIALECTS.values()}


def companion(dialect: Dialect, name: str) -> ModuleType | None:
    """The module of this name in the dialect's folder, if there is one."""
    path = f"{type(dialect).__module__.rpartition('.')[0]}.{name}"
    return import_module(path) if find_spec(path) else None


@cache
def notation_of(dialect: Dialect) -> Notation:
    module = companion(dialect, "notation")
    assert module, f"the dialect {dialect.name} needs a notation.py"
    notation: Notation = module.NOTATION
    return notation
