PYTHON ?= python3
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install
# Idle BLAS threads spin, and would take the processor from other tests.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --maxprocesses 4 --dist worksteal

.PHONY: serve test quick kernels lint benchmark compare install constraints clean

serve: .venv/.installed
	$(BIN)/hubloc serve $(ARGS)

test: .venv/.installed-dev
	$(PYTEST) --numprocesses auto $(ARGS)

quick: .venv/.installed-dev
	$(PYTEST) --numprocesses auto --quiet -m "not server and not slow" $(ARGS)

# Before the tests, whose many processes would each compile them.
kernels: .venv/.installed
	$(BIN)/python -m solvers.kernel_compiling

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

compare: .venv/.installed-dev
	$(BIN)/python -m benchmarks.compare $(ARGS)

install: .venv/.installed

# Pins the newest versions that work on the oldest supported Python, so run it with 3.11.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf .venv dist

$(BIN)/pip:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hubloc needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/.installed
