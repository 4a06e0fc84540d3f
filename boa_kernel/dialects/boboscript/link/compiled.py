"""A module's code in the form that runs, and that object files keep."""

import marshal
from dataclasses import dataclass

from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.check.typed_tree import CheckedModule
from boa_kernel.dialects.boboscript.check.types import Class, Record
from boa_kernel.dialects.boboscript.lower.definitions import lower_module

_EXTERNS_STAGE, _FUNCTIONS_STAGE = -2, -1


@dataclass
class CompiledModule:
    module: Module
    definitions: dict[int, list[Code]]
    """By stage. Every module's code for one stage runs before any module's for the next.

    Native functions come first, since only they can fail. A record's stage is its number of
    ancestors, so that a parent is defined before its children, whichever module it is in.
    """
    statements: list[Code]
    uses: dict[str, list[str]]
    """The full names that each definition refers to, and under `MODULE::` the statements."""
    records: list[Record]
    """Those that it defines. Of restored code, only the top-level classes are known."""

    @staticmethod
    def compile(checked: CheckedModule, machine: Machine) -> "CompiledModule":
        module, lowered = checked.module, lower_module(checked)
        stages = {_EXTERNS_STAGE: lowered.externs, _FUNCTIONS_STAGE: lowered.functions}
        for record, definition in lowered.records:
            stages.setdefault(record.ancestor_count, []).append(definition)
        return CompiledModule(
            module,
            {n: machine.compile(module.source, parts) for n, parts in stages.items() if parts},
            machine.compile(module.source, lowered.statements),
            {
                user or module.qualify(""): [symbol.name for symbol in used]
                for user, used in checked.uses.items()
            },
            [record for record, _ in lowered.records],
        )

    def save(self, machine: Machine) -> bytes:
        definitions = {stage: machine.save(pieces) for stage, pieces in self.definitions.items()}
        return marshal.dumps((definitions, machine.save(self.statements), self.uses))

    @staticmethod
    def restore(module: Module, saved: bytes, machine: Machine) -> "CompiledModule":
        definitions, statements, uses = marshal.loads(saved)
        return CompiledModule(
            module,
            {n: machine.restore(module.source, code) for n, code in definitions.items()},
            machine.restore(module.source, statements),
            uses,
            [each for each in module.symbols.values() if isinstance(each, Class)],
        )
