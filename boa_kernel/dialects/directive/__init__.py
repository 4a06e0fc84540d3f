"""Directive Boa (Mertin, 2017): a tiny core of `@directives`, with the rest written in itself."""

from boa_kernel.dialects.directive.dialect import Directive

__all__ = ["Directive"]
