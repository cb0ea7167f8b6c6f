# The linters, one stamp for each file, so that they run side by side and only on what has changed.
# `make lint` runs this.

PRODUCT := $(shell find lib radio-model node broker -name '*.c')
TESTS := $(shell find tests configs scripts -name '*.c')
PEERS := $(shell find scripts -name '*.cc')
HEADERS := $(shell find lib radio-model node broker tests -name '*.h')
SCRIPTS := .ci/run $(shell find scripts -name '*.sh' -o -name '*.bash')
STAMPS := build/lint

.PHONY: lint format shell peers javascript lua python
lint: format shell peers javascript lua python $(STAMPS)/cppcheck $(PRODUCT:%=$(STAMPS)/%.types) \
      $(PRODUCT:%=$(STAMPS)/%.tidy) $(TESTS:%=$(STAMPS)/%.tidy)
	@echo "lint: no findings"

format:
	@clang-format --dry-run --Werror $(PRODUCT) $(TESTS) $(HEADERS) $(PEERS)

shell:
	@shellcheck --external-sources $(SCRIPTS)

# clang-tidy would need ns-3's headers, which only the benchmark installs.
peers:
	@cppcheck --quiet --error-exitcode=1 --enable=warning,portability $(PEERS)

# A Node.js that is not Debian's does not look for Debian's modules by itself.
javascript:
	@NODE_PATH=/usr/share/nodejs eslint --no-eslintrc -c scripts/eslint.json -f unix \
	    lib/report/*.js tests/*.js
	@tsc --noEmit --allowJs --checkJs --strict --target es2020 lib/report/*.js

lua:
	@luacheck --quiet --no-color --config scripts/luacheck.lua configs/wireshark

# flake8 reads the tests' plugins too.
python:
	@flake8 $(shell find node broker configs tests scripts -name '*.py' -o -name '*.pyi' -o -name '*.py.in')
	@MYPYPATH=node/host/python mypy --strict --no-error-summary --cache-dir=$(STAMPS)/mypy \
	    node/host/python/motebed $(shell find configs -name '*.py')

$(STAMPS)/cppcheck: $(PRODUCT) $(HEADERS)
	@mkdir -p $@.cache
	@cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,performance,portability \
	    --inline-suppr --cppcheck-build-dir=$@.cache -D_GNU_SOURCE -I. $(PRODUCT)
	@touch $@

$(STAMPS)/configs/%: override FLAGS += -Inode/plugin
$(STAMPS)/node/host/python/%: override FLAGS += $(PYTHON_FLAGS) '-DPYTHON_PROGRAM=""'

$(STAMPS)/%.types: %
	@mkdir -p $(@D)
	@$(CC) $(FLAGS) $(WARNINGS) -Werror -fsyntax-only $<
	@touch $@

$(STAMPS)/%.tidy: % .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(FLAGS) -MM -MP -MT '$@ $(@:.tidy=.types)' -MF $(@:.tidy=.d) $<
	@clang-tidy --quiet $< -- $(FLAGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

-include $(PRODUCT:%=$(STAMPS)/%.d) $(TESTS:%=$(STAMPS)/%.d)
