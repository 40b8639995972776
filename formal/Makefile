# The two proofs in Coq. docs/explanation/coq.md describes them.
#
#   make general   the core exists for any number of voters; COQCHK=no skips the second check
#   make check     the paper's proof, for up to VOTERS voters (the default target)
#   make test      the tests of both; `make test-general` runs those that need only `general`

VOTERS ?= 8
CERTIFICATES ?= $(abspath ../certificates)
PYTHON ?= $(abspath ../.venv/bin/python)
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
COQCHK ?= yes

GENERAL_PACKAGES := coq libcoq-mathcomp-ssreflect libcoq-mathcomp-zify
PACKAGES := coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics \
	ocaml-nox ocaml-findlib libzarith-ocaml-dev
COQC := coqc -q -Q . Nashcore -w -notation-overridden,-ambiguous-paths,-redundant-canonical-projection
WITH_PYTHON := PYTHONPATH="$(CURDIR)/paper:$(abspath ..)" "$(PYTHON)"
EXPORTER := $(WITH_PYTHON) -m exporter --checker build/checker
BUILD := --no-print-directory -j$(JOBS) COMPILING=1
CLOSED := Closed under the global context

GENERAL := Statement.v StatementWithCosts.v General.v $(filter-out %/Summary.v,$(wildcard general/*.v))
PAPER := Statement.v $(filter-out %/Summary.v,$(wildcard paper/*.v)) \
	$(wildcard paper/mathematics/*.v paper/checker/*.v)
EXAMPLES := $(wildcard examples/*.v)

.PHONY: check general test test-general compile tools general-tools fresh clean
.DELETE_ON_ERROR:

check: compile
	@$(MAKE) $(BUILD) build/rechecked
	@cat build/summary.txt
	@$(EXPORTER) --certificates "$(CERTIFICATES)" --voters $(VOTERS) \
		check --receipts build/receipts --jobs $(JOBS)

general: general-tools
	@case "$(COQCHK)" in yes|no) ;; *) echo "COQCHK must be yes or no." >&2; exit 2;; esac
	@$(MAKE) --no-print-directory fresh
	@$(MAKE) $(BUILD) build/general.txt
	@cat build/general.txt
	@[ "$$(grep -cx '$(CLOSED)' build/general.txt)" = 3 ] || \
	{ echo "A theorem rests on an assumption: Coq does not call all three \"$(CLOSED)\"." >&2; exit 1; }
ifeq ($(COQCHK),no)
	@echo "coqchk was skipped."
else
	@$(MAKE) $(BUILD) build/general-rechecked
endif
	@echo "Proved without axioms: every election has an outcome in the core."

test: compile
	$(WITH_PYTHON) -m pytest -q tests

test-general: general-tools
	$(WITH_PYTHON) -m pytest -q tests/test_general.py tests/test_statement.py

compile: tools
	@$(MAKE) --no-print-directory fresh
	@$(MAKE) $(BUILD) $(PAPER:.v=.vo) $(EXAMPLES:.v=.vo) build/checker build/summary.txt

# Succeeds if Coq accepts the command $(1). Coq then finds a library wherever it was installed.
accepts = ( folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
	echo '$(1)' > "$$folder/Probe.v" && coqc -q "$$folder/Probe.v" ) >/dev/null 2>&1

general-tools:
	@$(call accepts,From mathcomp Require all_ssreflect zify_ssreflect.) || \
	{ echo "Coq, or mathcomp's ssreflect or zify, is missing. On Debian 12 or 13, run:"; \
	  echo "  sudo apt-get install $(GENERAL_PACKAGES)"; exit 2; } >&2

# The paper's proof declares algebraic structures in the way of mathcomp 1, which mathcomp 2 replaced.
HAS_MATHCOMP := From mathcomp Require Import ssreflect ssrnat bigop.
HAS_MATHCOMP_1 := $(HAS_MATHCOMP) Check Monoid.Law addnA add0n addn0.

tools:
	@$(call accepts,$(HAS_MATHCOMP_1)) || ! $(call accepts,$(HAS_MATHCOMP)) || \
	{ echo "The paper's proof needs mathcomp 1, as in Debian 12 (Coq 8.16, mathcomp 1.15)."; \
	  echo "This Coq has a later one. docs/how-to/coq.md gives a container command that provides it."; \
	  echo "\"make general\" works with either, and proves the theorem for any number of voters."; \
	  exit 2; } >&2
	@ocamlfind query zarith >/dev/null 2>&1 && $(call accepts,From mathcomp Require zify ring.) || \
	{ echo "Coq, OCaml or one of their libraries is missing. On Debian 12, run:"; \
	  echo "  sudo apt-get install $(PACKAGES)"; exit 2; } >&2

# Coq cannot load a file that was compiled by another version, or against other libraries. So all
# compiled files depend on build/toolchain, which changes when those do. A compiled file whose source
# has moved would hide the new one, and is removed.
fresh:
	@mkdir -p build
	@toolchain=$$(coqc --version; echo 'Locate Library mathcomp.zify.zify_ssreflect.' | \
		coqtop -q 2>/dev/null | grep -o '/.*\.vo' | while read -r file; do cksum "$$file"; done); \
	[ "$$toolchain" = "$$(cat build/toolchain 2>/dev/null)" ] || \
	{ rm -f .*.cache; echo "$$toolchain" > build/toolchain; }
	@find . -name '*.vo' | while read -r file; do [ -e "$${file%o}" ] || rm "$$file"; done

clean:
	rm -rf build
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' -o -name '.*.cache' \) -delete

# The rules that need Coq are read only once it has been found.
ifdef COMPILING
.SILENT:

%.vo: %.v build/toolchain
	echo "coqc $<"
	$(COQC) $<

build/dependencies: $(sort $(GENERAL) $(PAPER) $(EXAMPLES))
	coqdep -Q . Nashcore $^ 2>/dev/null > $@
include build/dependencies

build/general.txt: general/Summary.v General.vo
	$(COQC) $< > $@

build/general-rechecked: General.vo
	echo "coqchk: the proof and every library under it"
	coqchk -silent -Q . Nashcore Nashcore.General
	touch $@

build/checker.ml: paper/driver/Extract.v paper/checker/Search.vo
	echo "coqc $<"
	$(COQC) -w -extraction $<

# The extracted code has a module Z of its own, so Zarith's gets a second name.
build/checker: build/checker.ml paper/driver/driver.ml
	echo "ocamlopt $@"
	echo 'include Z' > build/zarith.ml
	cp paper/driver/driver.ml build/
	cd build && ocamlfind ocamlopt -package zarith -linkpkg -inline 200 -w -a \
		zarith.ml checker.mli checker.ml driver.ml -o checker

# A theorem without a hypothesis does not depend on where its answers came from.
build/Exported.v: build/checker $(wildcard paper/exporter/*.py ../certificates/rows-[4-6]/*.parquet)
	$(EXPORTER) --certificates ../certificates --voters 6 export --output $@
build/Exported.vo: paper/checker/Answers.vo
paper/SmallElections.vo: build/Exported.vo

build/summary.txt: paper/Summary.v paper/CoreExists.vo paper/SmallElections.vo
	$(COQC) $< > $@

build/rechecked: paper/CoreExists.vo paper/SmallElections.vo
	echo "coqchk: the proof and every library under it"
	coqchk -silent -bytecode-compiler yes -Q . Nashcore \
		Nashcore.paper.CoreExists Nashcore.paper.SmallElections
	touch $@
endif
