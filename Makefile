# Make and Python 3.11 or later are all that this needs. To choose a Python: make run PYTHON=python3.13

NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for p in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$p -c '$(NEW_ENOUGH)' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
OLDEST := .venv/oldest
CORE_TESTS := -m pytest --ignore tests/browser --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: run test test-slow test-browser test-oldest lint install osrm

# Open the dashboard. Options go in ARGS: make run ARGS="--server.port 8600"
run: .venv/.installed
	$(BIN)/irp app $(ARGS)

# All but the slow tests and those in a browser. To choose some: make test ARGS=tests/search
test: .venv/.installed-dev
	$(BIN)/python $(CORE_TESTS) -m 'not slow' $(ARGS)

test-slow: .venv/.installed-dev
	$(BIN)/python $(CORE_TESTS) -m slow $(ARGS)

test-browser: .venv/.installed-dev
	$(BIN)/python -m pytest tests/browser $(ARGS)

# `test` and `test-slow`, on the lower bounds of requirements.txt. Those have wheels for Python 3.11 and 3.12.
test-oldest: $(OLDEST)/.installed
	$(OLDEST)/bin/python $(CORE_TESTS) $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

install: .venv/.installed

# The real routing server, for the tests. Its makers publish it as a wheel, whose programs run under any Python.
osrm: .venv/osrm
.venv/osrm: | $(BIN)/pip
	$(BIN)/python -m pip install --target $@.part --upgrade --no-deps --python-version 3.12 --only-binary :all: 'osrm-bindings==26.10.0'
	chmod +x $@.part/osrm/bin/*
	mv $@.part $@

# Where Python cannot make a whole environment it leaves half of one, so the target is pip and not the folder.
$(BIN)/pip:
	@test -n "$(PYTHON)" && $(PYTHON) -c '$(NEW_ENOUGH)' || { echo "IRP Lab needs Python 3.11 or later." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install --editable '.[dev,cluster]'
	@touch .venv/.installed $@

$(OLDEST)/.installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m venv --clear $(OLDEST)
	sed 's/>=/==/' requirements.txt > $(OLDEST)/pins.txt
	$(OLDEST)/bin/python -m pip install --constraint $(OLDEST)/pins.txt --editable '.[dev,cluster]'
	@touch $@
