"""Finds a dialect by its kernel, and the `tooling/notation.py` that it keeps for the tools."""

from functools import cache
from importlib import import_module

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.notation.protocol import Notation

BY_KERNEL = {dialect.kernel_name: dialect for dialect in DIALECTS.values()}


@cache
def notation_of(dialect: Dialect) -> Notation:
    folder = type(dialect).__module__.rpartition(".")[0]
    notation: Notation = import_module(f"{folder}.tooling.notation").NOTATION
    return notation
