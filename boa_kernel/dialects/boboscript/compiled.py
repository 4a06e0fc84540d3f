"""A module's code in the form that runs, and that object files keep."""

import marshal
from dataclasses import dataclass

from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.boboscript.checker import CheckedModule
from boa_kernel.dialects.boboscript.symbols import Module

_NATIVES, _FUNCTIONS = -2, -1


@dataclass
class CompiledModule:
    module: Module
    definitions: dict[int, list[Code]]
    """By stage. A class's stage is its number of ancestors, which any module may hold.

    Native functions come first, as they alone can fail.
    """
    statements: list[Code]
    uses: dict[str, list[str]]

    @staticmethod
    def of(checked: CheckedModule, machine: Machine) -> "CompiledModule":
        module = checked.module
        stages = {_NATIVES: checked.natives, _FUNCTIONS: checked.functions}
        for record, definition in checked.records:
            stages.setdefault(record.level, []).append(definition)
        return CompiledModule(
            module,
            {n: machine.compile(module.source, parts) for n, parts in stages.items() if parts},
            machine.compile(module.source, checked.statements),
            {
                user or module.qualify(""): [s.name for s in used]
                for user, used in checked.uses.items()
            },
        )

    def save(self, machine: Machine) -> bytes:
        definitions = {stage: machine.save(pieces) for stage, pieces in self.definitions.items()}
        return marshal.dumps((definitions, machine.save(self.statements), self.uses))

    @staticmethod
    def restore(module: Module, saved: bytes, machine: Machine) -> "CompiledModule":
        definitions, statements, uses = marshal.loads(saved)
        stages = {n: machine.restore(module.source, code) for n, code in definitions.items()}
        return CompiledModule(module, stages, machine.restore(module.source, statements), uses)
