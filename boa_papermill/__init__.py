"""Registers the kernels' translators with papermill.

papermill has no entry point for translators, but imports every engine's as it is imported itself.
A failure here would break it for all its users, so boa_kernel is not imported until it is needed.
"""

import logging
from functools import cached_property
from importlib.resources import files
from typing import Any


class _DeferredTranslator:
    def __init__(self, kernel_name: str) -> None:
        self._kernel_name = kernel_name

    @cached_property
    def _translator(self) -> Any:
        from boa_kernel.tools.translator import Translator

        return Translator(self._kernel_name)

    def inspect(self, *arguments: Any, **options: Any) -> Any:
        return self._translator.inspect(*arguments, **options)

    def codify(self, *arguments: Any, **options: Any) -> Any:
        return self._translator.codify(*arguments, **options)


try:
    from papermill.translators import papermill_translators

    for _spec in files("boa_kernelspecs").iterdir():
        papermill_translators.register(_spec.name, _DeferredTranslator(_spec.name))
except Exception as failure:
    logging.getLogger(__name__).warning("boa-kernel cannot take parameters: %s", failure)
