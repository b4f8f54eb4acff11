PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find quaksmt/kernel -name '*.[ch]pp') CMakeLists.txt
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: build lint test clean

build: .venv/.built

.venv/.tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet scikit-build-core nanobind cmake ninja
	touch $@

.venv/.built: .venv/.tools pyproject.toml $(KERNEL)
	$(BIN)/pip install --quiet --no-build-isolation --config-settings build-dir=build/release --editable '.[dev]'
	touch $@

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

test: lint
	$(BIN)/pytest

clean:
	rm -rf .venv build
