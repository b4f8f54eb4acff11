PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find quaksmt/kernel -name '*.[ch]pp') CMakeLists.txt
INSTALL := $(BIN)/pip install --quiet --no-build-isolation --config-settings build-dir=build/release --editable
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: bench build demo lint test clean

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

# As in: make bench ENGINES=auto,sat,spot TIMEOUT=60 SUITES=my/CASES.csv
ENGINES ?= auto,spot
TIMEOUT ?= 10
MEMORY ?= 8G
CORPUS := $(wildcard $(patsubst %,../shared/corpus/%.csv,quantitative buchi hoa reports))
GENERATED := $(foreach pairs,independent raised,$(foreach value,Inf Sup LimInf LimSup,$(foreach states,8 16 32 64,\
	build/suites/$(pairs)-$(value)-$(states)/CASES.csv)))
SUITES ?= $(or $(CORPUS),$(GENERATED))
ifndef OUT
OUT := build/bench/$(shell date +%Y-%m-%d-%H%M%S)
endif

bench: build $(SUITES)
	$(BIN)/quaksmt campaign run $(SUITES) --out $(OUT) --engines $(ENGINES) \
		--timeout $(TIMEOUT) --memory $(MEMORY) --workers 1 $(if $(QUAK),--quak $(QUAK))
	$(BIN)/quaksmt campaign report $(OUT)

build/suites/%/CASES.csv: | build
	$(BIN)/quaksmt generate --out $(@D) --count 2 --weights 0 10 $(join --pairs= --value= --states=,$(subst -, ,$*))

clean:
	rm -rf .venv build
