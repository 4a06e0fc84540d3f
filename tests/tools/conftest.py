import os
import sysconfig

import pytest


@pytest.fixture(autouse=True)
def private_jupyter(tmp_path, monkeypatch):
    """Each test works in a folder of its own, away from the user's Jupyter settings."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".jupyter").mkdir()
    # nbgrader looks for `alembic` there, as if the environment were activated.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / ".jupyter" / name))
