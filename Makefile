PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find quaksmt/kernel -name '*.[ch]pp') CMakeLists.txt
INSTALL := $(BIN)/pip install --quiet --no-build-isolation --config-settings build-dir=build/release --editable
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: bench build demo demo-verilog fuzz lint sanitize sanitize-threads test test-slow test-all test-pysat clean

# Where Python may not write bytecode as it runs, compiling the source would triple every start-up.
build: .venv/.built
	@$(BIN)/python -m compileall -q quaksmt

.venv/.tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet scikit-build-core nanobind cmake ninja
	touch $@

# All that the demo needs. Compiling Yosys would take too long, so where it has no wheel the demo does without.
.venv/.installed: .venv/.tools pyproject.toml $(KERNEL)
	$(INSTALL) '.[verilog]' --only-binary pyosys,pyslang || { echo "Trying without Verilog."; $(INSTALL) .; }
	touch $@

.venv/.built: .venv/.tools pyproject.toml $(KERNEL)
	$(INSTALL) '.[dev]'
	touch $@ .venv/.installed

demo: .venv/.installed
	@echo; cat examples/lock.nm
	@echo; echo "For how many steps can the first process wait for the lock?"
	$(BIN)/quaksmt top examples/lock.nm --request p=1 --grant p=2
	@echo; echo "Does a server's peak load stay within its budget?"
	$(BIN)/quaksmt included examples/server.txt examples/budget.txt --value Sup
	@echo; echo "And within a leaner one? It does not, so the exit status is 1."
	$(BIN)/quaksmt included examples/server.txt examples/lean-budget.txt --value Sup; test $$? = 1
	@if $(BIN)/python -c 'import pyosys, pyslang' 2>/dev/null; then $(MAKE) --no-print-directory demo-verilog; \
	else echo; echo "The question about SystemVerilog is left out, since pyosys and pyslang are not installed."; fi

demo-verilog: .venv/.installed
	@echo; cat examples/rtl/arbiter.sv
	@echo; echo "If every client holds its request until it is granted, how long can one wait? Port 3 can starve."
	$(BIN)/quaksmt top examples/rtl/arbiter.sv --reset rst --request 'req[*]' --grant 'gnt[*]' \
		--assume 'past(req[*] & !gnt[*]) => req[*]'

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4

test: lint
	$(PYTEST) -m 'not slow'

test-slow: build
	$(PYTEST) -m slow

test-all: test test-slow

# solvers/sat.py and the checker call PySAT's private half, so try them on the oldest version that is allowed.
OLDEST_PYSAT := $(shell sed -n 's/.*python-sat>=\([^,]*\),.*/\1/p' pyproject.toml)
test-pysat: build
	$(BIN)/pip install --quiet --no-deps --upgrade --target build/pysat python-sat==$(OLDEST_PYSAT)
	PYTHONPATH=build/pysat $(BIN)/pytest tests/solvers/test_sat.py tests/checker/test_systems.py

COMMA := ,
# As in: make bench ENGINES=auto,sat,spot TIMEOUT=60 SUITES=my/CASES.csv ONLY=family
# SPOT names a Python with another Spot, QUAK its binary, and CHECKOUTS the folder with the repositories of rtl.csv.
ENGINES ?= auto,spot$(if $(shell command -v berkeley-abc abc),$(COMMA)abc)
TIMEOUT ?= 10
MEMORY ?= 8G
CORPUS := $(wildcard $(patsubst %,../shared/corpus/%.csv,quantitative buchi conditions frontier hoa reports \
	nested systems unlisted circuits))
suites = $(foreach family,$(1),$(foreach value,$(2),$(foreach states,$(3),build/suites/$(family)-$(value)-$(states)/CASES.csv)))
BASIC := Inf Sup LimInf LimSup
GENERATED := $(call suites,random raised prophecy,$(BASIC),8 16 32 64) $(call suites,dense,$(BASIC),20 60 180) \
	$(call suites,schedule,Sup LimSup,16 32 48 64) $(call suites,average,LimInfAvg,100 1000 10000)
# PUBLIC names checkouts of the public benchmarks, whose pairs join the generated cases.
SUITES ?= $(if $(PUBLIC),$(GENERATED) build/suites/public.csv,$(or $(CORPUS),$(GENERATED)))
ifndef OUT
OUT := build/bench/$(shell date +%Y-%m-%d-%H%M%S)
endif

# $(call campaign,LISTS,FOLDER,SECONDS,FAMILIES)
campaign = $(BIN)/quaksmt campaign run $(1) --out $(2) --engines $(ENGINES) --timeout $(3) --memory $(MEMORY) \
	--workers 1 $(patsubst %,--only '%',$(4)) $(if $(QUAK),--quak '$(QUAK)') $(if $(SPOT),--spot '$(SPOT)') \
	$(if $(CHECKOUTS),--checkouts '$(CHECKOUTS)') && $(BIN)/quaksmt campaign report $(2)
# These lists have names or families of others in the corpus, so each is a campaign of its own.
IS_WHOLE_CORPUS := $(and $(filter $(CORPUS),$(SUITES)),$(filter file,$(origin SUITES)),$(if $(ONLY),,yes))
extra = $(if $(IS_WHOLE_CORPUS),$(wildcard ../shared/corpus/$(1).csv))
RTL := $(if $(CHECKOUTS),$(call extra,rtl))
DEEP_TIMEOUT ?= 20

bench: build $(SUITES)
	$(if $(call extra,rtl),$(if $(RTL),,@echo "rtl.csv is left out; give CHECKOUTS=DIR with its repositories"))
	$(call campaign,$(SUITES),$(OUT),$(TIMEOUT),$(ONLY))
	$(if $(call extra,beyond),$(call campaign,$(call extra,beyond),$(OUT)-beyond,$(TIMEOUT)))
	$(if $(call extra,competition),$(call campaign,$(call extra,competition),$(OUT)-competition,$(TIMEOUT)))
	$(if $(RTL),$(call campaign,$(RTL),$(OUT)-blocks,$(TIMEOUT),blocks))
	$(if $(RTL),$(call campaign,$(RTL),$(OUT)-deep,$(DEEP_TIMEOUT),deep))

build/suites/%/CASES.csv: | build
	$(BIN)/quaksmt generate --out $(@D) --count 2 --weights 0 10 $(join --family= --value= --states=,$(subst -, ,$*))

build/suites/public.csv: build
	mkdir -p $(@D) && $(BIN)/python benchmarks/public_cases.py $(PUBLIC) > $@

# $(call instrumented,FOLDER,COMPILER,SANITIZERS) builds another kernel in build/FOLDER.
instrumented = $(BIN)/cmake -S . -B build/$(1) -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
	-DPython_EXECUTABLE=$(CURDIR)/$(BIN)/python -DCMAKE_CXX_COMPILER=$(2) -DQUAKSMT_SANITIZE=$(3) \
	&& $(BIN)/cmake --build build/$(1)
# $(call python_on,FOLDER,RUNTIME) runs Python on it. Without -S the editable install would pick its own kernel.
# The interpreter never frees everything, so leaks are not reported.
python_on = PYTHONPATH=build/$(1):$(SITE) PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$(2) $(shell g++ -print-file-name=libstdc++.so)" $(BIN)/python -S
SITE = $(shell $(BIN)/python -c 'import site; print(site.getsitepackages()[0])')
SANITIZERS := address,undefined
COVERAGE := ,fuzzer-no-link
SANITIZED_TESTS ?= tests/kernel tests/model tests/formats tests/constructions tests/graph tests/problems \
	tests/nested tests/engines tests/systems
clang_runtime = $(shell clang++ -print-file-name=libclang_rt.$(1)-$(shell uname -m).a)
FUZZ ?= quak ba hoa nested aiger prism aut witness certificate kernel provers
FUZZ_FLAGS ?= -max_total_time=600

# The sanitizer reserves terabytes of address space, so no limit on that can be tested.
sanitize: build
	$(call instrumented,sanitized,g++,$(SANITIZERS))
	$(call python_on,sanitized,$(shell g++ -print-file-name=libasan.so)) -m pytest --capture=sys \
		-m 'not slow' -k 'not address_space' $(SANITIZED_TESTS)

THREADED_TESTS ?= tests/engines/circuits/test_provers.py tests/engines/scheduling/test_cores.py

# The sanitizer guesses the bounds of a loaded module's thread-local storage, and dies of a wrong guess.
sanitize-threads: build
	$(call instrumented,threads,g++,thread)
	TSAN_OPTIONS=halt_on_error=1:intercept_tls_get_addr=0 \
		$(call python_on,threads,$(shell g++ -print-file-name=libtsan.so)) -m pytest --capture=sys $(THREADED_TESTS)

# The runtime that comes with atheris lacks UBSan's checks of C++ types, so this links one that has them.
fuzz: build
	$(BIN)/pip install --quiet atheris
	$(call instrumented,fuzz,clang++,$(SANITIZERS)$(COVERAGE))
	cp $(call clang_runtime,asan) build/fuzz/asan.a && ar d build/fuzz/asan.a asan_preinit.cpp.o
	clang++ -shared -o build/fuzz/runtime.so -Wl,--whole-archive $(SITE)/libclang_rt.fuzzer_no_main.a \
		build/fuzz/asan.a $(call clang_runtime,asan_cxx) -Wl,--no-whole-archive
	for target in $(FUZZ); do \
		$(call python_on,fuzz,$(CURDIR)/build/fuzz/runtime.so) -m fuzz $$target $(FUZZ_FLAGS) || exit 1; \
	done

clean:
	rm -rf .venv build
