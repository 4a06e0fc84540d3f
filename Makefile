PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Jupyter refuses to start as root, as in a container, unless it is told that this is meant.
AS_ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)
# Even an editable install copies these.
INSTALLED_FROM := pyproject.toml $(wildcard kernelspec/*/*) lexers/jupyterlab/labextension/package.json

PYTHONS ?= python3.11 python3.12 python3.13 python3.14 python3.15
TESTS ?= tests
QUICK_TESTS := tests/programs tests/errors tests/mistakes tests/core/test_ir_contract.py \
	$(addprefix tests/session/test_,api.py cells.py magics.py redeclaration.py switching.py)
FUZZ_EXAMPLES ?= 200
SITE ?= _site
PORT ?= 8000
LOWEST_IPYKERNEL := $(shell sed -n 's/.*"ipykernel>=\([0-9.]*\).*/\1/p' pyproject.toml)

.PHONY: lab site test test-site quick lint generated matrix test-pythons test-lowest classroom bench fuzz

# The whole project is served, so that the notebooks can link to the pages in docs/.
lab: $(VENV)/lab.installed
	$(BIN)/jupyter lab $(AS_ROOT) --notebook-dir . $(LAB_FLAGS) notebooks/start-here.ipynb

site: $(VENV)/site.installed
	$(BIN)/boa-kernel site $(NOTEBOOKS) -o $(SITE) $(SITE_FLAGS)
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory $(SITE)

test: $(VENV)/dev.installed
	$(BIN)/python -m pytest -n auto

# Also runs the languages' test programs on the site, and the basics in Firefox.
test-site: $(VENV)/dev.installed
	BOA_TEST_SITE=1 $(BIN)/python -m pytest tests/browser -k site

# Each language's programs and error messages, the IR's contract, and how cells behave.
quick: $(VENV)/dev.installed
	$(BIN)/python -m pytest -n auto $(QUICK_TESTS)

lint: $(VENV)/dev.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

generated: $(VENV)/dev.installed
	$(BIN)/python -m scripts.generate

matrix: test-pythons test-lowest

test-pythons:
	@set -e; for python in $(PYTHONS); do $(call test_afresh,$$python); done

# The welcome message is ipykernel's own, from 7.2 on, and its test would wait for ever.
test-lowest:
	@$(call test_afresh,$(PYTHON),"ipykernel==$(LOWEST_IPYKERNEL)",-k "not TestWelcome")

# Tests in an environment that is then thrown away. Takes a Python, requirements and pytest's flags.
test_afresh = ( \
	set -e; venv=$$(mktemp -d); trap 'rm -rf "$$venv"' EXIT; \
	$(1) -m venv "$$venv"; \
	"$$venv/bin/python" -m pip install --quiet --editable ".[dev]" $(2); \
	echo "$$("$$venv/bin/python" --version), $$("$$venv/bin/python" -m pip freeze | grep ^ipykernel)"; \
	"$$venv/bin/python" -m pytest -n auto $(3) $(TESTS) )

fuzz: $(VENV)/dev.installed
	FUZZ_EXAMPLES=$(FUZZ_EXAMPLES) $(BIN)/python -m pytest -n auto tests/properties tests/c/test_generated.py \
		tests/mistakes/test_mutants.py tests/errors/test_damaged_attempts.py

bench: $(VENV)/bench.installed
	$(BIN)/python -m tests.benchmarks $(BENCH_FLAGS)

classroom: $(VENV)/dev.installed
	$(BIN)/python -m tests.benchmarks.classroom

$(VENV)/%.installed: $(INSTALLED_FROM) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)
