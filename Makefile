# make             builds build/hence; it never installs anything
# make deps        installs what the build needs (Debian and its relatives)
# make demo        derives the factorial, and leaves it in build/demo as .tex, .html and .md
# make test-deps   installs what the tests need
# make test        runs the tests
# make lint        checks the formatting and runs the linters; make lint-deps installs them
# make bench       measures the figures of docs/performance.md
# make fuzz        runs each fuzz target for FUZZ_SECONDS
# make install     and uninstall honour PREFIX and DESTDIR
# make dist        and deb leave a tarball and a Debian package in build/
# make autograder SHEET=sheet.md   builds build/autograder.zip for Gradescope

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

LINKED := libcmark libxml-2.0 gmp
LIBRARIES := $(LINKED) cairo
# Loaded at run time, for PNG and PDF pictures alone.
CAIRO_LIBRARY ?= libcairo.so.2
BUILD_PACKAGES := gcc libc6-dev pkg-config libcmark-dev libxml2-dev libgmp-dev libcairo2-dev libfreetype-dev fonts-lmodern
TEST_PACKAGES := $(BUILD_PACKAGES) check lmodern texlive-latex-base texlive-latex-recommended texlive-latex-extra \
	texlive-science texlive-xetex texlive-luatex poppler-utils graphviz chromium fonts-dejavu-core mandoc jq zip unzip z3 time bsdutils
LINT_PACKAGES := clang libclang-rt-dev dpkg-dev binutils git clang-format clang-tidy shellcheck

FONT_FOLDERS ?= /usr/share/texmf/fonts/opentype/public /usr/share/texlive/texmf-dist/fonts/opentype/public \
	/usr/share/texmf-dist/fonts/opentype/public /usr/share/fonts /usr/share/fonts/opentype
FONT_NAMES := lmroman10-regular lmroman10-bold lmroman10-italic latinmodern-math
find_font = $(firstword $(shell find $(FONT_FOLDERS) -name $(1).otf 2>/dev/null))

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wwrite-strings -Wundef $(if $(WERROR),-Werror)
# The libraries are looked up only when a recipe runs, so that `make deps demo` finds what it has just installed.
library_flags = $$($(PKG_CONFIG) --cflags $(1) | sed 's/-I/-isystem /g')
PROJECT_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -DHENCE_VERSION='"$(VERSION)"' -DHENCE_CAIRO_LIBRARY='"$(CAIRO_LIBRARY)"' -Isrc
COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
link = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $$($(PKG_CONFIG) --libs $(1)) -lm -ldl

SOURCES := $(filter-out src/generate/%,$(sort $(wildcard src/*/*.c)))
RESOURCES := $(sort $(wildcard src/systems/*.rules templates/* styles/*))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/generated/resources.o $(BUILD)/generated/glyphs.o
LIBRARY_OBJECTS := $(filter-out $(BUILD)/src/cli/%,$(OBJECTS))
UNIT_SOURCES := $(sort $(wildcard tests/unit/*.c))
UNIT_OBJECTS := $(UNIT_SOURCES:%.c=$(BUILD)/%.o)
NODE_MODULES := tests/node_modules/.package-lock.json

.PHONY: all libraries deps test-deps lint-deps demo test test-unit test-programs lint bench autograder clean \
	fuzzers fuzz test-fuzz install uninstall dist deb
.DELETE_ON_ERROR:

export SHEET

all: $(BUILD)/hence

# Installing comes first even under make -j.
libraries: | $(filter deps test-deps,$(MAKECMDGOALS))
	@missing=; \
	command -v $(firstword $(CC)) >/dev/null || missing="$$missing $(firstword $(CC))"; \
	command -v $(PKG_CONFIG) >/dev/null || missing="$$missing $(PKG_CONFIG)"; \
	for library in $(LIBRARIES) freetype2; do \
	  $(PKG_CONFIG) --exists $$library 2>/dev/null || missing="$$missing $$library"; \
	done; \
	[ $(words $(foreach font,$(FONT_NAMES),$(call find_font,$(font)))) = $(words $(FONT_NAMES)) ] || \
	  missing="$$missing fonts-lmodern (or set FONT_FOLDERS)"; \
	[ -z "$$missing" ] || { echo "hence cannot be built without:$$missing. On Debian, run 'make deps'." >&2; exit 1; }

# Installs those of the packages that are missing, through sudo unless it runs as root.
define install_packages
	@missing=; \
	for package in $(1); do \
	  [ "$$(dpkg-query -W -f '$${db:Status-Status}' $$package 2>/dev/null)" = installed ] || missing="$$missing $$package"; \
	done; \
	if [ -n "$$missing" ]; then \
	  command -v apt-get >/dev/null || { echo "There is no apt-get here. Install the equivalents of:$$missing" >&2; exit 1; }; \
	  as_root=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	  echo "Installing$$missing"; \
	  $$as_root apt-get update -qq && \
	  $$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$missing; \
	fi
endef

deps:
	$(call install_packages,$(BUILD_PACKAGES))

test-deps: | $(filter deps,$(MAKECMDGOALS))
	$(call install_packages,$(TEST_PACKAGES) $$(command -v npm >/dev/null || echo nodejs npm ca-certificates))
	@$(MAKE) --no-print-directory $(NODE_MODULES)

lint-deps: test-deps
	$(call install_packages,$(LINT_PACKAGES))

$(NODE_MODULES): tests/package.json tests/package-lock.json
	cd tests && npm ci --no-audit --no-fund

$(BUILD)/hence: $(OBJECTS)
	$(call link,$(LINKED))

$(BUILD)/src/%.o: src/%.c Makefile | libraries
	@mkdir -p $(@D)
	$(COMPILE) $(call library_flags,$(LIBRARIES)) -MMD -MP -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(COMPILE) -c -o $@ $<

$(BUILD)/generate/%: src/generate/%.c src/layout/font.h | libraries
	@mkdir -p $(@D) $(BUILD)/generated
	$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(call library_flags,freetype2) -o $@ $< $$($(PKG_CONFIG) --libs freetype2)

$(BUILD)/generated/resources.c: $(BUILD)/generate/embed $(RESOURCES)
	@$^ > $@

$(BUILD)/generated/glyphs.c: $(BUILD)/generate/glyphs
	$< $(foreach font,$(FONT_NAMES),$(call find_font,$(font))) > $@

FACTORIAL = $(BUILD)/hence derive samples/factorial.while --state x=3

demo: $(BUILD)/hence
	@mkdir -p $(BUILD)/demo
	$(FACTORIAL)
	$(FACTORIAL) -o $(BUILD)/demo/factorial.tex
	$(FACTORIAL) -o $(BUILD)/demo/factorial.html
	$(FACTORIAL) -o $(BUILD)/demo/factorial.md

$(BUILD)/tests/%.o: tests/%.c Makefile | libraries
	@mkdir -p $(@D)
	@$(PKG_CONFIG) --exists check || { echo "The tests need the library check. On Debian, run 'make test-deps'." >&2; exit 1; }
	$(CC) $(PROJECT_FLAGS) -Wall -Wextra $(CPPFLAGS) $(CFLAGS) $(call library_flags,$(LIBRARIES) check) -MMD -MP -c -o $@ $<

$(BUILD)/unit-tests: $(UNIT_OBJECTS) $(LIBRARY_OBJECTS)
	$(call link,$(LINKED) check)

test: test-unit test-programs

test-unit: $(BUILD)/unit-tests
	$<

test-programs: $(BUILD)/hence
	@[ -e $(NODE_MODULES) ] || { echo "The tests need Node.js packages. Run 'make test-deps'." >&2; exit 1; }
	cd tests && HENCE=$(abspath $<) node --test --test-concurrency=2 --test-reporter=spec *.test.js

FUZZ_TARGETS := program rules homework sheet
FUZZ_SECONDS ?= 600
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
	-fno-sanitize-coverage=trace-cmp,stack-depth
SEEDS_program := samples/*.while
SEEDS_rules := samples/rules/* src/systems/*
SEEDS_homework := tests/homework/* samples/course/submissions/*.*
SEEDS_sheet := samples/course/*.md docs/teachers.md

$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/tests/fuzz/fuzz.o $(LIBRARY_OBJECTS)
	$(call link,$(LINKED))

fuzzers:
	$(MAKE) CC=clang BUILD=build/fuzz CFLAGS='$(FUZZ_FLAGS)' LDFLAGS=-fsanitize=fuzzer $(FUZZ_TARGETS:%=build/fuzz/fuzz-%)

fuzz: $(FUZZ_TARGETS:%=fuzz-%)

$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: fuzzers
	mkdir -p build/fuzz/corpus/$* build/fuzz/faults
	cp $(SEEDS_$*) build/fuzz/corpus/$*
	build/fuzz/fuzz-$* -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -artifact_prefix=build/fuzz/faults/$*- \
	  build/fuzz/corpus/$* $(wildcard tests/fuzz/inputs/$*)

# Each input that once showed a fault, and each seed.
test-fuzz: fuzzers
	$(foreach name,$(FUZZ_TARGETS),build/fuzz/fuzz-$(name) -timeout=60 $(SEEDS_$(name)) $(wildcard tests/fuzz/inputs/$(name)/*) 2>build/fuzz/log || { tail -n 40 build/fuzz/log; exit 1; };)

C_FILES = $(wildcard src/*/*.[ch] tests/unit/*.[ch] tests/fuzz/*.[ch])

lint: | libraries
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P 2 -I FILE \
	  clang-tidy --quiet FILE -- $(PROJECT_FLAGS) $(call library_flags,$(LIBRARIES) freetype2 check)
	tests/node_modules/.bin/eslint --config tests/eslint.config.js templates tests
	tests/node_modules/.bin/tsc --project tests/tsconfig.json
	shellcheck .ci/* autograder/* packaging/completion packaging/deb
	@# Until they are installed, the pages cannot find each other.
	! mandoc -Tlint man/* 2>&1 | grep -v -e 'referenced manual not found: Xr hence' -e 'outdated mandoc.db'

BASELINE ?= ../shared/baseline/natural.pl

bench: $(BUILD)/hence
	cd tests && HENCE=$(abspath $<) BASELINE=$(abspath $(BASELINE)) node bench.js $(PARTS)

autograder: $(BUILD)/hence
	@[ -n "$$SHEET" ] || { echo "Name the sheet: make autograder SHEET=sheet.md" >&2; exit 1; }
	autograder/pack $< "$$SHEET" $(BUILD)/autograder.zip

PREFIX ?= /usr/local
COMPLETIONS := share/bash-completion/completions
installed = "$(DESTDIR)$(PREFIX)/$(1)"

$(BUILD)/completion.bash: packaging/completion $(BUILD)/hence
	$^ > $@

install: $(BUILD)/hence $(BUILD)/completion.bash
	mkdir -p $(foreach folder,bin share/man/man1 share/man/man5 $(COMPLETIONS) share/doc/hence/templates,$(call installed,$(folder)))
	install -m 755 $< $(call installed,bin/hence)
	install -m 644 man/*.1 $(call installed,share/man/man1)
	install -m 644 man/*.5 $(call installed,share/man/man5)
	install -m 644 $(BUILD)/completion.bash $(call installed,$(COMPLETIONS)/hence)
	cp -R README.md docs samples $(call installed,share/doc/hence)
	install -m 644 templates/sheet* $(call installed,share/doc/hence/templates)

uninstall:
	rm -f $(call installed,bin/hence) $(call installed,$(COMPLETIONS)/hence)
	rm -f $(foreach page,$(wildcard man/*),$(call installed,share/man/man$(subst .,,$(suffix $(page)))/$(notdir $(page))))
	rm -rf $(call installed,share/doc/hence)

DISTRIBUTED := Makefile README.md .ci .clang-format .clang-tidy autograder docs man packaging samples src styles templates tests

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/hence-$(VERSION).tar.gz --owner=0 --group=0 --exclude=node_modules \
	  --transform 's,^,hence-$(VERSION)/,' $(DISTRIBUTED)

deb: $(BUILD)/hence
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb/root PREFIX=/usr
	packaging/deb $(BUILD)/deb $(VERSION)

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(wildcard $(BUILD)/tests/*/*.d)
