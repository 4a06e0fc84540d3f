"""Applies Boboscript's own rules, and then the shared ones, to a module or a cell."""

from boa_kernel.dialects.boboscript.check.typed_tree import CheckedModule
from boa_kernel.dialects.boboscript.check.warnings import (
    characters,
    layout,
    members,
    numbers,
    objects,
    printing,
)
from boa_kernel.dialects.boboscript.check.warnings.outlining import Outliner
from boa_kernel.dialects.mistakes.finder import RULES, find_mistakes
from boa_kernel.dialects.mistakes.rewriting import Spelling
from boa_kernel.dialects.mistakes.survey import KnownEffects, Survey
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.text.diagnostics import Diagnostic

_SPELLING = Spelling({"and": "&&", "or": "||"}, as_text="String({})", has_increment=True)
_RULES = (
    layout.stray_semicolon,
    layout.misleading_indentation,
    layout.dangling_else,
    layout.missing_else,
    members.hidden_member,
    members.member_and_parameter_confused,
    members.foreign_constructor,
    numbers.integer_division,
    numbers.caret_as_power,
    numbers.sum_inside_shift,
    numbers.leading_zero,
    numbers.float_beside_double,
    characters.character_as_number,
    characters.characters_added,
    characters.numerals_compared_as_text,
    characters.numerals_joined,
    objects.compared_with_new_object,
    objects.removed_while_counting,
    printing.format_string,
    *RULES,
)


def warnings(checked: CheckedModule, draft: Draft, known: KnownEffects) -> list[Diagnostic]:
    outliner = Outliner(checked.module, draft)
    top = outliner.block(checked.body, checked.module.source.whole())
    return find_mistakes(Survey(top, _SPELLING, outliner.global_named, known), _RULES)
