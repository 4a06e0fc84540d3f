"""Pygments lexers for boa-kernel's dialects. They need nothing but Pygments."""

from boa_lexers.bbb import BbbLexer
from boa_lexers.boa import BoaLexer

__all__ = ["BbbLexer", "BoaLexer"]
