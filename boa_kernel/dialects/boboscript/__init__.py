"""Boboscript (Martin, 2017): like C, with classes and modules."""

from boa_kernel.dialects.boboscript.dialect import Boboscript

__all__ = ["Boboscript"]
