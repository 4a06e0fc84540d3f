"""Installing the kernelspecs."""

import json
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.app import can_encrypt


def install(*, user: bool, prefix: str | None) -> dict[str, str]:
    """Gives each kernel's folder. The specs name this Python, so any Jupyter can start them."""
    folders = {}
    for dialect in DIALECTS.values():
        name = dialect.kernel_name
        with tempfile.TemporaryDirectory() as scratch:
            staged = Path(scratch, name)
            staged.mkdir()
            for packaged in (files("boa_kernelspecs") / name).iterdir():
                (staged / packaged.name).write_bytes(packaged.read_bytes())
            spec = json.loads((staged / "kernel.json").read_text(encoding="utf-8"))
            spec["argv"][0] = sys.executable
            # The packaged specs cannot declare this, since they may get an older ipykernel.
            if can_encrypt():
                spec["metadata"]["supported_encryption"] = ["curve"]
            (staged / "kernel.json").write_text(json.dumps(spec, indent=2), encoding="utf-8")
            manager = KernelSpecManager()
            folders[name] = manager.install_kernel_spec(str(staged), name, user, prefix=prefix)
    return folders
