"""BBB (University of Utah, 1997): a line-numbered BASIC."""

from boa_kernel.dialects.bbb.dialect import Bbb

__all__ = ["Bbb"]
