"""papermill's translator for one kernel."""

import threading
import weakref
from collections.abc import Mapping

from click import ClickException
from nbformat import NotebookNode
from papermill.exceptions import PapermillException
from papermill.models import Parameter

from boa_kernel.notation.protocol import Unwritable
from boa_kernel.tools.companions import BY_KERNEL
from boa_kernel.tools.parameters import ParametersCell


class ParameterRefused(PapermillException, ClickException):  # type: ignore[misc]
    """papermill's command shows a ClickException as one line, without a traceback."""

    def __init__(self, message: str) -> None:
        ClickException.__init__(self, message)


class Translator(threading.local):
    """papermill gives `codify` only the values, but calls `inspect` just before it.

    So the parameters cell is remembered between the two, for its dialect and types. The reference
    is weak, so that a notebook which was inspected but never run cannot affect the next one.
    """

    def __init__(self, kernel_name: str) -> None:
        self._dialect = BY_KERNEL[kernel_name]
        self._inspected: weakref.ref[NotebookNode] | None = None

    def inspect(self, parameters_cell: NotebookNode) -> list[Parameter]:
        self._inspected = weakref.ref(parameters_cell)
        cell = ParametersCell.read(parameters_cell.source, self._dialect)
        return [Parameter(v.name, v.type, v.default, cell.help(v)) for v in cell.variables]

    def codify(self, parameters: Mapping[str, object], comment: str = "Parameters") -> str:
        inspected, self._inspected = self._inspected and self._inspected(), None
        cell = ParametersCell.read(inspected.source if inspected else "", self._dialect)
        try:
            return cell.overridden(parameters, comment)
        except Unwritable as problem:
            raise ParameterRefused(str(problem)) from None
