"""The native code of a cell that is not run, for `%%show llvm` and `%%show asm`."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

from boa_kernel.backend.engine import Engine, Mode
from boa_kernel.backend.llvm import jit
from boa_kernel.backend.llvm.codegen.functions import write_function
from boa_kernel.backend.llvm.codegen.module import Module
from boa_kernel.backend.llvm.group import Group, defines_globally
from boa_kernel.backend.llvm.machine import NativeMachine
from boa_kernel.backend.protocol import Listing
from boa_kernel.backend.python.checkpoints import Piece
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import DefineRecord
from boa_kernel.ir.types import VOID, RecordType, Type

_LLVM_FUNCTION = r"(?ms)^define [^@]*@\w*\.\d+\(.*?^\}"
_ASSEMBLY_FUNCTION = r'(?ms)^"?\w*\.\d+"?:.*?(?=\n\.?Lfunc_end)'
"""The user's functions have a number in their names, unlike those of `support.ll`."""
_LLVM_NOTES, _ASSEMBLY_NOTES = r", !prof !\d+| +; preds.*| #\d+", r"\n\t\.\w.*"
"""What only LLVM and the assembler need."""


def show(machine: NativeMachine, units: Sequence[Listing], *, as_assembly: bool) -> str:
    """Its functions and top-level code, with all that they call, after LLVM has optimised them."""
    statements = [each for unit in units for each in chain(*unit.parts)]
    scratch, roots, top_level = _copy_of(machine), list[ir.Function](), list[ir.Statement]()
    for node in sorted(statements, key=_ancestors):
        if isinstance(node, ir.Evaluate) and defines_globally(node.expression):
            assert isinstance(node.expression, ir.Store)
            assert isinstance(node.expression.variable, ir.Global)
            # An `extern` would load its library, so any Python function stands for it.
            scratch.assign(node.expression.variable, print)
        elif defines_globally(node):
            scratch.run(scratch.compile(node.span.source, [(node,)]))
            defined = node.functions if isinstance(node, DefineRecord) else [node]
            roots += [f for f in defined if isinstance(f, ir.Function) and not f.is_hidden]
        elif not isinstance(node, ir.Declared):
            top_level.append(node)
    if top_level:
        roots.append(Piece(top_level[0].span, ir.Local("cell", VOID), (), tuple(top_level)))
    module = Module(_CellGroup(scratch, machine, roots), ())
    module.name_object("on_poll", object())
    module.name_object("call_in_python", object())
    for function in module.group.nodes:
        write_function(module, function, "" if function in roots else "internal")
    compiled, wanted, notes = (
        (jit.assembly, _ASSEMBLY_FUNCTION, _ASSEMBLY_NOTES)
        if as_assembly
        else (jit.optimised, _LLVM_FUNCTION, _LLVM_NOTES)
    )
    return re.sub(notes, "", "\n\n".join(re.findall(wanted, compiled(module.text())))).expandtabs()


class _CellGroup(Group):
    def __init__(
        self, scratch: NativeMachine, real: NativeMachine, roots: list[ir.Function]
    ) -> None:
        self._earlier = Group(real, (), {})
        super().__init__(scratch, roots, {})

    def classes_like(self, record: Type) -> list[Any]:
        return super().classes_like(record) or self._earlier.classes_like(record)


def _copy_of(machine: NativeMachine) -> NativeMachine:
    """A machine in which the cell's definitions can be made without changing the notebook."""
    scratch = NativeMachine(machine.runtime, Engine(Mode.PYTHON))
    scratch.helpers.update(machine.helpers | scratch.helpers)
    scratch.namespace.update(machine.namespace | scratch.namespace)
    scratch.units.by_file_name.update(machine.units.by_file_name)
    return scratch


def _ancestors(node: ir.Statement) -> int:
    record: RecordType | None = node.record if isinstance(node, DefineRecord) else None
    count = 0
    while record and (record := record.layout.parent):
        count += 1
    return count
