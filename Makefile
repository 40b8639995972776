PYTHON ?= python3
BIN := .venv/bin
VOTERS ?= 8
CERTIFICATES ?= certificates
# The versions that CI tests. With CONSTRAINTS=/dev/null the newest are installed.
CONSTRAINTS ?= constraints.txt

ifeq ($(shell command -v uv),)
VENV := $(PYTHON) -m venv
INSTALL := $(BIN)/python -m pip install --quiet --constraint $(CONSTRAINTS)
else
VENV := uv venv --quiet --seed --allow-existing --python $(PYTHON)
INSTALL := uv pip install --quiet --compile-bytecode --python $(BIN)/python --constraint $(CONSTRAINTS)
endif

# Each of these files says that a set of libraries is installed: the proof's, all, and those that build the site.
PROOF := .venv/ready-proof
READY := .venv/ready
SITE := .venv/ready-site

.PHONY: setup theorem recheck prove replay test lint docs reproduce installs certificates mutants bench
.PHONY: reference constraints general formal formal-test
.DELETE_ON_ERROR:

setup: $(READY)

.venv/pyvenv.cfg:
	$(VENV) .venv

# Two installers run at once. The proof calls one solver of ortools, which needs none of its dependencies.
$(PROOF): pyproject.toml $(CONSTRAINTS) | .venv/pyvenv.cfg
	$(INSTALL) numba numpy & numba=$$!; \
	$(INSTALL) --no-deps click filelock ortools platformdirs pyarrow 'pynauty<2.8.9' python-flint thrift tqdm \
		--editable .; rest=$$?; wait $$numba && exit $$rest
	touch $@

$(READY): pyproject.toml $(CONSTRAINTS) | .venv/pyvenv.cfg
	$(INSTALL) --editable '.[dev]'
	touch $(PROOF) $@

$(SITE): $(READY)
	$(INSTALL) --editable '.[docs]'
	touch $@

theorem: $(PROOF)
	$(BIN)/nashcore theorem --voters $(VOTERS)

# The theorem on the committed certificates.
recheck: $(PROOF)
	$(BIN)/nashcore theorem certificates --voters $(VOTERS) --fresh --dir build/theorem

prove: $(PROOF)
	$(BIN)/nashcore prove --rows $(VOTERS)

replay: $(PROOF)
	$(BIN)/nashcore replay certificates --expect-digests

test: $(READY)
	$(BIN)/pytest -q

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

# The manual as a site, in build/site. A broken link or a page outside the menu is an error.
docs: $(SITE)
	$(BIN)/mkdocs build --strict

# The two pages of the manual that come from help texts and docstrings.
reference: $(READY)
	$(BIN)/python tools/reference.py

# The proof from nothing, held to the digests in manifests/.
reproduce: $(PROOF)
	rm -rf build/reproduce
	$(BIN)/nashcore prove --rows $(VOTERS) --dir build/reproduce --expect-digests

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

# Every part runs, even if an earlier one misses a target. PABULIB may name a folder of real budgets.
bench: $(READY)
	status=0; \
	$(BIN)/python benchmarks/proof.py || status=1; \
	$(BIN)/python benchmarks/elections.py || status=1; \
	$(if $(PABULIB),$(BIN)/python benchmarks/budgets.py "$(PABULIB)" || status=1;) exit $$status

# Pin the newest versions of everything, as installed in an empty environment.
constraints:
	rm -rf build/newest
	$(PYTHON) -m venv build/newest
	build/newest/bin/pip install --quiet '.[dev,docs]'
	build/newest/bin/pip list --format freeze --exclude nashcore --exclude pip --exclude setuptools >constraints.txt
