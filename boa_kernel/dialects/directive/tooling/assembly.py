"""The instructions and registers that completion and help offer inside `@asm` and `@asm.reg`."""

import re

from boa_kernel.dialects.inspection import Entry

_POSITION = re.compile(r"@asm(?:(?P<read>\.reg\s+)|(?P<operand>\s+[$\w.]+\s*\[[^\[\]]*)|\s+)\Z")


def assembly_words(before: str) -> list[Entry]:
    """For a token that follows this text. Empty unless it is an argument of one of the two."""
    if (position := _POSITION.search(before)) is None:
        return []
    from boa_kernel.backend.x86.instructions import INSTRUCTIONS
    from boa_kernel.backend.x86.registers import FLAG_REGISTERS, FLAGS, REGISTERS

    if position.lastgroup is None:
        return [
            Entry(e.name, "keyword", " or ".join(e.usages), help=e.help)
            for e in INSTRUCTIONS.values()
        ]
    described = {name: each.description for name, each in REGISTERS.items()}
    if position["read"]:
        described |= {name: f"The {meaning} flag." for name, (_, meaning) in FLAGS.items()}
        described |= dict.fromkeys(FLAG_REGISTERS, "The six status flags, each in its own bit.")
    return [Entry(name, "keyword", help=text) for name, text in described.items()]
