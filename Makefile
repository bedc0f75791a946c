PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: all test mutations lint format schema translations

all: .venv/.installed
	$(BIN)/seasonmemory run

test: .venv/.installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses 2 --dist loadscope

mutations: .venv/.installed-mutations
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tools.mutations $(OPTIONS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	for config in config controls papers city; do $(BIN)/snakemake --lint --dry-run --configfile config/$$config.yaml || exit 1; done

format: .venv/.installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/snakefmt Snakefile workflow

translations: .venv/.installed
	$(BIN)/python tools/update_catalogues.py

schema: .venv/.installed
	$(BIN)/python tools/write_config_reference.py
	$(BIN)/python tools/write_table_reference.py

.venv/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed. Try: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/.installed-dev: .venv/.installed
	$(PIP) --editable '.[dev]'
	touch $@

.venv/.installed-mutations: .venv/.installed-dev
	$(PIP) --editable '.[mutations]'
	touch $@
