"""Runs LLVM on a thread of its own, so that a program can go on, or be interrupted, meanwhile."""

import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module

from boa_kernel.backend.engine import Engine
from boa_kernel.backend.llvm.group import Unsupported

_QUICK_SWITCHING = 0.0002
"""The thread needs Python's lock after each step, and would usually wait 5 ms for it each time."""
_BYTES_NEEDED = 400 * 2**20
"""LLVM ends the process if it runs out of memory. Loading it takes 230 MB of address space."""
_JIT = "boa_kernel.backend.llvm.jit"
_ONE_AT_A_TIME = threading.Lock()


class Compilation:
    def __init__(self, work: Callable[[], object], engine: Engine) -> None:
        self.failure: Exception | None = None
        self._finished = threading.Event()
        try:
            self._start(work, engine)
        except Unsupported as reason:
            self.failure = reason
            self._finished.set()

    @property
    def is_finished(self) -> bool:
        return self._finished.is_set()

    def wait(self) -> None:
        self._finished.wait()

    def _start(self, work: Callable[[], object], engine: Engine) -> None:
        spare = _bytes_below_cap()
        if spare is not None and spare < _BYTES_NEEDED:
            raise Unsupported("the cap on this process's memory leaves too little to compile it")
        try:
            threading.Thread(target=self._run, args=(work, engine), name="compiling").start()
        except RecursionError:
            raise
        except RuntimeError:
            raise Unsupported("the system allows no further thread to compile it on") from None
        if spare is not None:
            # The program could otherwise use up the memory meanwhile.
            self.wait()

    def _run(self, work: Callable[[], object], engine: Engine) -> None:
        with _ONE_AT_A_TIME:
            started, interval = time.perf_counter(), sys.getswitchinterval()
            try:
                sys.setswitchinterval(min(interval, _QUICK_SWITCHING))
                work()
            except Exception as failure:
                self.failure = failure
            finally:
                sys.setswitchinterval(interval)
                engine.compile_seconds += time.perf_counter() - started
                self._finished.set()


def _bytes_below_cap() -> int | None:
    """None unless `ulimit -v` or `ulimit -d` has set a cap."""
    # Imported here because Windows and browsers have no `resource`.
    import resource

    caps = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    caps.discard(resource.RLIM_INFINITY)
    if not caps:
        return None
    import psutil

    return min(caps) - int(psutil.Process().memory_info().vms)


def has_loaded() -> bool:
    return _JIT in sys.modules


def load(engine: Engine) -> None:
    """The program waits: importing needs Python's lock, and taking turns would slow both."""
    if not has_loaded():
        Compilation(partial(import_module, _JIT), engine).wait()
