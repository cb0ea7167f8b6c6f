# motebed. `make help` lists the targets.

VERSION := 0.2.0

# SANITIZE=1 builds and tests with ASan and UBSan, in a folder of its own.
BUILD ?= build$(if $(SANITIZE),/sanitize)
CFLAGS ?= $(if $(SANITIZE),-O1,-O2) -g
JOBS ?= $(shell nproc)

# A target that installs packages builds in a second make, which then finds them.
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/%.o,$(1))

# scripts/targets/python.mk builds node/host/python/.
PYTHON_SOURCES := $(sort $(shell find node/host/python -type f ! -name '*.pyc'))
SOURCES := $(filter-out $(PYTHON_SOURCES),$(call sources_in,lib radio-model node broker))
TEST_SOURCES := $(sort $(wildcard tests/*.c tests/support/*.c))
HEADERS := $(sort $(shell find lib radio-model node broker -name '*.h'))
ASSETS := $(sort $(shell find lib node broker -type f ! -name '*.[ch]' ! -path 'node/host/python/*') \
                 $(shell find configs -type f -path 'configs/papers/*'))
MAINS := broker/cli/main.c node/host/main.c

MSGPACK = $(shell pkg-config --exists msgpack-c && echo msgpack-c || echo msgpack)
NODE_PACKAGES = libuv $(MSGPACK)
PACKAGES = $(NODE_PACKAGES) sqlite3 yaml-0.1 expat zlib
# Before glibc 2.34, dlopen and timer_create are in libraries of their own.
libraries_of = $(shell pkg-config --libs $(1)) -lm -ldl -lrt

# Without contraction, every compiler rounds alike and gives the same digests.
LANGUAGE = -std=c11 -D_GNU_SOURCE -I. -ffp-contract=off
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
           -Wno-missing-field-initializers
SANITIZERS = $(if $(SANITIZE),-fsanitize=address$(comma)undefined$(comma)float-cast-overflow \
                              -fno-sanitize-recover=all)
comma := ,
INCLUDES := $(shell pkg-config --silence-errors --cflags $(PACKAGES) 2>/dev/null)
COMPILE = $(CC) $(LANGUAGE) $(INCLUDES) $(WARNINGS) $(SANITIZERS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed
SAY = $(if $(V),,@echo "  $(1) $@";)

.PHONY: all programs packages demo test tests lint format docs clean help have-packages
.DELETE_ON_ERROR:

# A goal may build in a second make, which must not race with another goal for the same files.
ifneq ($(and $(filter 0,$(MAKELEVEL)),$(word 2,$(MAKECMDGOALS))),)
.NOTPARALLEL:
endif

all: have-packages ## build build/bin/motebed and build/bin/motebed-node
	+@$(SUBMAKE) programs

programs: $(BUILD)/bin/motebed $(BUILD)/bin/motebed-node
	@:

have-packages:
	@scripts/packages.sh --check build

packages: ## install the Debian packages that building and testing need
	@scripts/packages.sh build python test

demo: ## install what is missing, build, bomb a field of 225 processes, and write a report
	@scripts/packages.sh build
	@scripts/packages.sh python || echo "Going on without Python: plugins will have to be in C."
	+@$(SUBMAKE) programs
	@scripts/packages.sh plots || echo "Going on without gnuplot: the report will have no figures."
	@scripts/demo.sh $(BUILD)/bin/motebed

test: packages ## install, build and run every test; SUITE=, CASE=, SEED= and SANITIZE=1 narrow or harden it
	+@$(SUBMAKE) tests
	@TEST_SEED=$(SEED) scripts/test.sh $(BUILD)/tests/run "$(SUITE)" "$(CASE)"

tests: programs $(BUILD)/tests/run
	@:

lint: ## run the formatter's check, the linters and the compiler's warnings as errors
	@scripts/packages.sh build python test lint
	+@$(SUBMAKE) -f scripts/lint.mk FLAGS="$(LANGUAGE)" PYTHON_FLAGS="$(filter-out '%,$(PYTHON_FLAGS))" WARNINGS="$(WARNINGS)"

format: ## format the C sources in place
	@find lib radio-model node broker tests configs scripts -name '*.[ch]' -exec clang-format -i {} +

docs: all ## rewrite the pages that the program generates
	$(BUILD)/bin/motebed keys > docs/scenario-keys.md

clean: ## remove what was built
	rm -rf build

# Targets that are too slow, or need too much, for `make test`.
include $(sort $(wildcard scripts/targets/*.mk))

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile $(wildcard scripts/targets/*.mk) | expand -t 18

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(call SAY,CC) $(COMPILE) -c -o $@ $<

$(BUILD)/tests/%.o: WARNINGS += -Wno-conversion

# The folders are prerequisites too, so that a file's removal is noticed.
FOLDERS := $(sort $(dir $(SOURCES) $(ASSETS)))
$(BUILD)/embedded.c: scripts/embed.sh $(ASSETS) $(SOURCES) $(PYTHON_SOURCES) $(HEADERS) $(FOLDERS) Makefile
	@mkdir -p $(@D)
	@scripts/embed.sh $(VERSION) "$$(cat $(SOURCES) $(PYTHON_SOURCES) $(HEADERS) $(filter-out configs/%,$(ASSETS)) | sha256sum)" $(ASSETS) > $@

$(BUILD)/embedded.o: $(BUILD)/embedded.c
	$(call SAY,CC) $(COMPILE) -c -o $@ $<

# Each program takes from the archive only what it calls.
$(BUILD)/libmotebed.a: $(call objects_of,$(filter-out $(MAINS),$(SOURCES))) $(BUILD)/embedded.o
	$(call SAY,AR) rm -f $@ && $(AR) qcs $@ $^

# A plugin calls back into whichever program has loaded it, so both have every public function.
PUBLIC_FUNCTIONS = $(call objects_of,$(call sources_in,node/schemes/plugin))
$(BUILD)/bin/motebed $(BUILD)/bin/motebed-node: LINK += '-Wl,--export-dynamic-symbol=motebed_*'

$(BUILD)/bin/motebed: $(BUILD)/broker/cli/main.o $(PUBLIC_FUNCTIONS) $(BUILD)/libmotebed.a
	@mkdir -p $(@D)
	$(call SAY,LD) $(LINK) -o $@ $^ $(call libraries_of,$(PACKAGES))

$(BUILD)/bin/motebed-node: $(BUILD)/node/host/main.o $(PUBLIC_FUNCTIONS) $(BUILD)/libmotebed.a
	@mkdir -p $(@D)
	$(call SAY,LD) $(LINK) -o $@ $^ $(call libraries_of,$(NODE_PACKAGES))

$(BUILD)/tests/run: $(call objects_of,$(TEST_SOURCES)) $(BUILD)/libmotebed.a
	$(call SAY,LD) $(LINK) -o $@ $^ $(call libraries_of,$(PACKAGES) check)

-include $(patsubst %.o,%.d,$(call objects_of,$(SOURCES) $(TEST_SOURCES)))
