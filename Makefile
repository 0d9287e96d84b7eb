# Each target sets up .venv first. ARGS goes to Snakemake, as in `make ARGS=--dry-run`, and
# CONFIG to its --config, as in `make quick CONFIG=catalog=comcat`.
# Use nothing newer than make 3.81, which macOS has.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
# With no ARGS, lines of progress take the place of Snakemake's own log.
SNAKEMAKE = $(BIN)/python -m snakemake $(1) --cores $(CORES) $(or $(ARGS),--quiet all) \
	$(if $(strip $(2) $(CONFIG)),--config $(2) $(CONFIG))
# Two workers share the cores, so more BLAS threads would only slow them.
PYTEST = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses 2 --dist loadfile

.DEFAULT_GOAL := all
.PHONY: all quick paper figures train evidence skill ablations frames verify renew test test-slow lint format benchmark docs

all: .venv/installed
	$(call SNAKEMAKE,all)

quick: .venv/installed
	$(call SNAKEMAKE,,quick=true)

# The paper's own input: every earthquake of the western US since 1980, from the USGS.
SERVICE ?= comcat
paper: .venv/installed
	$(call SNAKEMAKE,all,catalog=$(SERVICE))

figures train evidence skill ablations frames: .venv/installed
	$(call SNAKEMAKE,$@)

verify: .venv/installed
	$(BIN)/gprl verify

renew: .venv/installed
	$(BIN)/python tools/renew_results.py $(ARGS)

test: .venv/installed
	$(PYTEST) -m "not slow"

test-slow: .venv/installed-dev
	$(PYTEST) -m slow

lint format: export PATH := $(CURDIR)/$(BIN):$(PATH)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/python -m snakemake --lint

format: .venv/installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/snakefmt Snakefile workflow/rules

benchmark: .venv/installed
	$(BIN)/python benchmarks/run.py $(ARGS)

docs: .venv/installed-dev
	$(BIN)/python tools/make_reference_docs.py
	$(BIN)/python -m mkdocs build --strict

.venv/installed: envs/requirements.txt pyproject.toml
	test -x $(BIN)/python || { $(PYTHON) tools/check_python.py && $(PYTHON) -m venv .venv; }
	$(BIN)/python tools/check_python.py
	$(BIN)/python -m pip install --quiet --requirement envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: envs/requirements-dev.txt envs/constraints-floatcsep.txt .venv/installed
	$(BIN)/python -m pip install --quiet --requirement envs/requirements-dev.txt
	touch $@
