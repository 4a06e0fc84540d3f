import platform
from importlib.util import find_spec

import pytest

RUNS_ASSEMBLY = platform.machine().lower() in ("x86_64", "amd64") and bool(find_spec("llvmlite"))
needs_assembly = pytest.mark.skipif(not RUNS_ASSEMBLY, reason="needs x86-64 and llvmlite")
