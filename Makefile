# Each target makes .venv, installs what it needs and rebuilds the extension if Rust changed.
PYTHON ?= python3
SUITES ?= $(basename $(notdir $(wildcard benches/suites/[a-z]*.py)))
BIN := .venv/bin
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python
DEVELOP := env -u CONDA_PREFIX VIRTUAL_ENV="$(CURDIR)/.venv" $(BIN)/maturin develop --release

.PHONY: demo test lint bench browser picture install install-dev

demo: install
	$(BIN)/flowshop solve examples/detergent.csv --method iga

test: install-dev
	cargo test --workspace
	$(BIN)/python -m pytest

lint: install-dev
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest flowshop._core

# DATA is the folder of benchmark instances, SUITES picks suites, and ARGS passes further options on.
bench: $(BIN)/maturin
	$(DEVELOP) --extras bench
	$(BIN)/python benches/run.py $(SUITES) $(if $(DATA),--data "$(DATA)") $(ARGS)

# The tests of the HTML page need it.
browser:
	scripts/install-chromium

# The chart in the README.
picture: install-dev
	$(BIN)/flowshop solve examples/detergent.csv --start "2027-03-01 06:00" -o docs/demo.png

install: $(BIN)/maturin
	$(DEVELOP)

install-dev: $(BIN)/maturin
	$(DEVELOP) --extras dev

$(BIN)/maturin:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "maturin>=1.14,<2"
