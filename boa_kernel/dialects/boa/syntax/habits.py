"""How Boa spells what `habits.txt` corrects."""

from boa_kernel.dialects.boa.vocabulary import LIBRARY
from boa_kernel.dialects.habits.rewriting import Spelling
from boa_kernel.dialects.habits.rules import Habits

HABITS = Habits(
    __package__,
    title="Boa",
    comment=r"#(?!include|define)[^#\n]*#",
    spelling=Spelling(
        types=dict.fromkeys(("integer", "truth", "nothing"), "int")
        | {"real": "float", "text": "string", "character": "string"},
        array_form="[{}]",
        text_form=None,
        joiner="::",
        equals_and_or=("==", "and", "or"),
        library=LIBRARY,
    ),
)
