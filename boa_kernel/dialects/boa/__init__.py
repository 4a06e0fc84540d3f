"""Boa (Whittaker, 2016): typed, with braces."""

from boa_kernel.dialects.boa.dialect import Boa

__all__ = ["Boa"]
