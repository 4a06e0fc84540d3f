PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Jupyter refuses to start as root, as in a container, unless it is told that this is meant.
AS_ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)
# Even an editable install copies these.
INSTALLED_FROM := pyproject.toml $(wildcard kernelspec/*/*) lexers/jupyterlab/labextension/package.json

.PHONY: lab test lint generated

lab: $(VENV)/lab.installed
	$(BIN)/jupyter lab $(AS_ROOT) $(LAB_FLAGS) notebooks/start-here.ipynb

test: $(VENV)/dev.installed
	$(BIN)/python -m pytest -n auto

lint: $(VENV)/dev.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

generated: $(VENV)/dev.installed
	$(BIN)/python -m scripts.generate

$(VENV)/%.installed: $(INSTALLED_FROM) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)
