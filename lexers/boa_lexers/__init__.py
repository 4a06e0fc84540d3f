"""Pygments lexers for boa-kernel's dialects. They need nothing but Pygments."""

from boa_lexers.bbb import BbbLexer
from boa_lexers.boa import BoaLexer
from boa_lexers.boboscript import BoboscriptLexer
from boa_lexers.directive import DirectiveLexer

__all__ = ["BbbLexer", "BoaLexer", "BoboscriptLexer", "DirectiveLexer"]
