"""Turns LLVM's text into machine code in this process. Importing this module loads LLVM."""

import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from itertools import count
from typing import Any

from llvmlite import binding

_LIBRARY_NUMBERS = count()
_LIBRARIES: dict[object, Any] = {}
_UNUSED: list[object] = []
"""llvmlite's finalizer is Python, which could swallow an interrupt or hit a program's depth limit.

So code is not freed with its `MachineCode`, but at the next compilation.
"""
_PASSES = (
    "always_inliner",
    "global_dead_code_eliminate",
    "sroa",
    "simplify_cfg",
    "instruction_combine",
)
"""All of -O2 makes our code about a tenth faster, but users would wait nearly twice as long."""


class MachineCode:
    """One function's address. The code lasts at least as long as this object."""

    def __init__(self, text: str, function: str, symbols: Mapping[str, int] | None = None) -> None:
        """`symbols` are the addresses of what the text declares. LLVM's errors are RuntimeError."""
        library = binding.JITLibraryBuilder().add_current_process()
        with _optimised(text) as module:
            library.add_object_img(_target().emit_object(module)).export_symbol(function)
        for name, address in (symbols or {}).items():
            library.import_symbol(name, address)
        linked = library.link(_linker(), f"library{next(_LIBRARY_NUMBERS)}")
        self.address: int = linked[function]
        _LIBRARIES[weakref.ref(self, _UNUSED.append)] = linked
        while _UNUSED:
            _LIBRARIES.pop(_UNUSED.pop()).close()


def has_feature(name: str) -> bool:
    """Whether this processor has what LLVM calls `name`, such as "popcnt"."""
    return bool(binding.get_host_cpu_features().get(name))


def optimised(text: str) -> str:
    with _optimised(text) as module:
        return str(module)


def assembly(text: str) -> str:
    with _optimised(text) as module:
        return str(_printing_target().emit_assembly(module))


@cache
def _printing_target() -> Any:
    """It puts operands in Intel's order, as `@asm` does. Only a new target obeys the option."""
    if _target().triple.startswith("x86"):
        binding.set_option("boa-kernel", "--x86-asm-syntax=intel")
    return _target.__wrapped__()


@contextmanager
def _optimised(text: str) -> Iterator[Any]:
    target = _target()
    header = f'target triple = "{target.triple}"\ntarget datalayout = "{target.target_data}"\n'
    # A context of its own, since the shared one never frees a constant or a type.
    with (
        binding.create_context() as context,
        binding.parse_assembly(header + text, context) as module,
    ):
        module.verify()
        _optimise(module)
        yield module


def _optimise(module: Any) -> None:
    passes = binding.create_new_module_pass_manager()
    for name in _PASSES:
        getattr(passes, f"add_{name}_pass")()
    options = binding.create_pipeline_tuning_options()
    with binding.create_pass_builder(_target(), options) as builder:
        passes.run(module, builder)
    # In llvmlite 0.50, closing it finds a method that does nothing, and so leaks it.
    binding.NewPassManager._dispose(passes)
    passes.detach()


@cache
def _target() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    binding.initialize_native_asmparser()
    return binding.Target.from_default_triple().create_target_machine(
        cpu=binding.get_host_cpu_name(),
        features=binding.get_host_cpu_features().flatten(),
        opt=2,
        reloc="pic",
        codemodel="small",
    )


@cache
def _linker() -> Any:
    return binding.create_lljit_compiler(_target(), use_jit_link=True, suppress_errors=True)
