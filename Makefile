# Each target first installs what a fresh machine lacks.
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin

.PHONY: demo test test-portable lint dist-check tools

demo: tools
	cargo run --locked --release --example verify_f2

test: tools
	cargo test --locked

# Empty flags override .cargo/config.toml, so on x86-64 this builds without inari, as an installed copy does.
test-portable: tools
	RUSTFLAGS= RUSTDOCFLAGS= cargo test --locked --target-dir target/portable --tests

lint: tools
	@sh scripts/install-tools.sh rustfmt clippy
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps --lib

dist-check: tools
	sh scripts/dist-check.sh

tools:
	@sh scripts/install-tools.sh
