# See the README, and docs/development.md for the targets that it does not name.

CONDUCTORS ?= 11..999
OUT ?= certificates/$(subst ..,-,$(CONDUCTORS))
CENSUS ?= certificates/census
CARGO ?= cargo
BIN := $(or $(CARGO_TARGET_DIR),target)/release
RECHECK := target/recheck

# Status 3 says that every certificate is valid, and some are not proved. That is no failure here.
VALID = || test $$? -eq 3

.PHONY: certify bench bench-scale census census-figures recheck cross-check test-recheck reproduce build setup python test dist wheel partners test-full test-browser test-dist test-install test-python test-sage test-latex test-slurm conformance fuzz mutants formula-mutants licences notices picture test-package

certify: build
	$(BIN)/bsd-prove --conductors $(CONDUCTORS) --out $(OUT) $(VALID)
	$(BIN)/bsd-check --quiet $(OUT) $(VALID)

setup:
	@tools/scripts/require cc:build-essential m4:m4 $(if $(BSD_GP),,gp:pari-gp)

build: setup
	$(CARGO) build --release --locked

test: build
	$(CARGO) test --release --locked

SEED ?= 1
SIZE ?= 5000

# SAMPLE=FILE takes a file of curves in place of the two that are drawn.
# Building the wheel replaces the two programs, so it comes first.
bench: python
	@tools/scripts/require /usr/share/pari/elldata:pari-elldata
	python3 -m venv target/bench && target/bench/bin/pip install --quiet .
	$(MAKE) build
	for below in 5000 500000; do $(BIN)/bsd-bench draw $(SEED) $(SIZE) $$below >target/below-$$below.txt; done
	for sample in $(or $(SAMPLE),target/below-5000.txt target/below-500000.txt); do \
		$(BIN)/bsd-bench ratios $$sample && $(BIN)/bsd-bench phases $$sample || exit; done
	PYTHON=$(CURDIR)/target/bench/bin/python $(BIN)/bsd-bench interfaces .

SCALE ?= 499999

bench-scale: build
	@tools/scripts/require /usr/share/pari/elldata:pari-elldata
	rm -rf certificates/scale
	$(BIN)/bsd-scale certificates/scale $(SCALE)

# CONDUCTORS is one or more ranges of whole blocks, such as 10000..49999.
census: build recheck
	@tools/scripts/require /usr/share/pari/elldata:pari-elldata /usr/bin/time:time
	$(RECHECK)/bin/python tools/census/main.py --programs $(BIN) --second $(RECHECK)/bin/bsd-recheck \
		--out $(CENSUS) $(CONDUCTORS)
	$(MAKE) census-figures

# Writes the census's totals into the README and docs/results.md, and draws docs/census.svg.
census-figures:
	@tools/scripts/require gnuplot:gnuplot-nox
	python3 -B tools/census/figures.py
	gnuplot tools/census/shares.gnuplot

# The second checker, in an environment of its own. It is built from a copy, to leave its folder clean.
recheck: python
	python3 -m venv $(RECHECK)
	rm -rf $(RECHECK)/source && cp -r second-checker $(RECHECK)/source
	$(RECHECK)/bin/pip install --quiet --disable-pip-version-check \
		--constraint python/requirements.txt '$(RECHECK)/source[dev]'

ARCHIVE ?= $(OUT)

# FLAGS takes --share 0.02, --mutants 60000, --accept refereed and the like.
cross-check: build recheck
	$(RECHECK)/bin/python tests/cross-check/main.py --first $(BIN)/bsd-check \
		--second $(RECHECK)/bin/bsd-recheck $(FLAGS) $(ARCHIVE)

test-recheck: build recheck
	tools/scripts/test-recheck $(BIN) $(RECHECK)

reproduce: build
	tools/scripts/reproduce $(BIN) $(CONDUCTORS)

dist: build
	@CARGO=$(CARGO) tools/scripts/dist $(BIN)

SLOW_TESTS = $(CARGO) test --release --locked --test suite -- --ignored --nocapture --test-threads 1

test-full: build
	$(SLOW_TESTS) --skip report:: --skip typeset:: --skip examples::from_sage
	@if command -v sage >/dev/null; then $(SLOW_TESTS) examples::from_sage; \
		else echo "skipped examples::from_sage: Sage is not installed"; fi

test-browser: build
	@tools/scripts/require chromium:chromium
	$(SLOW_TESTS) report::

test-dist: build
	CARGO=$(CARGO) tools/scripts/test-install dist

test-install: setup
	CARGO=$(CARGO) tools/scripts/test-install git
	tools/scripts/test-python git

# Packs each crate that is offered, and compiles it from its package alone.
test-package: setup
	$(CARGO) package --locked --allow-dirty --workspace $(foreach crate,tests mutator bench,--exclude bsd-$(crate))

licences:
	CARGO=$(CARGO) tools/scripts/licences check

# Writes NOTICES.md again. A test says when that is due.
notices:
	CARGO=$(CARGO) tools/scripts/licences notices

# Writes docs/report.png again.
picture: build
	@tools/scripts/require chromium:chromium
	tools/scripts/picture $(BIN)

python: setup
	@python3 -c 'import ensurepip' 2>/dev/null || tools/scripts/require python3-venv:python3-venv

wheel: python
	python3 -m venv target/env
	target/env/bin/pip install --quiet 'maturin[patchelf]>=1.9.3,<2'
	target/env/bin/maturin build --release --out dist

test-python: python
	tools/scripts/test-python quick

test-sage: python
	tools/scripts/test-python sage

test-latex: build
	@tools/scripts/require pdflatex:texlive-latex-base
	$(SLOW_TESTS) typeset::

test-slurm: build
	@tools/scripts/require sbatch:slurm-wlm
	cluster/test-slurm $(BIN)

# Searches elldata again for the classes that the file names, and for those that stay open.
partners: build
	@tools/scripts/require /usr/share/pari/elldata:pari-elldata
	$(MAKE) certify CONDUCTORS=11..4999 OUT=certificates/11-4999
	$(CARGO) run --release --locked --example find_partners -- \
		$$(cut -d' ' -f3 fixtures/partners.txt) \
		$$($(BIN)/bsd-check --quiet --format csv certificates/11-4999 \
			--without burungale-castella-skinner,castella-grossi-skinner | tail -n +2 | cut -d, -f2) \
		>certificates/partners.txt
	mv certificates/partners.txt fixtures/partners.txt

# Gathers what the forgeries sign, and writes the cases of spec/conformance again.
conformance: build
	rm -rf target/forgeries && mkdir target/forgeries
	BSD_FORGERIES=$(CURDIR)/target/forgeries $(CARGO) test --release --locked --test suite -- \
		forgeries:: --test-threads 2
	$(CARGO) run --release --locked --example write_conformance -- target/forgeries
	$(CARGO) run --release --locked --example write_archives

FUZZ_SECONDS ?= 600

fuzz: setup
	tests/fuzz/run $(FUZZ_SECONDS)

# MUTANTS takes flags of cargo-mutants, such as --shard 0/8.
mutants: build
	CARGO=$(CARGO) tools/scripts/mutants conditions $(MUTANTS)

# FILES takes parts of the names of the kernel's files, such as curve/series.
formula-mutants: build
	CARGO=$(CARGO) tools/scripts/mutants formulas $(FILES)
