PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
VOTERS ?= 8
CERTIFICATES ?= certificates

.PHONY: setup theorem recheck prove replay test lint reproduce installs certificates mutants bench general formal formal-test

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

theorem: $(READY)
	$(BIN)/nashcore theorem

# The theorem on the committed certificates.
recheck: $(READY)
	$(BIN)/nashcore theorem certificates --fresh --dir build/theorem

prove: $(READY)
	$(BIN)/nashcore prove --rows 8

replay: $(READY)
	$(BIN)/nashcore replay certificates --expect-digests

test: $(READY)
	$(BIN)/pytest -q

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

# The eight-row proof from nothing, held to the digests in manifests/.
reproduce: $(READY)
	rm -rf build/reproduce
	$(BIN)/nashcore prove --rows 8 --dir build/reproduce --expect-digests

installs:
	PYTHON=$(PYTHON) bash tools/check_install.sh

certificates: $(READY)
	rm -rf build/certificates
	for rows in 4 5 6 7 8; do $(BIN)/nashcore prove --rows $$rows --dir build/certificates || exit; done
	$(BIN)/python tools/publish_run.py build/certificates

# The proofs in Coq. Nothing else needs Coq or OCaml: behind this name, not even a dry run enters the folder.
IN_FORMAL := $(MAKE) -C formal

general:
	$(IN_FORMAL) general

formal: $(READY)
	$(IN_FORMAL) VOTERS=$(VOTERS) CERTIFICATES="$(abspath $(CERTIFICATES))" PYTHON="$(abspath $(BIN)/python)"

formal-test: $(READY)
	$(IN_FORMAL) test PYTHON="$(abspath $(BIN)/python)"

mutants: $(READY)
	$(BIN)/python tools/mutants.py

bench: $(READY)
	$(BIN)/python benchmarks/elections.py
	$(BIN)/python benchmarks/proof.py
