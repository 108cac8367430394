PYTHON ?= python3
EXTRAS ?= dev
BIN := .venv/bin
READY := .venv/.ready-$(EXTRAS)
TYPED := build/typed/mwmlab

.PHONY: setup study test lint

setup: $(READY)

$(READY): pyproject.toml setup.py constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[$(EXTRAS)]"
	touch $@

study: setup
	$(BIN)/mwmlab study

test: setup
	$(BIN)/pytest --numprocesses 2

# mypy cannot follow the folder mapping of setup.py, so it reads a tree of links.
lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf $(TYPED) && mkdir -p $(TYPED)
	ln -s $(abspath $(wildcard api/*) algorithms generators graphs inputs kernels reports studies) $(TYPED)
	MYPYPATH=$(dir $(TYPED)) $(BIN)/mypy --package mwmlab --package benchmarks
