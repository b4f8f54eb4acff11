PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find quaksmt/kernel -name '*.[ch]pp') CMakeLists.txt
INSTALL := $(BIN)/pip install --quiet --no-build-isolation --config-settings build-dir=build/release --editable
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: build demo lint test clean

# Where Python may not write bytecode as it runs, compiling the source would triple every start-up.
build: .venv/.built
	@$(BIN)/python -m compileall -q quaksmt

.venv/.tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet scikit-build-core nanobind cmake ninja
	touch $@

# The package alone, which is all that the demo needs.
.venv/.installed: .venv/.tools pyproject.toml $(KERNEL)
	$(INSTALL) .
	touch $@

.venv/.built: .venv/.tools pyproject.toml $(KERNEL)
	$(INSTALL) '.[dev]'
	touch $@ .venv/.installed

demo: .venv/.installed
	@echo; echo "Does the server's peak load stay within its budget?"
	$(BIN)/quaksmt included examples/server.txt examples/budget.txt --value Sup
	@echo; echo "And within a leaner one? It does not, so the exit status is 1."
	$(BIN)/quaksmt included examples/server.txt examples/lean-budget.txt --value Sup; test $$? = 1

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

test: lint
	$(BIN)/pytest

clean:
	rm -rf .venv build
