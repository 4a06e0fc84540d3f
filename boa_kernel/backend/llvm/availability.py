"""Whether native code can be used here. Asking loads neither LLVM nor ctypes."""

import os
import sys
from functools import cache
from importlib.util import find_spec

TRY_ANYWAY = "BOA_NATIVE_UNTESTED"
_TESTED_PYTHONS = (3, 11), (3, 15)
_TESTED_SYSTEM = "linux", "x86_64"


@cache
def why_unavailable() -> str | None:
    """A phrase for users, or None if it is available."""
    if sys.platform == "emscripten":
        return "a browser cannot run it"
    if find_spec("llvmlite") is None:
        return "it needs llvmlite: in boa-kernel's folder, run `pip install '.[native]'`"
    if os.name != "posix" or sys.maxsize < 2**32 or sys.byteorder != "little":
        return "it needs a 64-bit Linux or macOS"
    first, last = _TESTED_PYTHONS
    # The flags mark the free-threaded and debug builds, which count references differently.
    if (
        sys.implementation.name != "cpython"
        or sys.abiflags
        or not first <= sys.version_info[:2] <= last
    ):
        return "it needs an ordinary build of CPython 3.11 to 3.15"
    if (sys.platform, os.uname().machine) != _TESTED_SYSTEM and not os.environ.get(TRY_ANYWAY):
        return f"it is tested only on Linux for x86-64; to try it here, set {TRY_ANYWAY}=1"
    return None
