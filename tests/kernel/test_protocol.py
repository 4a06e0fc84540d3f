import inspect
import os
import re
import sys
from pathlib import Path

import ipykernel
import pytest
from jupyter_client.kernelspec import get_kernel_spec

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.kernel import BoaKernel
from tests.support.kernels import PATIENCE, RunningKernel


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_kernelspec_is_installed_with_the_package(dialect):
    spec = get_kernel_spec(dialect.kernel_name)
    assert Path(spec.resource_dir).is_relative_to(sys.prefix)
    assert (spec.display_name, spec.language) == (dialect.title, dialect.kernel_name)
    assert spec.argv[spec.argv.index("--dialect") + 1] == dialect.name
    assert (Path(spec.resource_dir) / "logo-64x64.png").read_bytes().startswith(b"\x89PNG")
    assert spec.metadata["debugger"] is True


def test_no_feature_is_advertised_that_does_not_work(kernel):
    assert kernel.reply_to(kernel.client.kernel_info())["supported_features"] == ["debugger"]


@pytest.mark.skipif(ipykernel.version_info < (7,), reason="subshells came with ipykernel 7")
def test_subshell_is_refused(kernel):
    assert kernel.control("create_subshell_request", {})["status"] == "error"


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_a_kernel_loads_no_other_language_and_not_pythons_debugger(dialect, tmp_path):
    log, environment = tmp_path / "imports", {**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}
    with (
        log.open("w") as stderr,
        RunningKernel(dialect.kernel_name, stderr=stderr, env=environment) as kernel,
    ):
        assert kernel.run("(6 * 7)").value == "42"
    imports = log.read_text()
    assert set(re.findall(r"dialects\.(\w+)\.(?:parser|interpreter)", imports)) == {dialect.name}
    assert "debugpy" not in imports


def test_every_handler_is_asynchronous():
    handlers = [value for name, value in vars(BoaKernel).items() if name.startswith("do_")]
    assert handlers
    assert all(map(inspect.iscoroutinefunction, handlers))


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("1 +", {"status": "incomplete", "indent": ""}),
        ("while (1) do {\n  if (1) then {", {"status": "incomplete", "indent": " " * 8}),
        ("if (1) then { 1 }", {"status": "incomplete", "indent": ""}),
        ('"a string\nthat goes on', {"status": "incomplete", "indent": ""}),
        ("%%boa", {"status": "incomplete", "indent": ""}),
        ("%reset", {"status": "complete"}),
        ("undeclared", {"status": "complete"}),
        ("while (1) do {\n    \n    ", {"status": "invalid"}),
        ("(" * 1000, {"status": "invalid"}),
        ("%nope", {"status": "invalid"}),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_is_complete(kernel, code, expected):
    assert kernel.reply_to(kernel.client.is_complete(code)) == expected


@pytest.mark.parametrize(("cursor", "end"), [(14, 14), (99, 14)])
def test_completion_counts_code_points_and_tags_its_matches(kernel, cursor, end):
    reply = kernel.reply_to(kernel.client.complete('print("𝐚"); sq', cursor))
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["sqrt"], 12, end)
    assert reply["metadata"]["_jupyter_types_experimental"][0]["type"] == "function"


def test_inspection_at_the_start_of_a_name(kernel):
    kernel.run("int total = 5;")
    assert (
        "total: int = 5" in kernel.reply_to(kernel.client.inspect("total", 0))["data"]["text/plain"]
    )


def test_array_has_an_html_view_and_load_replaces_the_cell(kernel, tmp_path):
    assert set(kernel.run("[1]").of("execute_result")[0]["data"]) == {"text/plain", "text/html"}
    (tmp_path / "a.boa").write_text("1 + 1\n")
    payload = kernel.run(f"%load {tmp_path / 'a.boa'}").reply["payload"]
    assert payload == [{"source": "set_next_input", "text": "1 + 1", "replace": True}]


def test_history(fresh_kernel):
    def history(kind, **request):
        sent = fresh_kernel.client.history(hist_access_type=kind, **request)
        return [entry[1:] for entry in fresh_kernel.reply_to(sent)["history"]]

    for code in ("[1]", "nope", "[1]", "int x;"):
        fresh_kernel.run(code)
    assert history("tail", n=2, output=True) == [[3, ["[1]", "[1]"]], [4, ["int x;", None]]]
    assert len(history("tail", n=500)) == 4
    assert history("tail", n=0) == []
    assert history("range", session=0, start=2, stop=4) == [[2, "nope"], [3, "[1]"]]
    assert history("range", session=-1, start=1) == []
    assert history("search", pattern="[?]") == [[1, "[1]"], [3, "[1]"]]
    assert history("search", pattern="[*", unique=True) == [[3, "[1]"]]


def test_restart_starts_afresh(fresh_kernel):
    fresh_kernel.run("int x = 1;")
    fresh_kernel.manager.restart_kernel()
    fresh_kernel.client.wait_for_ready(PATIENCE)
    run = fresh_kernel.run("x")
    assert (run.ename, run.reply["execution_count"]) == ("NameError", 1)


def test_shutdown_ends_the_process_even_in_a_loop(fresh_kernel):
    request = fresh_kernel.client.execute("print(1); while (1) do {}")
    fresh_kernel.wait_for(request, "stream")
    assert fresh_kernel.control("shutdown_request", {"restart": False})["status"] == "ok"
    assert fresh_kernel.manager.provisioner.process.wait(PATIENCE) == 0


def test_python_files_beside_the_notebook_do_not_break_the_kernel(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit")
    with RunningKernel("boa", cwd=tmp_path) as kernel:
        assert kernel.run("random() < 1").value == "1"
