"""Starting under Python's settings, from older kernelspecs, with encryption, and as on Windows."""

import json
import os
import subprocess
import sys
from pathlib import Path

import ipykernel
import pytest
import zmq
from jupyter_client import KernelManager
from jupyter_client.connect import write_connection_file

from boa_kernel.jupyter import specs
from tests.support.kernels import PATIENCE, RunningKernel

PACKAGED = Path(__file__).parents[2] / "kernelspec"
MODULE = ["-m", "boa_kernel.jupyter"]
HAS_CURVE = ipykernel.version_info >= (7, 3) and zmq.has("curve")
# Once the kernel has started, it is told that it is on Windows, and cannot send itself a signal.
AS_ON_WINDOWS = """
import os, sys
from boa_kernel.jupyter.app import BoaKernelApp
from boa_kernel.jupyter.kernel import BoaKernel
app = BoaKernelApp.instance(kernel_class=BoaKernel)
app.initialize()
sys.platform = "win32"
os.kill = os.killpg = None
app.start()
"""


def test_packaged_specs_ask_for_messages_and_promise_no_encryption():
    found = [json.loads(path.read_text()) for path in PACKAGED.glob("*/kernel.json")]
    assert [each["interrupt_mode"] for each in found] == ["message"] * 4
    assert [each["metadata"] for each in found] == [{"debugger": True}] * 4


@pytest.mark.parametrize(
    ("mode", "start"),
    [("signal", MODULE), ("message", MODULE), ("message", ["-c", AS_ON_WINDOWS])],
    ids=["older spec", "message", "simulated Windows"],
)
def test_interrupt_stops_a_loop_and_a_prompt(tmp_path, monkeypatch, mode, start):
    argv = ["python", "-P", *start, "--dialect", "boa", "-f", "{connection_file}"]
    (folder := tmp_path / "kernels/trial").mkdir(parents=True)
    spec = {"argv": argv, "display_name": "Boa", "language": "boa", "interrupt_mode": mode}
    (folder / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    with RunningKernel("trial") as kernel:
        for code in ("int n = 5; print(n); while (1) do {}", 'print(n); input("")'):
            request = kernel.client.execute(code, stop_on_error=False)
            kernel.wait_for(request, "stream")
            kernel.manager.interrupt_kernel()
            assert kernel.finish(request).ename == "KeyboardInterrupt"
        assert kernel.run("n").value == "5"


def test_settings_meant_for_python_do_no_harm(tmp_path):
    (profile := tmp_path / "ipython/profile_default").mkdir(parents=True)
    for name in ("ipython_config.py", "ipython_kernel_config.py"):
        (profile / name).write_text(
            'c.IPKernelApp.kernel_class = "ipykernel.ipkernel.IPythonKernel"'
        )
    (tmp_path / "matplotlib.py").write_text("raise RuntimeError('the wrong matplotlib')")
    (tmp_path / "matplotlibrc").write_text(
        "text.usetex: True\nfont.family: nope\nno.such.key: 1\nlines.marker: nope\n"
    )
    env = {**os.environ, "IPYTHONDIR": str(profile.parent), "MPLBACKEND": "nope"}
    with RunningKernel("boa", cwd=tmp_path, env=env) as kernel:
        assert kernel.run("[int] a = [1, 2]; a").value == "[1, 2]"
        for magic in ("%plot a", "%plot a --scatter"):
            run = kernel.run(magic)
            assert run.outputs == ["display_data"]
            assert "image/png" in run.of("display_data")[0]["data"]


@pytest.fixture
def installed(tmp_path, monkeypatch):
    folders = specs.install(user=False, prefix=str(tmp_path))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))
    return [json.loads(Path(each, "kernel.json").read_text()) for each in folders.values()]


def test_install_declares_encryption_only_where_it_works(installed):
    declared = [spec["metadata"].get("supported_encryption") for spec in installed]
    assert declared == [["curve"] if HAS_CURVE else None] * 4


@pytest.mark.skipif(not hasattr(KernelManager, "transport_encryption"), reason="old client")
@pytest.mark.parametrize("policy", ["auto", "required"] if HAS_CURVE else ["auto"])
def test_installed_kernel_answers_under_an_encryption_policy(installed, policy):
    manager = KernelManager(kernel_name="boa", transport_encryption=policy)
    manager.start_kernel(stderr=subprocess.DEVNULL)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        assert client.execute("1", reply=True, timeout=PATIENCE)["content"]["status"] == "ok"
        assert bool(manager.curve_publickey) == HAS_CURVE
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.skipif(ipykernel.version_info >= (7, 3), reason="this ipykernel can encrypt")
def test_keys_that_cannot_be_used_are_an_error_and_not_a_hang(tmp_path):
    path, info = write_connection_file(str(tmp_path / "kernel.json"))
    public, secret = (key.decode() for key in zmq.curve_keypair())
    Path(path).write_text(
        json.dumps({**info, "curve_publickey": public, "curve_secretkey": secret})
    )
    done = subprocess.run(
        [sys.executable, *MODULE, "-f", path], capture_output=True, text=True, timeout=PATIENCE
    )
    assert (done.returncode, "needs ipykernel 7.3" in done.stderr) == (1, True)
