# Each target first installs what a fresh machine lacks.
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin

.PHONY: bench yardstick figures manual demo install-special test test-special test-portable soak fuzz mutants cargo-mutants lint lint-special lint-python test-python wheel dist-check tools

demo: tools
	cargo run --locked --release --example verify_f2

# Cargo with special functions. FLINT is built once, into the user's cache folder.
WITH_FLINT = sh scripts/with-flint.sh

install-special: tools
	$(WITH_FLINT) cargo install --locked --path . --features prebuilt-flint

# One abi3 wheel with the special functions, for any processor, in target/wheels.
wheel: tools
	sh scripts/wheel.sh

test: tools
	cargo test --locked

# Empty flags override .cargo/config.toml, so on x86-64 this builds without inari, as an installed copy does.
PORTABLE = env RUSTFLAGS= RUSTDOCFLAGS= CARGO_TARGET_DIR=$(CURDIR)/target/portable

test-portable: tools
	$(PORTABLE) cargo test --locked --tests

# The full build is a portable one, as the wheel is.
test-special: tools
	$(WITH_FLINT) $(PORTABLE) cargo test --locked --features prebuilt-flint

# The Python package, as a quickly built wheel: its tests, and the examples in its docs.
PYTHON_TOOLS = sh scripts/python-env.sh -r python/tools/requirements.txt >/dev/null
test-python: tools
	$(PYTHON_TOOLS)
	rm -rf target/test-wheel
	$(PORTABLE) sh scripts/wheel.sh --profile dev --out target/test-wheel
	target/venv/bin/pip install --quiet --force-reinstall --no-deps target/test-wheel/*.whl
	target/venv/bin/pytest --quiet

# The long runs take FACTOR times the cases of `make test`, from another SEED.
SEED = 2
soak: FACTOR = 100
soak: tools
	TEST_SEED=$(SEED) TEST_FACTOR=$(FACTOR) cargo test --locked --lib -- tests::random planted --nocapture

fuzz: FACTOR = 1000
fuzz: tools
	TEST_SEED=$(SEED) TEST_FACTOR=$(FACTOR) cargo test --locked --lib fuzz::

# Weakens each step in scripts/mutants/, and requires that a test fails. ONLY picks some by name.
mutants: tools
	python3 scripts/mutants.py $(ONLY)

# Changes every operator in the files of .cargo/mutants.toml. It needs `cargo install cargo-mutants`.
cargo-mutants: tools
	PROPTEST_MAX_SHRINK_ITERS=0 cargo mutants

lint: tools
	@sh scripts/install-tools.sh rustfmt clippy
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps --lib

lint-special: tools
	@sh scripts/install-tools.sh clippy
	$(WITH_FLINT) cargo clippy --locked --all-targets --features prebuilt-flint -- -D warnings

lint-python: tools
	@sh scripts/install-tools.sh clippy
	$(PYTHON_TOOLS)
	target/venv/bin/ruff check
	target/venv/bin/ruff format --check
	target/venv/bin/mypy python/certsinc python/tools python/bench.py $(wildcard benches/peers)
	cargo clippy --locked --package certsinc-python --no-deps -- -D warnings

dist-check: tools
	sh scripts/dist-check.sh

# Prints the tables of docs/speed.md.
bench: yardstick wheel
	@sh scripts/bench.sh
	@$$(sh scripts/python-env.sh --force-reinstall --no-deps target/wheels/*.whl)/python python/bench.py

# Compares integrals, inversions and antiderivatives with mpmath, SciPy and Arb. ONLY picks sections.
yardstick: tools
	@$(WITH_FLINT) sh scripts/yardstick.sh $(ONLY)

# Redraws the pictures in the docs.
figures: tools
	cargo build --locked
	for f in f1 f2 f3; do \
	    target/debug/certsinc converge $$f --map both --bound both --plot docs/figures/$$f-error.svg > /dev/null || exit; \
	done
	target/debug/certsinc domain --map both -o docs/figures/domains.svg
	target/debug/certsinc domain --from -1 --to 1 --d 0.6 -o docs/figures/tanh-domains.svg
	target/debug/certsinc integrate 'abs(x-1)*cos(4*x)/(sqrt(x)*(1+x))' --plot docs/figures/pieces.svg > /dev/null
	target/debug/certsinc plot f2 -n 20 --bound sharp -o docs/figures/f2-band.svg
	target/debug/certsinc check f2 tests/data/harness/wrong-step.csv -n 53 --plot docs/figures/harness.svg > /dev/null; [ $$? = 1 ]

# Writes the real output of the commands that the docs show into the docs.
manual: tools
	UPDATE_MANUAL=1 cargo test --locked --test cli manual

tools:
	@sh scripts/install-tools.sh
