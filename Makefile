# Each target makes .venv, installs what it needs and rebuilds the extension if Rust changed.
PYTHON ?= python3
SUITES ?= $(basename $(notdir $(wildcard benches/suites/[a-z]*.py)))
BIN := .venv/bin
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python
PIP := $(BIN)/python -m pip install --quiet --no-compile
CORE_TESTS := cargo test --workspace --exclude flowshop-bindings --exclude flowshop-benches --lib
PART ?= plant

.PHONY: demo quick test thorough build-tests lint lint-rust lint-python docs bench installs arm
.PHONY: try-wheel floors browser office emulator picture wheel install install-dev

demo: install
	$(BIN)/flowshop solve examples/detergent.csv --method iga
	$(BIN)/flowshop solve examples/detergent-plant --time-limit 3

# The tests of one crate, built incrementally with debug assertions. ONLY picks tests by name.
quick:
	cargo test --quiet --package flowshop-$(PART) --lib $(ONLY)

test: install-dev
	$(CORE_TESTS)
	$(BIN)/python -m pytest -n 2 --dist worksteal

# Every random case, and fresh examples for the properties.
thorough: browser office install-dev
	FLOWSHOP_THOROUGH=1 $(CORE_TESTS)
	$(BIN)/python -m pytest -n 2 --dist worksteal --hypothesis-profile thorough --timeout 3600

build-tests:
	$(CORE_TESTS) --no-run

lint: lint-rust lint-python

lint-rust: .venv/tools
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings

lint-python: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest flowshop._core --mypy-config-file scripts/stubtest.ini

# The manual, in site/. A broken link or docstring fails the build.
docs: .venv/group-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

# DATA is the folder of benchmark instances; without it, the rows that read them are skipped.
# SUITES picks suites, and ARGS passes further options on.
bench: .venv/group-bench install
	PYTHONPATH=. $(BIN)/python benches/run.py $(SUITES) $(if $(DATA),--data "$(DATA)") $(ARGS)

# The wheel, the sdist and the last commit, each in a clean environment.
installs: emulator install
	$(BIN)/python scripts/check_installs.py

try-wheel: .venv/tools
	$(BIN)/python scripts/check_installs.py --quick

# The core's tests on an emulated 64-bit ARM CPU, where each seed must give the same plan.
arm: emulator
	scripts/apt-install aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	rustup target add aarch64-unknown-linux-gnu
	$(PYTHON) scripts/check_arm.py

# The tests of files, with the oldest allowed version of each dependency.
floors: install
	$(BIN)/python scripts/check_floors.py

# The tests of the HTML page need it.
browser:
	scripts/apt-install chromium-headless-shell chromium-headless-shell fonts-dejavu-core fonts-wqy-microhei

# The tests that open our workbooks in a spreadsheet program need it.
office:
	scripts/apt-install soffice libreoffice-calc

# It plays a CPU without AVX2, or an ARM one.
emulator:
	scripts/apt-install qemu-x86_64 qemu-user

# The charts in the README.
picture: install-dev
	$(BIN)/flowshop solve examples/detergent-plant -o docs/plant.png

wheel: .venv/tools
	$(BIN)/maturin build --release --locked --interpreter $(BIN)/python --out dist

install: .venv/tools
	env -u CONDA_PREFIX VIRTUAL_ENV="$(CURDIR)/.venv" $(BIN)/maturin develop --release

install-dev: .venv/group-test install

.venv/group-%: .venv/tools
	$(PIP) --group $*
	touch $@

# pip reads dependency groups since 25.1.
.venv/tools: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1" "maturin>=1.14,<2"
	touch $@
