"""How Boboscript spells what `habits.txt` corrects."""

from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.dialects.habits.rewriting import Spelling
from boa_kernel.dialects.habits.rules import Habits

HABITS = Habits(
    __package__,
    title="Boboscript",
    comment=r"//.*|/\*.*?\*/",
    spelling=Spelling(
        types={"integer": "Int", "real": "Double", "text": "String", "character": "Char"}
        | {"truth": "Bool", "nothing": "Void"},
        array_form="{}[]",
        text_form="String({})",
        joiner="+",
        equals_and_or=("==", "&&", "||"),
        library=LIBRARY,
    ),
)
