"""Pygments lexers for boa-kernel's dialects. They need nothing but Pygments."""

from boa_lexers.boa import BoaLexer

__all__ = ["BoaLexer"]
