# The proof in Coq. docs/formal.md describes it.

VOTERS ?= 8
CERTIFICATES ?= $(abspath ../certificates)
PYTHON ?= $(abspath ../.venv/bin/python)
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

PACKAGES := coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics \
	ocaml-nox ocaml-findlib libzarith-ocaml-dev
COQC := coqc -q -Q . Nashcore -w -notation-overridden,-ambiguous-paths,-redundant-canonical-projection
WITH_PYTHON := PYTHONPATH="$(CURDIR):$(abspath ..)" "$(PYTHON)"
EXPORTER := $(WITH_PYTHON) -m exporter --checker build/checker

SOURCES := Statement.v Regions.v CoreExists.v SmallElections.v \
	$(wildcard mathematics/*.v checker/*.v examples/*.v)

.PHONY: check test compile tools clean
.DELETE_ON_ERROR:

check: compile
	@$(MAKE) --no-print-directory COMPILING=1 build/rechecked
	@cat build/summary.txt
	@$(EXPORTER) --certificates "$(CERTIFICATES)" --voters $(VOTERS) \
		check --receipts build/receipts --jobs $(JOBS)

test: compile
	$(WITH_PYTHON) -m pytest -q tests

compile: tools
	@mkdir -p build
	@$(MAKE) --no-print-directory -j$(JOBS) COMPILING=1 $(SOURCES:.v=.vo) build/checker build/summary.txt

tools:
	@ocamlfind query zarith >/dev/null 2>&1 && where=$$(coqc -where 2>/dev/null) && \
	ls "$$where"/user-contrib/mathcomp/zify "$$where"/user-contrib/mathcomp/algebra_tactics \
		>/dev/null 2>&1 || \
	{ echo "Coq, OCaml or one of their libraries is missing. On Debian 12, run:"; \
	  echo "  sudo apt-get install $(PACKAGES)"; exit 2; } >&2

clean:
	rm -rf build
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' -o -name '.*.cache' \) -delete

# The rules that need Coq are read only once `tools` has found it.
ifdef COMPILING
.SILENT:

%.vo: %.v
	echo "coqc $<"
	$(COQC) $<

build/depends: $(SOURCES)
	coqdep -Q . Nashcore $^ 2>/dev/null > $@
include build/depends

build/checker.ml: driver/Extract.v checker/Search.vo
	echo "coqc $<"
	$(COQC) -w -extraction $<

# The extracted code has a module Z of its own, so Zarith's gets a second name.
build/checker: build/checker.ml driver/driver.ml
	echo "ocamlopt $@"
	echo 'include Z' > build/zarith.ml
	cp driver/driver.ml build/
	cd build && ocamlfind ocamlopt -package zarith -linkpkg -inline 200 -w -a \
		zarith.ml checker.mli checker.ml driver.ml -o checker

# A theorem without a hypothesis does not depend on where its answers came from.
build/Exported.v: build/checker $(wildcard exporter/*.py ../certificates/rows-[4-6]/*.parquet)
	$(EXPORTER) --certificates ../certificates --voters 6 export --output $@
build/Exported.vo: checker/Answers.vo
SmallElections.vo: build/Exported.vo

build/summary.txt: Summary.v CoreExists.vo SmallElections.vo
	$(COQC) $< > $@

build/rechecked: CoreExists.vo SmallElections.vo
	echo "coqchk: the proof and every library under it"
	coqchk -silent -bytecode-compiler yes -Q . Nashcore Nashcore.CoreExists Nashcore.SmallElections
	touch $@
endif
